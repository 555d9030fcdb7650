// The tables that map specifiers to targets: `exports`, `imports`, `typesVersions`, `paths` and import maps.
import { isFields, type Fields } from './files.js';

export interface Match {
  readonly key: string;
  readonly value: unknown;
  /** Puts what the key's pattern matched into a target. */
  fill(this: void, target: string): string;
}

/**
 * The most specific key for a specifier. A key may hold one `*`, or end in `/` to stand for a folder.
 *
 * @example
 * match({ './': 1, './fp/': 2 }, './fp/map').fill('./dist/*.js') // => './dist/map.js'
 */
export function match(table: Fields, specifier: string): Match | undefined {
  if (Object.hasOwn(table, specifier)) return { key: specifier, value: table[specifier], fill: (target) => target };
  const [best] = Object.keys(table)
    .filter(isPattern)
    .map((key) => ({ key, parts: withStar(key).split('*') as [string, string] }))
    .filter(({ parts: [head, tail] }) => specifier.startsWith(head) && specifier.slice(head.length + 1).endsWith(tail))
    .filter(({ parts: [head] }) => specifier !== head)
    .sort((a, b) => b.parts[0].length - a.parts[0].length || b.key.length - a.key.length);
  if (!best) return undefined;
  const star = specifier.slice(best.parts[0].length, specifier.length - best.parts[1].length);
  return { key: best.key, value: table[best.key], fill: (target) => withStar(target).replaceAll('*', () => star) };
}

export const isPattern = (key: string): boolean => key.includes('*') || key.endsWith('/');
export const withStar = (key: string): string => (key.endsWith('/') && !key.includes('*') ? `${key}*` : key);

/** `exports` in its long form, by subpath. Undefined if it mixes subpaths and conditions, which Node refuses. */
export function bySubpath(exports: unknown): Fields | undefined {
  const keys = isFields(exports) ? Object.keys(exports) : ['default'];
  const subpaths = keys.filter((key) => key.startsWith('.'));
  if (subpaths.length === keys.length) return exports as Fields;
  return subpaths.length === 0 ? { '.': exports } : undefined;
}

/** The targets under the conditions that hold, in order. Node takes the first. A `null` ends the list. */
export function targetsOf(value: unknown, holds: (condition: string) => boolean): string[] {
  const all = allTargets(value, holds);
  return all.slice(0, all.includes(null) ? all.indexOf(null) : undefined) as string[];
}

/** The targets under any condition. */
export const everyTarget = (value: unknown): string[] => allTargets(value, () => true).filter((each) => each !== null);

function allTargets(value: unknown, holds: (condition: string) => boolean): (string | null)[] {
  if (typeof value === 'string' || value === null) return [value];
  if (Array.isArray(value)) return value.flatMap((each) => allTargets(each, holds));
  if (!isFields(value)) return [];
  return Object.keys(value).flatMap((key) => (key === 'default' || holds(key) ? allTargets(value[key], holds) : []));
}
