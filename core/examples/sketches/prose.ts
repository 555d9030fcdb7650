import { javascriptParts } from '../../languages/javascript/parts.js';
import { pythonParts } from '../../languages/python/parts.js';

/** A command line, with or without a shell prompt. */
export const isShellLine = (line: string): boolean =>
  /^\s*(?:[$%] +[\w./]|#[ !]|(?:[A-Z_]+=\S+ +)*(?:npm|npx|yarn|pnpm|node|bunx?|deno|pip3?|git|cd) +[\w@./-]|node\s*$)/.test(
    line,
  );

const isPythonWord = (word: string): boolean => word === 'print' || pythonParts.keywords.has(word);
const startsStatement = (word: string): boolean => isPythonWord(word) || javascriptParts.keywords.has(word);

/**
 * Whether a line that is no Python is a command: plain words, or words with an option, a path or a script among them.
 *
 * @example
 * readsAsCommand('python3 producer.py') // => true
 * readsAsCommand('imprt os.path') // => false
 */
export function readsAsCommand(code: string): boolean {
  const line = code.trim();
  const words = line.split(/ +/);
  if (!/^(?:[$!] ?)?[\w./-]+(?: +[\w./~@:=&|<>*,[\]-]+)+$/.test(line) || words.some(isPythonWord)) return false;
  const isArgument = (word: string): boolean => /^--?[a-z]|^[.~]*\/\w|\.(?:py|sh|txt|json|toml|ya?ml)$/.test(word);
  const isPlain = words.length >= 3 && words.every((word) => /^[a-z][\w-]*$/.test(word));
  return !words.includes('=') && (isShellLine(line) || isPlain || words.slice(1).some(isArgument));
}

/**
 * A line of words. Two words alone may be a mistyped keyword, so they need a capital or a full stop.
 *
 * @example
 * isProseLine('Then call it like this:') // => true
 * isProseLine('retrun total') // => false
 */
export function isProseLine(line: string): boolean {
  const text = line
    .trim()
    .replace(/^(?:[-*]|#+ |\d+\.|\.{3}|…) */, '')
    .replace(/\{@\w+ [^{}]*\}/g, 'link');
  if (/[;{([]\s*(?:\/\/.*)?$|^\S+ \S+ (?:\S+ )?(?:=|from ['"])|^[\w$]+: .*,$/.test(text)) return false;
  const words = /^(?:(?:[\p{L}\d][\p{L}\d'’-]*|`[^`]+`)[,:.!?]?(?: +|$))+/u.exec(text)?.[0].trim().split(/ +/) ?? [];
  // In lower case, a word with a colon may be the key of a property.
  if (startsStatement(words[0] ?? '') || /^[a-z].*:$/.test(words[0] ?? ''))
    return words.filter((word) => !startsStatement(word)).length > 3 && !/[=(]|import/.test(text);
  return words.length >= 3 || (words.length === 2 && /^\p{Lu}\p{Ll}+ \p{Ll}|[.:!?]$/u.test(words.join(' ')));
}

/** A line that stands among code without being meant as code: words, a command, a tag, a result, or an underline. */
export const isForeignLine = (line: string): boolean =>
  isShellLine(line) ||
  isProseLine(line) ||
  /^\s*(?:(?:<\/?(?:pre|code|script|p|br|caption)\b[^<>]*>\s*)+$|<!--.*-->\s*$|\{%-? *(?:end)?raw *-?%\}\s*$|(?:[=-]+>|→|⇒|>) (?!.*[[{(]$)|[-=~^]{3,}(?:\w*\s*$| )|\p{Lu}\p{Ll}+:\s*$)/u.test(
    line,
  );
