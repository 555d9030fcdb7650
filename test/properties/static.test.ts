import { parseSync } from 'oxc-parser';
import { expect } from 'vitest';
import { applyEdits, disableFix, lint, type Finding } from '../../core/index.js';
import { analyseText, fixText } from '../support/check.js';
import { property } from '../support/property.js';
import { documents, wreckage } from './documents.js';

const findingsIn = (name: string, text: string) => lint(analyseText(name, text));

property('no text makes a parser throw, and all that it reports lies in the file', wreckage, ({ name, text }) => {
  const analysis = analyseText(name, text);
  for (const finding of lint(analysis)) {
    const fixes = [finding.fix, ...(finding.suggestions ?? []), disableFix(analysis, finding)];
    for (const { start, end } of [finding.span, ...fixes.flatMap((fix) => fix?.edits ?? [])]) {
      expect([0, start, end, text.length]).toEqual([0, start, end, text.length].sort((a, b) => a - b));
    }
  }
});

property('the position map round-trips', wreckage, ({ name, text }) => {
  const { passages } = analyseText(name, text);
  const maps = passages.flatMap(({ content, examples }) => [content, ...examples.map(({ source }) => source)]);
  for (const map of maps) {
    for (let offset = 0; offset < map.text.length; offset++) {
      const { start, end } = map.spanOf(offset, offset + 1);
      // An escape or a tab maps as a whole, so the way back leads to its first character.
      expect(map.toFile(map.fromFile(start))).toBe(start);
      expect(map.fromFile(start)).toBeLessThanOrEqual(offset);
      const isRewritten =
        /^[\\\t\r*\0]/.test(text.slice(start, end)) || /\\/.test(text.slice(Math.max(0, start - 9), start));
      if (!isRewritten && /\S/.test(map.text[offset]!)) expect(text.slice(start, end)).toBe(map.text[offset]);
    }
  }
});

property('fixing twice is fixing once', wreckage, ({ name, text }) => {
  const fixed = fixText(name, text);
  expect(fixText(name, fixed)).toBe(fixed);
});

const count = (findings: Finding[], rule: string) => findings.filter((finding) => finding.rule === rule).length;

property('fixing adds no finding', documents, ({ name, text }) => {
  const before = findingsIn(name, text);
  const after = findingsIn(name, fixText(name, text));
  // An example that could not be read before may well use something that is gone.
  for (const { rule } of after.filter((each) => each.rule !== 'unknown-api'))
    expect(count(after, rule), rule).toBeLessThanOrEqual(count(before, rule));
});

property(
  "no fix or suggestion changes the host's code or its line ends",
  documents,
  ({ name, text, before, after }) => {
    const suggestions = findingsIn(name, text).flatMap((finding) => finding.suggestions ?? []);
    for (const changed of [fixText(name, text), ...suggestions.map(({ edits }) => applyEdits(text, edits))]) {
      expect(changed.slice(0, before.length)).toBe(before);
      expect(new Set(changed.match(/\r\n?|\n/g))).toEqual(new Set(text.match(/\r\n?|\n/g)));
      // In reST, the text under an example can be its output.
      if (!name.endsWith('.rst')) expect(changed.slice(changed.length - after.length)).toBe(after);
      if (/\.[jt]s$/.test(name)) {
        const { errors, program } = parseSync(name, changed);
        expect([errors, program.body.map(({ type }) => type)]).toEqual([
          [],
          ['VariableDeclaration', 'FunctionDeclaration'],
        ]);
      }
    }
  },
);
