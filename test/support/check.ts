import { join } from 'node:path';
import { expect } from 'vitest';
import { makeProject as projectFor } from '../../core/project/project.js';
import { defaultSettings, type Settings } from '../../core/model/settings.js';
import { analyse, applyEdits, fixDocument, indexLines, lint, ruleIds, type Finding } from '../../core/index.js';

/** A folder that does not exist, so that no configuration on the disk reaches a test. */
const nowhere = join('/', 'no-such-folder');
const markerLine = new RegExp(`^ *\\^+ (?:${ruleIds.join('|')})$`);

/** A template literal without its first line end, its margin and its last line's spaces. Backslashes stay as written. */
export function text(strings: TemplateStringsArray | string, ...values: unknown[]) {
  const whole = typeof strings === 'string' ? strings : String.raw(strings, ...values).replaceAll('\\`', '`');
  if (!whole.startsWith('\n')) return whole;
  const lines = whole.slice(1).replace(/ +$/, '').split('\n');
  const margin = Math.min(...lines.filter((line) => line.trim() !== '').map((line) => line.search(/[^ ]/)));
  return lines.map((line) => line.slice(margin)).join('\n');
}

export function projectOf(name: string, settings: Partial<Settings> = {}) {
  return projectFor(join(nowhere, name), { ...defaultSettings, ...settings }, nowhere);
}

export function analyseText(name: string, source: string, settings?: Partial<Settings>) {
  return analyse({ path: join(nowhere, name), text: source }, projectOf(name, settings));
}

export function fixText(name: string, source: string, settings?: Partial<Settings>) {
  return fixDocument({ path: join(nowhere, name), text: source }, projectOf(name, settings)).text;
}

/** The lines of `source`, with a line of carets and the rule's id under the first line of each finding. */
function marked(source: string, findings: readonly Finding[]) {
  const index = indexLines(source);
  const lines = source
    .replace(/^\ufeff/, '')
    .split(/\r\n?|\n/)
    .map((line) => [line]);
  for (const { span, rule } of findings) {
    const { line, column } = index.positionAt(span.start);
    const width = Math.max(1, Math.min(span.end, index.lineSpan(line).end) - span.start);
    lines[line - 1]!.push(`${' '.repeat(column - 1)}${'^'.repeat(width)} ${rule}`);
  }
  return lines.flat().join('\n');
}

export interface Expectations {
  settings?: Partial<Settings>;
  /** The file after `--fix`. By default, unchanged. */
  fixed?: string;
  /** The file after each suggestion of the first finding. */
  suggested?: string[];
  /** Part of the first finding's message. */
  message?: string;
  /** How many prompts and blocks the file holds. */
  examples?: number;
}

/**
 * Lints a file whose expected findings are marked by carets under them. It does so again with a byte-order mark and
 * CRLF, and with CR, which must change nothing.
 */
export function check(name: string, fixture: string, expected: Expectations = {}) {
  const wanted = text(fixture);
  const plain = wanted
    .split('\n')
    .filter((line) => !markerLine.test(line))
    .join('\n');
  for (const [mark, lineEnd] of [
    ['', '\n'],
    ['\ufeff', '\r\n'],
    ['', '\r'],
  ] as const) {
    const saved = (source: string) => mark + text(source).replaceAll('\n', lineEnd);
    const source = mark + plain.replaceAll('\n', lineEnd);
    const analysis = analyseText(name, source, expected.settings);
    const findings = lint(analysis);
    expect(marked(source, findings)).toBe(wanted);
    expect(fixText(name, source, expected.settings)).toBe(
      expected.fixed === undefined ? source : saved(expected.fixed),
    );
    if (expected.message) expect(findings[0]?.message).toContain(expected.message);
    if (expected.suggested) {
      expect(findings[0]?.suggestions?.map(({ edits }) => applyEdits(source, edits))).toEqual(
        expected.suggested.map(saved),
      );
    }
    if (expected.examples !== undefined) {
      expect(analysis.passages.flatMap(({ examples }) => examples)).toHaveLength(expected.examples);
    }
  }
}
