import { openBefore, type Lexeme } from '../../languages/lexemes.js';
import { isSlipOf } from '../../text/slips.js';
import { insertAfter, insertBefore, quote, remove, replace, type Change, type Scene } from './change.js';

/** Puts `async` before each of the functions that an `await` may be in, from the nearest. */
function* asyncChanges({ lexemes, at }: Scene): Generator<Change> {
  for (let index = at - 1; index >= 0; index--) {
    const [previous, lexeme, next] = [lexemes[index - 1], lexemes[index]!, lexemes[index + 1]!];
    const startsHead =
      /^(?:function|def)$/.test(lexeme.text) ||
      (lexeme.kind === 'word' && (next.text === '=>' || (next.text === '(' && previous?.text !== '.'))) ||
      (lexeme.text === '(' && (previous?.kind !== 'word' || /^(?:return|default)$/.test(previous.text)));
    const fault = 'The function around this `await` is not `async`';
    if (startsHead && previous?.text !== 'async')
      yield { ...insertBefore(lexeme, 'async '), fault, title: 'Make the function `async`' };
  }
}

/** Two brackets around what lacks them: the arguments of `print`, a statement after `=>`, or properties that stand as arguments. */
function* pairChanges({ code, lexemes, at, grammar }: Scene): Generator<Change> {
  const previous = lexemes[at - 1];
  const around = (first: Lexeme, last: Lexeme, [open, close]: string[], fault: string): Change => ({
    edits: [
      { start: first.end, end: open === '(' ? lexemes[at]!.start : first.end, text: open! },
      { start: last.end, end: last.end, text: close! },
    ],
    fault,
    title: `Insert ${quote(open!)} and ${quote(close!)}`,
  });
  if (grammar.language === 'python' && previous?.text === 'print' && lexemes[at]) {
    const next = lexemes.findIndex(({ leads, depth }, index) => index > at && leads && depth === 0);
    yield around(previous, lexemes.at(next < 0 ? -1 : next - 1)!, ['(', ')'], '`print` needs parentheses in Python 3');
  }
  if (previous?.text === '=>' && /^(?:throw|return)$/.test(lexemes[at]?.text ?? '')) {
    const next = lexemes.findIndex(
      ({ text, leads, depth }, index) => index > at && depth === previous.depth && (leads || /^[,;)\]}]$/.test(text)),
    );
    yield around(previous, lexemes.at(next < 0 ? -1 : next - 1)!, [' {', ' }'], 'A statement after `=>` needs braces');
  }
  const opener = openBefore(lexemes, at).at(-1);
  if (lexemes[at]?.text !== ':' || !opener || opener.text === '{') return;
  const end = lexemes.findIndex(
    ({ kind, depth }, index) => index > at && kind === 'close' && depth === opener.depth + 1,
  );
  // A name with a type is a parameter, as references write it in a call.
  const isValue =
    lexemes[at + 1]?.kind === 'literal' ||
    (previous!.leads && !/: *[\w.]+(?:<.*>|\[\])?,? *$/m.test(code.slice(opener.end, lexemes[end]?.start)));
  if (end < 0 || !isValue || (grammar.language === 'python' && previous!.kind === 'word')) return;
  const [before, last] = [lexemes[at - 2]!, lexemes[end - 1]!];
  const closer = lexemes[end]!.leads ? { ...last, end: lexemes[end]!.start } : last;
  if (before === opener || before.text === ',')
    yield around(
      before,
      closer,
      [before === opener ? '{' : ' {', '}'],
      `Braces are missing around the properties from ${quote(previous!.text)} on`,
    );
}

/**
 * Changes to single tokens beside the error. They touch only the punctuation that people mistype. Signs such as `?`, `|`,
 * `<` or `->` are how people write notation, so code that needs one of them changed is left alone.
 */
