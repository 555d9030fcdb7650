import { lazy } from '../core/index.js';
import { inertLines } from './terminal/escape.js';
import type { Output, Style } from './terminal/output.js';

const diff = lazy<typeof import('diff')>('diff');

interface Row {
  readonly sign: ' ' | '-' | '+';
  /** With its line end, if it has one. */
  readonly text: string;
}

const context = 3;
const windowSize = 200;
const styles: Readonly<Record<Row['sign'], Style[]>> = { ' ': [], '-': ['red'], '+': ['green'] };

/** A unified diff that `git apply` takes. Only on a terminal are control characters made visible, which spoils that. */
export function formatPatch(file: string, before: string, after: string, { paint, isTerminal }: Output): string {
  const show = (line: string, ...style: Style[]): string =>
    `${paint(isTerminal ? inertLines(line.replace(/\r$/, '')).join('') : line, ...style)}\n`;
  const name = (side: string): string =>
    /^[^\p{Cc}"\\]*$/u.test(file) ? `${side}/${file}` : JSON.stringify(`${side}/${file}`);
  // After a name with a space in it, a tab tells `patch` where the name ends.
  const tab = file.includes(' ') ? '\t' : '';
  let patch = show(`--- ${name('a')}${tab}`, 'bold') + show(`+++ ${name('b')}${tab}`, 'bold');

  const rows = compare(splitLines(before), splitLines(after));
  let shift = 0;
  let added = 0;
  for (const [start, end] of hunksOf(rows)) {
    const hunk = rows.slice(start, end);
    const oldCount = hunk.filter(({ sign }) => sign !== '+').length;
    const newCount = hunk.filter(({ sign }) => sign !== '-').length;
    const oldLine = start - added + 1;
    patch += show(`@@ -${oldLine},${oldCount} +${oldLine + shift},${newCount} @@`, 'cyan');
    for (const { sign, text } of hunk) {
      patch += show(sign + text.replace(/\n$/, ''), ...styles[sign]);
      if (!text.endsWith('\n')) patch += '\\ No newline at end of file\n';
    }
    shift += newCount - oldCount;
    added += hunk.length - oldCount;
  }
  return patch;
}

const splitLines = (text: string): string[] => text.split(/(?<=\n)/);

/** Compares a window at a time, because the time of one comparison grows with the square of the changes in it. */
function compare(before: readonly string[], after: readonly string[]): Row[] {
  const rows: Row[] = [];
  for (let old = 0, next = 0; old < before.length || next < after.length;) {
    const changes = diff().diffArrays(before.slice(old, old + windowSize), after.slice(next, next + windowSize));
    // What follows the last common line may only be an effect of the cut, and is left to the next window.
    const lastCommon = changes.findLastIndex(({ added, removed }) => !added && !removed);
    for (const { added, removed, value } of lastCommon < 0 ? changes : changes.slice(0, lastCommon + 1)) {
      for (const text of value) rows.push({ sign: added ? '+' : removed ? '-' : ' ', text });
      if (!added) old += value.length;
      if (!removed) next += value.length;
    }
  }
  return rows;
}

/** The ranges of rows that hold the changes and their context. */
function hunksOf(rows: readonly Row[]): [start: number, end: number][] {
  const hunks: [number, number][] = [];
  rows.forEach(({ sign }, index) => {
    if (sign === ' ') return;
    const last = hunks.at(-1);
    if (last && index - context <= last[1]) last[1] = index + context + 1;
    else hunks.push([Math.max(0, index - context), index + context + 1]);
  });
  return hunks;
}
