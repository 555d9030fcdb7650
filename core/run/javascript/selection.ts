import { wordsOf } from '../../symbols/scopes.js';
import type { Analysis, Example } from '../../model/index.js';
import { requiredBy } from '../../examples/claims/assertions.js';
import { splitSpecifier, staticResolver } from '../../project/javascript/index.js';
import { readCode, type Code, type Unit } from './unit.js';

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
        const code = readCode(source.text, language, each.example);
        return { ...each, ...code, loadsElsewhere: !each.isTarget && loadsElsewhere(analysis, code) };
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

/**
 * Whether a block shows how to load the library elsewhere: from an address, or under its name from a copy or a registry
 * that is not here. It must not hide the block that loads it here.
 */
function loadsElsewhere({ path }: Analysis, { program }: Code): boolean {
  const resolver = staticResolver();
  const own = resolver.packageAround(path)?.name?.replace(/^@.*\/|[.-]js$/g, '');
  const isCopy = (specifier: string): boolean =>
    specifier.split('/').some((part) => part.replace(/(?:[.-]js)?(?:[.@].*)?$/, '') === own) &&
    resolver.resolve(specifier, path).kind !== 'file';
  return (program?.body ?? []).some((node) => {
    const specifier =
      node.type === 'ImportDeclaration'
        ? node.source.value
        : node.type === 'VariableDeclaration'
          ? requiredBy(node.declarations[0]!.init)
          : undefined;
    if (specifier === undefined) return false;
    return (
      /^https?:/.test(specifier) ||
      (splitSpecifier(specifier)?.name !== resolver.packageAround(path)?.name && isCopy(specifier))
    );
  });
}

/**
 * The examples of a scope that have to run for those that are `wanted`, in order: the wanted ones, whatever declares a
 * name that they need, and earlier examples that would run anyway and work on the same variables.
 * @param isLibrary tells the names that do not count as such variables
 */
export function unitsToRun(
  scope: readonly Unit[],
  wanted: (unit: Unit) => boolean,
  isLibrary?: (name: string) => boolean,
): Unit[] {
  const defined = new Set(scope.flatMap((unit) => [...unit.defined]).filter((name) => !isLibrary?.(name)));
  const needed = new Set<string>();
  const chosen: Unit[] = [];
  for (const unit of scope.toReversed()) {
    if (unit.example.skip || !unit.program) continue;
    const supplies = !unit.loadsElsewhere && [...unit.defined].some((name) => needed.has(name));
    const shares = (): boolean => [...unit.free].some((name) => needed.has(name) && defined.has(name));
    if (!supplies && !(unit.isTarget && (wanted(unit) || shares()))) continue;
    chosen.push(unit);
    for (const name of unit.declared) needed.delete(name);
    for (const name of namesNeeded(unit)) needed.add(name);
  }
  return chosen.reverse();
}