export function* tokenChanges(scene: Scene): Generator<Change> {
  const { code, lexemes, at, beyond, grammar } = scene;
  const [previous, lexeme] = [lexemes[at - 1], lexemes[at]];
  const isPython = grammar.language === 'python';
  const nearby = [...new Set([at, at - 1, beyond, at + 1, at - 2])].filter((index) => lexemes[index]);
  const head = lexemes.findLast(({ leads }, index) => leads && index < at) ?? lexemes[0]!;
  const line = code.slice(head.start, lexeme?.start);
  const isInside = (lexeme ?? previous)!.depth > 0;
  const isAtBreak = lexeme?.leads ?? true;

  if (/^(?:await|async)$/.test(lexeme?.text ?? '')) yield* asyncChanges(scene);
  for (const word of new Set([head, ...nearby.map((index) => lexemes[index]!)])) {
    if (word.kind !== 'word' || grammar.keywords.has(word.text)) continue;
    for (const keyword of grammar.keywords) if (isSlipOf(word.text, keyword)) yield replace(word, keyword);
  }
  yield* pairChanges(scene);
  // Words and numbers alone may be anything, such as printed output.
  if (!isAtBreak && !/[\w$)\]>]\(|[=;]|['"] *:/.test(code) && !grammar.keywords.has(lexemes[0]!.text)) return;
  // An object whose values are types is a shape, to which no rules of punctuation apply.
  if (
    /^(?:string|number|boolean)$/.test(previous?.text ?? '') &&
    openBefore(lexemes, at).at(-1)?.text === '{' &&
    lexeme?.text !== '.'
  )
    return;
  if (/^(?:const|let|var)$/.test(previous?.text ?? '') && lexeme?.text === '=')
    yield { ...insertAfter(previous!, ' name'), isSure: true };
  if (/^[{*]/.test(line) && lexeme?.text === 'from') yield insertBefore(head, 'import ');
  for (const index of nearby) {
    const [first, second] = [lexemes[index - 1], lexemes[index]!];
    if (first?.text === second.text && !second.leads && second.text !== '?' && !/^(?:open|close)$/.test(second.kind))
      yield remove({ ...second, start: first.end });
  }
  if (previous) {
    if (isPython && isAtBreak && !isInside) yield insertAfter(previous, ':');
    if (/^(?:import|export|\})/.test(line) && lexeme?.kind === 'literal') yield insertAfter(previous, ' from');
    if (lexeme && lexeme.text !== '.' && (isInside || isAtBreak || /^(?:from|import) /.test(line)))
      yield insertAfter(previous, ',');
    if (isInside && !isAtBreak && lexeme!.kind !== 'mark')
      yield insertAfter(previous, line.startsWith('for') ? ';' : ':');
    if (/^(?:export )?(?:const|let|var|type) /.test(line) && lexeme)
      yield* [insertAfter(previous, ' ='), insertAfter(previous, ':')];
    if (previous.text === ')' && lexeme && !isPython) yield insertAfter(previous, ' =>');
  }
  // Without its comma, an item runs on into the key of the next, and the parser stops only at the colon.
  const above = lexemes[lexemes.indexOf(head) - 1];
  if (lexeme?.text === ':' && isInside && above && head.depth === lexeme.depth) yield insertAfter(above, ',');
  if (isPython && lexeme?.text === ':' && line.startsWith('@')) yield remove(lexeme);
  for (const index of nearby.slice(0, 4)) {
    const [before, mark, after] = [lexemes[index - 1], lexemes[index]!, lexemes[index + 1]];
    const swaps: Record<string, readonly (string | false)[]> = {
      ';': [',', ''],
      ',': ['', '.', ';', ':', '=', 'name'],
      '.': [
        mark.depth > 0 && (after?.leads || openBefore(lexemes, index).at(-1)?.text === '(') ? ',' : false,
        after !== undefined && !mark.leads && (before?.kind !== 'word' || after.kind !== 'word') && '',
      ],
      ':': [
        isPython && mark.depth > 0 && after?.kind === 'literal' && '=',
        (after?.leads ?? false) && mark.depth > 0 && ',',
        !isPython && (after?.leads ?? false) && mark.depth > 0 && ';',
      ],
      '=': [
        mark.depth > 0 && ':',
        before?.text === ')' && !isPython && '=>',
        /^(?:if|elif|while|assert) /.test(line) && '==',
      ],
      '=>': [mark.depth > 0 && ':'],
      '>': [!isPython && before?.text === ')' && '=>'],
    };
    for (const text of mark.kind === 'mark' ? (swaps[mark.text] ?? []) : [])
      if (text !== false) yield text ? replace(mark, text) : remove(mark);
    if (mark.kind === 'close' && after?.kind === 'close' && after.start === mark.end && after.text !== mark.text)
      yield replace({ start: mark.start, end: after.end, text: mark.text + after.text }, after.text + mark.text);
  }
  if (
    previous &&
    !isAtBreak &&
    /^(?:[,;=:.()\]}]|=>|from)$/.test(lexeme!.text) &&
    (previous.kind === 'mark' || grammar.keywords.has(previous.text)) &&
    previous.text !== '?'
  )
    yield { ...insertAfter(previous, previous.text === '.' ? 'name' : ' name'), cost: 2 };
}
