import type { Example } from '../../model/index.js';
import type { Entry } from './conventions.js';
import { namesOfExample, namesSetBy } from './names.js';

/** Whether an example runs for its own sake where no runner decides. */
export const isTarget = (example: Example): boolean => example.kind === 'prompt' || example.claims().length > 0;

function neededBlocks(entries: readonly Entry[], alsoNeeded: Iterable<string>): Set<Example> {
  const scope = entries.map(({ example }) => namesOfExample(example));
  const needed = new Set(alsoNeeded);
  const chosen = new Set<Example>();
  const firstImports = new Map<string, number>();
  entries.forEach(({ example, skip }, index) => {
    if (skip || !isTarget(example)) return;
    for (const name of scope[index]!.imported) if (!firstImports.has(name)) firstImports.set(name, index);
  });
  for (const [index, { example, skip }] of [...entries.entries()].reverse()) {
    if (skip) continue;
    const names = scope[index]!;
    // A block that imports a name once more stands by itself, and would only take that name from those around it.
    const isSupplied = (name: string): boolean => names.imported.has(name) && (firstImports.get(name) ?? index) < index;
    const supplies = (): boolean =>
      (names.imported.has('*') && needed.size > 0) ||
      [...namesSetBy(names, scope)].some((name) => needed.has(name) && !isSupplied(name));
    if (!isTarget(example) && !supplies()) continue;
    chosen.add(example);
    for (const name of names.bound) needed.delete(name);
    for (const name of names.free) needed.add(name);
  }
  return chosen;
}

/** Skips the plain blocks of a scope that make no claim, and that bind or change no name which a later example needs. */
export function withoutIdleBlocks(entries: readonly Entry[]): readonly Entry[] {
  if (entries.every(({ example, skip }) => skip || isTarget(example))) return entries;
  const last = entries.findLastIndex(({ example, skip }) => !skip && isTarget(example));
  const above = entries.slice(0, last + 1);
  // A function may use a name that is bound between its definition and its call.
  const deferred = [...neededBlocks(above, [])].flatMap((example) => [...namesOfExample(example).deferred]);
  const chosen = neededBlocks(above, deferred);
  const idle = 'it makes no claim, and no later example needs it';
  return entries.map((entry) => (entry.skip || chosen.has(entry.example) ? entry : { ...entry, skip: idle }));
}
