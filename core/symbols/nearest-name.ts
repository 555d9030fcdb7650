import { nearest } from '../text/nearest.js';
import { likelyMeant } from './spelling.js';

export const isCapital = (name: string): boolean => /^\p{Lu}/u.test(name);
const partsOf = (name: string): string[] =>
  name.match(/\p{Lu}+(?!\p{Ll})|\p{Lu}?\p{Ll}+|\d+/gu)?.map((part) => part.toLowerCase()) ?? [];

/**
 * The name that another most likely became, or is a slip for.
 *
 * @example
 * nearestName('safeLoad', ['dump', 'load']) // => 'load'
 * nearestName('maxSize', ['limit']) // => undefined
 */
export function nearestName(name: string, known: readonly string[]): string | undefined {
  const lower = name.toLowerCase();
  const byLength = known
    .filter((other) => other !== name && isCapital(other) === isCapital(name))
    .sort((a, b) => Math.abs(a.length - name.length) - Math.abs(b.length - name.length));
  const holds = (whole: string, part: string): boolean =>
    part.length >= 3 &&
    (whole.toLowerCase().startsWith(part.toLowerCase()) ||
      ` ${partsOf(whole).join(' ')} `.includes(` ${partsOf(part).join(' ')} `));
  return (
    byLength.find((other) => other.toLowerCase() === lower) ??
    likelyMeant(name, byLength) ??
    byLength.find((other) => holds(other, name)) ??
    byLength.find((other) => holds(name, other)) ??
    nearest(name, byLength)
  );
}

/** Whether a name is so like a former one that the likeness is itself evidence of a rename or a slip. */
export const isRenameOf = (former: string, name: string): boolean =>
  likelyMeant(former, [name]) !== undefined ||
  (former.length >= 3 && name.toLowerCase().includes(former.toLowerCase()));

/** Whether a name that is not there stands for one of the reader's own, as `myPlugin` and `YourModel` do. */
export const isReadersName = (name: string): boolean => /^(?:[Mm]y|[Yy]our|[Ss]ome)[_A-Z]|^[xX]{3,}$/.test(name);
