import type { Span } from '../../text/span.js';

const keyword =
  /^(?:const|let|var|function|class|import|export|return|new|await|async|if|else|for|while|do|switch|case|throw|try|catch|typeof|delete|void|yield|type|interface|enum|declare|abstract|namespace|public|private|protected|static|readonly|extends|implements|from|def|print|del|raise|assert|with|lambda|not)\b/;

/** A command line, with or without a shell prompt. */
export const isShellLine = (line: string): boolean =>
  /^\s*(?:[$%] +[\w./]|#[ !]|(?:[A-Z_]+=\S+ +)*(?:npm|npx|yarn|pnpm|node|bun|bunx|deno|bower|git|cd|curl|brew|sudo) +[\w@./-]|node\s*$)/.test(
    line,
  );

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
  if (
    /^(?!async |get |set )[A-Za-z]+(?: (?!in |of |as |from |extends )[a-z]+){2,} \{.*\}$/.test(text) &&
    !keyword.test(text)
  )
    return true;
  if (/[;{}]\s*(?:\/\/.*)?$|[([]$|^\S+ \S+ =|^[\w$]+: .*[)\]'\d],$/.test(text) || /^\S+ \S+ from ['"]/.test(text))
    return false;
  if (/(?:\b[a-z]+,? ){6}[a-z]+/.test(text.replace(/\/[/*].*|['"`].*/, ''))) return true;
  if (keyword.test(text)) return /^(?:(?:[a-z']+,? ){4}|do [a-z]+ )[a-z]+[^=(){};'"]*$/.test(text);
  const words =
    /^(?:(?:[\p{L}\d][\p{L}\d'’-]*|`[^`]+`|_\p{L}+_|\*\*?\p{L}[\p{L} ]*\*\*?)[,:.!?]?(?: +|$))+/u
      .exec(text)?.[0]
      .trim()
      .split(/ +/) ?? [];
  // In lower case, a word with a colon may be the key of a property.
  if (/^[a-z].*:$/.test(words[0] ?? '')) return words.length > 3;
  return words.length >= 3 || (words.length === 2 && /^\p{Lu}\p{Ll}|[.:!?]$/u.test(words.join(' ')));
}

const requestLine = /^\s*(?:(?:GET|HEAD|POST|PUT|PATCH|DELETE) +(?:https?:\/)?\/|HTTP\/[\d.]+ \d{3}\b)/;

/** A line that stands among code without being meant as code: words, a command, a tag, or a result after an arrow. */
const isForeignLine = (line: string): boolean =>
  isShellLine(line) ||
  requestLine.test(line) ||
  isProseLine(line) ||
  /^\s*(?:(?:<\/?(?:pre|code|script|p|br|caption)\b[^<>]*>\s*)+$|<!--.*-->\s*$|(?:[=-]+>|→|⇒|>) |[-=]{3,}\w*\s*$|[~^]{2}[~^ ]*(?:[A-Za-z].*)?$|\^\s*$|(?:[Oo]r|OR|\p{Lu}\p{Ll}+):?\s*$)/u.test(
    line,
  );

/** Whether the line at `span` is foreign, or ends a sentence that the line above began. */
export function isForeignAt(text: string, { start, end }: Span): boolean {
  const line = text.slice(start, end);
  if (isForeignLine(line)) return true;
  const above = start > 1 ? text.slice(text.lastIndexOf('\n', start - 2) + 1, start) : '';
  return /\S[.!?]\s*$/.test(line) && !line.includes('=') && /[\p{L},]\s*$/u.test(above) && isProseLine(above);
}
