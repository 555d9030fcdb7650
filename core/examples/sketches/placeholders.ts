import { isComment, tokensOf } from '../../languages/javascript/tokens.js';

/** Tokens after which a value has to come. */
const needsValue =
  /^(?:[-+*/%&|^<>!=?]*=|=>|[:?(]|&&?|\|\|?|\?\?|[-+*/]|return|await|new|throw|extends|from|of|in|default)$/;
const opensList = /^[([{,]$/;
/** Dots, perhaps with words that say what is left out. */
const omission =
  /^(?:\.{2,}|…|\?{3})([ \t]*(?:etc\b\.?|more\b)[\w ]*\.*| ?[A-Za-z][\w ]*(?:\.{2,3}|…)| \([a-z]+(?: (?!as |in )[a-z]+){2,}\)| ?(?!await|new|yield)[A-Za-z]+(?: (?!as |in )[A-Za-z]+){2,})?/;
/** What stands for a whole value: words in brackets, the bare keyword `function`, a template's slot, a printed value. */
const standIn = new RegExp(
  `^(?:${[
    /<(?![\w.]+>\s*(?:;?<|[{\w]))\w[^<>\n"=]*>/,
    /\[(?:[A-Za-z]+ [a-z]+ [a-z][\w ,.]*|[a-z]{5,} [a-z]{5,})\]/,
    /function/,
    /\{\{ ?[\w.]+ ?\}\}/,
    /\[(?:\w*Error|(?:Async)?Function|class|Circular)[: ][^\]\n]*\]/,
    /\d{4}-\d\d-\d\dT[\d:.]+Z?|[A-Z][a-z]{2} [A-Z][a-z]{2} \d\d \d{4} [\d:]+ GMT[-+\d]*(?: \([\w ]+\))?/,
  ]
    .map(({ source }) => source)
    .join('|')})(?=[ \\t]*(?:[;,.)}\\]\\n]|//|$))`,
);
/** The slot of a template literal, in code that is shown without the template around it. */
const slot = /^\$\{[^{}\n]+\}/;
const memberStandIn = /^<\w[^<>\n"=]*>/;

/**
 * Code with its placeholders made harmless, at the same length: `...` that spreads nothing, a comment where a value
 * belongs, and `<some words>`. Where a value is needed, a name stands in.
 *
 * @param separator what stands for an omission after an item, which is a comma in a list and nothing in a block
 */
export function fillPlaceholders(code: string, separator: ' ' | ','): string {
  const pieces: string[] = [];
  let position = 0;
  let previous = ';';
  const fill = (start: number, length: number, text: string): void => {
    pieces.push(code.slice(position, start), text.padEnd(length));
    position = start + length;
  };
  const wantsBody = (start: number): boolean =>
    previous === 'else' ||
    (previous === ')' && /^\s*(?:if|for|while)\b/.test(code.slice(code.lastIndexOf('\n', start) + 1, start)));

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
      } else if (/^\s*(?:\}|$)/.test(rest) && !value.includes('\n') && wantsBody(start)) {
        fill(start, value.length, (previous = ';'));
      }
      continue;
    }
    const isItem = opensList.test(previous);
    const dots =
      isItem && /^\.\.\. ?[\w$[({'"`]/.test(after) && !omission.exec(after)?.[1]
        ? undefined
        : omission.exec(after)?.[0];
    const shape = value === '$' ? slot : wantsValue || isItem ? standIn : previous === '.' ? memberStandIn : undefined;
    const name = shape?.exec(after)?.[0];
    if (name ?? (dots && wantsValue)) {
      fill(start, (name ?? dots!).length, previous === 'from' ? '""' : '_');
      previous = '_';
    } else if (dots) {
      const followsItem = !isItem && previous !== ';';
      const comma = followsItem ? '' : (/^[ \t]*[,;]/.exec(after.slice(dots.length))?.[0] ?? '');
      fill(start, dots.length + comma.length, wantsBody(start) ? ';' : followsItem ? separator : '');
      if (followsItem && separator === ',') previous = ',';
    } else if ((isItem || previous === ':') && /^[A-Z][\w$]* \{\s+[\w$]+:/.test(after)) {
      // The class of an object, as Node prints it.
      fill(start, value.length, '');
    } else {
      previous = value;
    }
  }
  return pieces.join('') + code.slice(position);
}
