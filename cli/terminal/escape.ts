/** What a terminal would obey, or what would reorder or break the line: controls, bidi marks, lone surrogates. */
// eslint-disable-next-line no-control-regex -- finding them is the point
const active = /[\0-\x08\n-\x1F\x7F-\x9F\u061C\u200E\u200F\u2028-\u202E\u2066-\u2069\uD800-\uDFFF]/gu;

function picture(character: string): string {
  const code = character.charCodeAt(0);
  if (code < 0x20) return String.fromCharCode(0x2400 + code);
  return code >= 0xd800 ? '\uFFFD' : `<U+${code.toString(16).toUpperCase().padStart(4, '0')}>`;
}

/**
 * Users' text as one line that does nothing but show. Tabs stay.
 *
 * @example
 * inert('a\x1b[2J\n') // => 'a␛[2J␊'
 */
export const inert = (text: string): string => text.replace(active, picture);

/** The lines of users' text, each inert. */
export const inertLines = (text: string): string[] => text.split(/\r?\n/).map(inert);

/** JSON that is also safe to show: `JSON.stringify` leaves C1 controls and bidi marks as they are. */
export function inertJson(value: unknown): string {
  return JSON.stringify(value).replace(active, (found) => `\\u${found.charCodeAt(0).toString(16).padStart(4, '0')}`);
}
