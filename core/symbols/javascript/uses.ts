import { join } from 'node:path';
import type { Analysis, Example } from '../../model/index.js';
import { standIn } from '../../model/example.js';
import { scopesOf } from '../scopes.js';
import { codeOf, type Code } from './code.js';
import { environment, type Environment } from './environment.js';
import { follow } from './follow.js';
import { treeOf } from './module-names.js';
import type { Term, Use } from './terms.js';

/** The examples that share their names, and what they use. */
export interface FollowedScope {
  readonly examples: readonly Example[];
  readonly uses: readonly Use[];
  /** The top-level names after the last example. */
  readonly names: Environment['names'];
}

const isImported = (term: Term | undefined): boolean =>
  term !== undefined && (term.kind === 'module' || ('of' in term && term.of.kind === 'module'));

/** In code that does not parse, a name may be bound wherever it is neither called nor asked for a member. */
const mayBeBound = /(?<![\p{ID_Continue}$.])[\p{ID_Start}_$][\p{ID_Continue}$]*(?![\p{ID_Continue}$.(])/gu;

function startOfScope({ project }: Analysis): Environment {
  const top = environment();
  const { setup } = project.settings.javascript;
  const program = setup === '' ? undefined : treeOf(setup, 'typescript');
  const importer = join(project.root, 'setup.js');
  if (program) follow(program, top, { code: setup, importer, offset: 0, use: () => {}, shadow: () => {} });
  return top;
}

/** @param read how an example is read, for a caller that has one which is being typed */
export function followScope(
  analysis: Analysis,
  examples: readonly Example[],
  read: (example: Example) => Code | undefined = codeOf,
): FollowedScope {
  const top = startOfScope(analysis);
  const uses: Use[] = [];
  const forget = (names: Iterable<string>): void => {
    for (const name of names) top.names.set(name, undefined);
  };
  top.names.set(standIn, undefined);
  for (const example of examples) {
    const code = read(example);
    const shadowed = new Set<string>();
    try {
      if (code) {
        follow(code.program, top, {
          code: code.source.text,
          importer: analysis.path,
          offset: example.span.start,
          use(term, { start, end }, details) {
            uses.push({ term, span: code.source.spanOf(start, end), example, at: start, ...details });
          },
          shadow: (name) => shadowed.add(name),
        });
      } else forget(example.source.text.match(mayBeBound) ?? []);
    } catch (error) {
      // A chain of thousands of calls or operators is too deep to follow.
      if (!(error instanceof RangeError)) throw error;
      forget([...top.names.keys()]);
    }
    // The next block may go on inside a function of this one, where the name is a parameter.
    if (example.kind === 'block') forget([...shadowed].filter((name) => !isImported(top.names.get(name))));
  }
  return { examples, uses, names: top.names };
}

const followed = new WeakMap<Analysis, readonly FollowedScope[]>();

export function followAll(analysis: Analysis): readonly FollowedScope[] {
  if (!followed.has(analysis)) {
    followed.set(
      analysis,
      scopesOf(analysis, 'javascript').map((examples) => followScope(analysis, examples)),
    );
  }
  return followed.get(analysis)!;
}
