import type { Claim } from '../../model/index.js';

export interface Marker {
  /** As the manual writes it. Its first letter may be of either case. */
  readonly text: string;
  readonly kind: Exclude<Claim['kind'], 'assertion'>;
  /** Whether prose often starts the same way, so that the marker alone is no sign of a claim. */
  readonly isWeak?: true;
}

/** What starts a claim in JavaScript and TypeScript. A test holds docs/claims.md against this table. */
export const markers: readonly Marker[] = [
  { text: '=>', kind: 'value' },
  { text: '==>', kind: 'value' },
  { text: '→', kind: 'value' },
  { text: '⇒', kind: 'value' },
  { text: '->', kind: 'value', isWeak: true },
  { text: '-->', kind: 'value', isWeak: true },
  { text: '~>', kind: 'value', isWeak: true },
  { text: '=', kind: 'value', isWeak: true },
  { text: 'returns', kind: 'value' },
  { text: 'Returns:', kind: 'value' },
  { text: 'Result:', kind: 'value', isWeak: true },
  { text: 'Expected:', kind: 'value', isWeak: true },
  { text: '@log:', kind: 'value' },
  { text: 'Output:', kind: 'output' },
  { text: 'Outputs:', kind: 'output' },
  { text: 'Expected output:', kind: 'output' },
  { text: 'Logs:', kind: 'output' },
  { text: 'Prints:', kind: 'output' },
  { text: 'logs', kind: 'output', isWeak: true },
  { text: 'prints', kind: 'output', isWeak: true },
  { text: 'outputs', kind: 'output', isWeak: true },
  { text: 'throws', kind: 'throws' },
  { text: 'Throws:', kind: 'throws' },
  { text: '@error:', kind: 'throws' },
];

export const isArrow = ({ text }: Marker): boolean => /[>→⇒]$/.test(text);
/** Twoslash's tags always speak of the code above them. */
export const isTag = ({ text }: Marker): boolean => text.startsWith('@');

function patternOf({ text }: Marker): string {
  const either = text.replace(/^[a-z]/i, (letter) => `[${letter.toUpperCase()}${letter.toLowerCase()}]`);
  return /[a-z=]$/.test(text) ? `${either}(?=\\s|$)` : either;
}

const opener = new RegExp(`^[ \\t]*(?:${markers.map((marker) => `(${patternOf(marker)})`).join('|')})[ \\t]*`);

/**
 * The marker that the text of a comment starts with, and where the text after it starts.
 *
 * @example
 * markerOf(' Logs: 3')?.length // => 7
 * markerOf(' logs in') !== undefined // => true
 * markerOf(' == a heading ==') // => undefined
 */
export function markerOf(comment: string): { marker: Marker; length: number } | undefined {
  const match = opener.exec(comment);
  if (!match) return undefined;
  return { marker: markers[match.findIndex((group, index) => index > 0 && group) - 1]!, length: match[0].length };
}
