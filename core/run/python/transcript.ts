// What no runner collects was written for readers alone, who are shown less than `doctest` asks for.
import { homedir, tmpdir } from 'node:os';
import { exceptionName, readTraceback, terminated, trimmed } from '../../compare/python.js';
import type { Prompt } from '../../model/index.js';
import { hasWord } from '../../project/runners/reading.js';
import type { Outcome } from '../language-runner.js';
import type { Raised, Ran } from './protocol.js';

type Matches = (want: string, got: string) => boolean;

const withoutRemarks = (want: string): string => want.replace(/(?:^[ \t]*|[ \t]+)#[ \t].*/gm, '');
const withoutModule = (message: string): string => message.replace(/^(?:\w+\.)+(?=\w+(?::|$))/m, '');
const tidied = (text: string): string => terminated(trimmed(text));

/** A value without what a writer may change in it: spacing, the kind of quotes, final commas and the order in braces. */
function inPlainForm(text: string): string {
  const levels: string[][] = [['']];
  const append = (part: string): void => void levels.at(-1)!.push(levels.at(-1)!.pop()! + part);
  for (const [token] of text.matchAll(/"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|[\w.]+|\S/g)) {
    if ('([{'.includes(token)) levels.push(['']);
    else if (token === ',') levels.at(-1)!.push('');
    else if (')]}'.includes(token) && levels.length > 1) {
      const items = levels.pop()!;
      // The comma of `(1,)` counts.
      if (items.at(-1) === '' && (token !== ')' || items.length > 2)) items.pop();
      append(`${token}${(token === '}' ? items.sort() : items).join()}${token}`);
    } else append(`${/^["']./.test(token) ? `'${token.slice(1, -1)}'` : token} `);
  }
  return levels.join('(');
}

function showsOutput(written: string, printed: string, matches: Matches): boolean {
  const got = tidied(printed);
  return [written, withoutRemarks(written)].map(tidied).some((want) => {
    if (/^[([{'"]/.test(got) && inPlainForm(want) === inPlainForm(got)) return true;
    const isWrapped = /\n./.test(want) && !/\n./.test(got);
    return isWrapped ? matches(want.replace(/\s(?=[^])/g, ''), got.replace(/\s(?=[^])/g, '')) : matches(want, got);
  });
}

/** An exception may stand without its module, without the header of a traceback, or as its name in a comment. */
function showsError({ source, want }: Prompt, { message }: Raised, matches: Matches): boolean {
  const name = exceptionName(message);
  const comments = `${source.text}\n${want.text}`.match(/#.*/g)?.join() ?? '';
  if (withoutRemarks(want.text).trim() === '') return hasWord(comments, name);
  const text = terminated(want.text);
  const shown = withoutModule(
    readTraceback(text)?.message ?? text.replace(/^(?:Traceback\b.*\n|[<[(]?\.\.\.[>\])]?\n|\s.*\n)+/, ''),
  );
  return shown.trim() === name || showsOutput(shown, withoutModule(message), matches);
}

/** Whether the text under a prompt is a true account of what it did, in a form that `doctest` would reject. */
export function isFaithful(example: Prompt, { error, printed, flooded }: Ran, matches: Matches): boolean {
  if (flooded) return false;
  return error ? showsError(example, error, matches) : showsOutput(example.want.text, printed, matches);
}

/**
 * The outcome of a mismatch that says nothing against the page, if it is one.
 * @param root the top folder of the project
 */
export function excused(outcome: Outcome, root: string): Outcome | undefined {
  const { example, claim, failure, accept } = outcome;
  if (failure?.kind !== 'mismatch') return undefined;
  const unchecked = (reason: string): Outcome => ({ example, claim, verdict: 'unchecked', reason });
  const [want, got] = [failure.expected ?? '', failure.actual ?? ''];
  if (example.kind === 'prompt') {
    if (withoutRemarks(want).trim() === '')
      return { ...unchecked('it shows no output'), fill: want === '' ? accept : undefined };
    // A blank line ends the expected output, so the rest stands on the page as prose.
    const [first] = got.split(/\n(?:<BLANKLINE>|[ \t]*)\n/);
    if (first !== got && tidied(first!) === tidied(want)) return unchecked('its output goes on below a blank line');
  }
  const isLocal = [root, homedir(), tmpdir()].some((folder) => folder.length > 1 && got.includes(folder));
  return isLocal ? unchecked('its result shows a folder of this machine') : undefined;
}
