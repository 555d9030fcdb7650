import { wordsOf } from '../../symbols/scopes.js';
import type { Analysis, Example } from '../../model/index.js';
import { readCode, type Unit } from './unit.js';

export const isDocument = ({ host }: Analysis): boolean => host === 'markdown' || host === 'text';

/** Whether an example runs for its own sake. */
export const isTarget = ({ project }: Analysis, example: Example): boolean =>
  !example.skip &&
  (example.kind === 'prompt' || project.settings.javascript.run === 'all' || example.claims().length > 0);

/** The JavaScript examples that share their names, for each scope that has something to run in `passage`. */
export function scopesOf(analysis: Analysis, passage: number | undefined): Unit[][] {
  const byPassage = analysis.passages.map(({ examples }, index) =>
    examples
      .filter(({ language }) => language !== 'python')
      .map((example) => ({ example, passage: index, isTarget: isTarget(analysis, example) })),
  );
  return (isDocument(analysis) ? [byPassage.flat()] : byPassage)
    .filter((scope) => scope.some((each) => each.isTarget && (passage ?? each.passage) === each.passage))
    .map((scope) =>
      scope.map((each) => {
        const { source, language } = each.example;
        return { ...each, ...readCode(source.text, language, each.example) };
      }),
    );
}

/** The names that an example takes from outside, in its code and in the values that it expects. */
export function namesNeeded({ example, free, declared }: Unit): string[] {
  const wants = example.kind === 'prompt' ? [example.want] : example.claims().map(({ want }) => want);
  const values = wants.map(({ text }) => text.replace(/(['"])(?:\\.|(?!\1)[^\\])*\1|[\w$]+\s*:/g, ''));
  // A word of prose is no reason to run the block that declares it.
  const expected = values.filter((text) => /^(?:[[{]|new |[\w$.]+(?: ?\(|$))/.test(text)).flatMap(wordsOf);
  return [...free, ...expected.filter((name) => !declared.has(name))];
}

/** Such a block shows how to load the library elsewhere, and must not hide the one that loads it here. */
const importsAddress = ({ program }: Unit): boolean =>
  program!.body.some((node) => node.type === 'ImportDeclaration' && /^https?:/.test(node.source.value));

/**
 * The examples of a scope that have to run for those that are `wanted`, in order: the wanted ones, whatever declares a
 * name that they need, and earlier examples that would run anyway and work on the same variables.
 */
export function unitsToRun(scope: readonly Unit[], wanted: (unit: Unit) => boolean): Unit[] {
  const defined = new Set(scope.flatMap((unit) => [...unit.defined]));
  const needed = new Set<string>();
  const chosen: Unit[] = [];
  for (const unit of scope.toReversed()) {
    if (unit.example.skip || !unit.program) continue;
    const supplies = !importsAddress(unit) && [...unit.defined].some((name) => needed.has(name));
    const shares = (): boolean => [...unit.free].some((name) => needed.has(name) && defined.has(name));
    if (!supplies && !(unit.isTarget && (wanted(unit) || shares()))) continue;
    chosen.push(unit);
    for (const name of unit.declared) needed.delete(name);
    for (const name of namesNeeded(unit)) needed.add(name);
  }
  return chosen.reverse();
}
