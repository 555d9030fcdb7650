import { isComment, tokensOf } from '../languages/javascript/tokens.js';

/** Tokens after which a value has to come. */
const needsValue =
  /^(?:[-+*/%&|^<>!=?]*=|=>|[:?(]|&&?|\|\|?|\?\?|[-+*/]|return|await|new|throw|extends|from|of|in|default)$/;
/** Lines that hold no code: marks that underline the line above, and words behind an ellipsis. */
const remarks = /^[ \t]*(?:[~^]{2}[~^ ]*|\[?\.{3}(?: |(?=\w+ \w+ \w+ ))[A-Za-z]+ (?!as |in )[A-Za-z*`].*)$/gm;
/** A result after an arrow at the end of a statement, and an error as it is printed. */
const results =
  /(?<=[\];] {1,9})(?:=>|[-~]+>|→) .*[^{\n]$|(?<=\) {1,9})(?:->|→) .*|^(?:Uncaught )?\w*Error: .*(?:\n[ \t]+\S.*)*/gm;
/** A string or a pair of brackets. A result that leaves one unpaired is really part of the code around it. */
const closed = /'[^'\n]*'|"[^"\n]*"|`[^`\n]*`|\([^()]*\)|\[[^[\]]*\]|\{[^{}]*\}/g;
const opensList = /^[([{,]$/;

/**
 * Code with its placeholders made harmless, at the same length: `...` that spreads nothing, a comment where a value
 * belongs, and `<some words>`. Where a value is needed, a name stands in.
 *
 * @param separator what stands for an omission after an item, which is a comma in a list and nothing in a block
 */
export function fillPlaceholders(written: string, separator: ' ' | ','): string {
  const code = written
    .replace(remarks, (line) => (line.includes('...') ? '...' : '').padEnd(line.length))
    .replace(results, (result) =>
      /['"`]|[)\]}]/.test(result.replace(closed, '')) ? result : result.replace(/[^\n]/g, ' '),
    );
  const pieces: string[] = [];
  let position = 0;
  let previous = ';';
  const fill = (start: number, length: number, text: string): void => {
    pieces.push(code.slice(position, start), text.padEnd(length));
    position = start + length;
  };

  for (const { token, start } of tokensOf(code)) {
    if (start < position || token.type === 'LineTerminatorSequence') continue;
    const { value } = token;
    const wantsValue = needsValue.test(previous);
    const after = code.slice(start, start + 200);
    if (isComment(token)) {
      const rest = code.slice(start + value.length, start + value.length + 200);
      const standsAlone = /^\s*(?:[;,)}\]?:]|$)|^\s*\n\s*(?:const|let|var|export)\s|^[ \t]*\n[ \t]*\n/.test(rest);
      if (wantsValue && standsAlone && !value.includes('\n')) {
        fill(start, value.length, '_');
        previous = '_';
      }
      continue;
    }
    const dots =
      /^(?:\.{2,}|…|\?{3})(?:[ \t]*(?:etc\b\.?|more\b)[\w ]*\.*| ?[A-Za-z][\w ]*(?:\.{2,3}|…)| ?(?!await|new|yield)[A-Za-z]+(?: (?!as |in )[A-Za-z]+){2,})?/.exec(
        after,
      )?.[0];
    const isSpread = dots === '...' && opensList.test(previous) && /^\.\.\. ?[\w$[({'"`]/.test(after);
    const named =
      wantsValue || opensList.test(previous) ? /^<\w[^<>\n"=]*>(?=[ \t]*(?:[;,)}\]]|\/\/|$))/m.exec(after) : null;
    // The keyword alone stands for any function, and a class's name before braces for one of its objects.
    const kind = /^function(?= *[,)])|^[A-Z][\w$]*(?= \{ [\w$]+:)/.exec(after)?.[0];
    if (kind && /^[:[,(]$/.test(previous)) {
      fill(start, kind.length, kind === 'function' ? '_' : '');
      if (kind === 'function') previous = '_';
    } else if (named?.index === 0) {
      fill(start, named[0].length, '_');
      previous = '_';
    } else if (dots && !isSpread && wantsValue) {
      fill(start, dots.length, previous === 'from' ? '""' : '_');
      previous = '_';
    } else if (dots && !isSpread) {
      const followsItem = !/^[([{,;]$/.test(previous);
      const comma = followsItem ? '' : (/^[ \t]*[,;]/.exec(after.slice(dots.length))?.[0] ?? '');
      fill(start, dots.length + comma.length, followsItem ? separator : '');
      if (followsItem && separator === ',') previous = ',';
    } else {
      previous = value;
    }
  }
  return pieces.join('') + code.slice(position);
}
