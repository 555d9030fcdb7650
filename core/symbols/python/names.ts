// `undefined-name` for Python.
import { everyLine, treeOf } from '../../languages/python/tree-outline.js';
import { descendants, field } from '../../languages/python/tree.js';
import type { Analysis, Example } from '../../model/index.js';
import type { Source } from '../../project/python/source.js';
import { namesIn } from '../../project/python/suite.js';
import { mayWrite, writesAt } from '../../project/python/writes.js';
import { groupUses, namesInListings, scopesOf, type UndefinedName } from '../scopes.js';
import { createSpeller } from '../spelling.js';
import { globalsLack, moduleLacks } from './absence.js';
import { contextOf, type Context } from './context.js';
import { isExpectedToFail } from './excuses.js';
import { follow } from './follow.js';
import { isBuiltin } from './standard.js';
import { spanOf, type Code, type Use } from './uses.js';

const commonBuiltins =
  'enumerate filter float getattr hasattr isinstance list dict print range repr reversed round sorted tuple True False None';

/** Whether a module hands `doctest` names of its own, or adds to the builtins. */
const handsOutNames = (source: Source): boolean =>
  source.linesWith(/globs *=|\bbuiltins\b/g).some(
    (line) =>
      writesAt(line).some(({ owner }) => owner === 'builtins') ||
      treeOf(line)
        .statements.flatMap((statement) => descendants(statement))
        .some(
          (node) =>
            (node.type === 'keyword_argument' && field(node, 'name')!.text.endsWith('globs')) ||
            (node.type === 'assignment' && field(field(node, 'left'), 'object')?.text === 'builtins'),
        ),
  );

/** Whether an example may bind a name that it does not spell out. */
const mayBind = ({ source }: Code, name: string): boolean =>
  source.text.search(mayWrite) >= 0 &&
  everyLine(source.text)
    .flatMap((line) => writesAt(line))
    .some((write) => /^(?:globals|locals)\(\)$|^builtins$/.test(write.owner) && (write.name ?? name) === name);

/** A sketch leaves things out, and a `::` block may be anything. */
const isComplete = (example: Example | undefined): boolean =>
  example?.kind === 'prompt' || (example !== undefined && !example.isSketch && !example.unlabelled);

function unboundIn(
  analysis: Analysis,
  context: Context,
  examples: readonly Example[],
): { uses: Use[]; bound: Set<string> } {
  const codes = context.codesOf(examples);
  const { uses, everBound, names, stars } = follow(context, codes, () => true);
  const { globals } = context;
  const free = uses.filter((use) => {
    if (use.kind !== 'name' || use.slot || use.isExcused || !isComplete(use.code.example)) return false;
    return !isBuiltin(use.name) && !(use.isDeferred && everBound.has(use.name)) && !isExpectedToFail(use);
  });
  const listed = free.length > 0 ? namesInListings(analysis, examples) : new Set<string>();
  const isUnbound = (name: string): boolean =>
    !listed.has(name) &&
    !listed.has('*') &&
    stars.every((star) => star && moduleLacks(star, name, new Set())) &&
    !codes.some((code) => mayBind(code, name)) &&
    (!globals || (globals.suite.bindings(name).length === 0 && globalsLack(globals, name, new Set())));
  const unbound = new Set([...new Set(free.map(({ name }) => name))].filter(isUnbound));
  return { uses: free.filter(({ name }) => unbound.has(name)), bound: new Set(names.keys()) };
}

/** The names that Python examples use and that nothing in their scope defines. */
export function undefinedPythonNames(analysis: Analysis): UndefinedName[] {
  const scopes = scopesOf(analysis, 'python');
  if (scopes.length === 0 || analysis.project.python().suppliesNames) return [];
  const context = contextOf(analysis);
  const { holder, globals } = context;
  if (holder && (!globals || handsOutNames(globals.source))) return [];
  const spell = createSpeller(commonBuiltins.split(' '));
  return scopes.flatMap((scope) => {
    // A docstring in a variable may end up in any module.
    if (context.isAttached(scope[0])) return [];
    const { uses, bound } = unboundIn(analysis, context, scope);
    return [...groupUses(uses.map((use) => ({ name: use.name, span: spanOf(use) })))].map(([name, spans]) => {
      const isMisplaced = bound.has(name);
      const known = (): string[] => [...bound, ...(globals ? namesIn(globals.suite) : [])];
      return { name, uses: spans, isMisplaced, meant: isMisplaced ? undefined : spell(name, known) };
    });
  });
}
