import type { PartGrammar } from '../../languages/grammar.js';
import { standIn } from '../../model/example.js';
import { editMapped } from '../../text/edit-mapped.js';
import type { Edit } from '../../text/edits.js';
import type { MappedText } from '../../text/mapped-text.js';
import { replaceMapped } from '../../text/split.js';

/** White space to every parser, which records that something was left out here. */
export const gap = '\f';

/** `<your key>` where a name or a value belongs, unless it is a tag that is closed. */
const angled =
  /(?<=(?:^|[=(,:[{.]|\b(?:return|from|import|new) )[ \t]{0,80})<(?=[\w.])([\w.]*)(?:[^<>\n]|<\w+>){0,200}(?<![/=])>(?=[ \t]*(?:[;,.:)}\]#]|\/\/|$)|\(\)| import )/gm;
/** Words in square brackets, or the bare keyword `function`, as an argument. */
const worded = /(?<=[(,]\s{0,80})(?:\[[A-Za-z]+(?: [a-z]+)+\]|function)(?=\s*[,)])/g;
const needsValue =
  /^(?:[-+*/%&|^<>!=?]*=|=>|->|[:?.]|&&?|\|\|?|\?\?|[-+*/]|return|await|new|throw|extends|from|import|of|in)$/;
/** Dots, with the words on their line that say what is left out. */
const omission =
  /(?:\.{2,}|…|\?{2,3})(?:[ \t]*(?!await |new |yield )\p{L}[\p{L} ]*(?:\.{2,}|…|(?<= \p{L}+ \p{L}+)$))?|\$\{[^{}\n]+\}/muy;

/** Code with `standIn` where a value or a name is left out, and `gap` where anything else is. */
export function fillPlaceholders(written: MappedText, grammar: PartGrammar): MappedText {
  const source = replaceMapped(
    replaceMapped(written, worded, () => standIn),
    angled,
    ([text, tag]) => (written.text.includes(`</${tag}>`) ? text : standIn),
  );
  const code = source.text;
  const isPython = grammar.language === 'python';
  const lexemes = grammar.lexemes(code);
  const edits: Edit[] = [];
  let previous = { text: ';', kind: 'mark', indent: 0, end: 0 };
  let statementIndent = 0;
  /** Whether only comments follow a parenthesis that stands where a value belongs, as in `return (`. */
  let opensValue = false;
  lexemes.forEach((lexeme, index) => {
    const { start, end, text, kind, depth } = lexeme;
    if (start < (edits.at(-1)?.end ?? 0)) return;
    const fill = (to: number, filling: string): void => {
      edits.push({ start, end: to, text: filling });
      if (filling.includes(standIn)) previous = { ...lexeme, text: standIn, kind: 'word' };
    };
    const wantsValue = needsValue.test(previous.text);
    if (text === '(') opensValue = wantsValue && previous.text !== '.';
    else if (kind !== 'comment') opensValue = false;
    if (kind === 'comment') {
      // The rest of a URL that has lost its quotes.
      if (code.startsWith('://', start - 1)) return;
      const next = lexemes[index + 1];
      const endsValue =
        isPython && depth === 0 ? previous.text !== ':' || (next?.indent ?? 0) <= statementIndent : false;
      const isLast = !next || next.kind === 'close' || /^(?:[;,?:]|const|let|var|export)$/.test(next.text);
      const isAll =
        (wantsValue || (opensValue && next?.text === ')' && lexemes[index + 2]?.text !== '=>')) &&
        next?.kind !== 'comment' &&
        (endsValue || isLast);
      if (isAll && isPython) {
        // The comment may stand at any indentation, or below others.
        while (edits.length > 0 && edits.at(-1)!.start >= previous.end) edits.pop();
        edits.push({ start: previous.end, end, text: ` ${standIn}` });
        previous = { ...lexeme, text: standIn, kind: 'word' };
      } else if (isAll) fill(end, standIn);
      else if (/\.{3}|…/.test(text)) fill(end, gap);
      return;
    }
    if (lexeme.leads && depth === 0) statementIndent = lexeme.indent;
    omission.lastIndex = start;
    const dots = kind === 'literal' ? undefined : omission.exec(code)?.[0];
    const after = code.slice(start + (dots?.length ?? 0), start + (dots?.length ?? 0) + 200);
    const isItem = previous.kind === 'open' || previous.text === ',';
    // Two question marks may also be an operator. Three dots may spread a value, or start a relative import.
    if (
      !dots ||
      (/^\?\?(?!\?)/.test(dots) && !isItem && !wantsValue) ||
      (dots === '...' && (isItem || lexeme.leads) && /^ ?[\w$[({'"`]/.test(after)) ||
      (isPython && previous.text === 'from')
    )
      previous = lexeme;
    else if (previous.text === 'from') fill(start + dots.length, `'${standIn}'`);
    else if (
      wantsValue ||
      /^\.\w/.test(after) ||
      (isPython && depth === 0) ||
      (previous.kind === 'open' && /^\s*[)\]}]/.test(after))
    )
      fill(start + dots.length, standIn);
    else fill(start + dots.length + (isItem || lexeme.leads ? (/^ *[,;]/.exec(after)?.[0].length ?? 0) : 0), gap);
  });
  return editMapped(source, edits);
}
