import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { afterAll, expect } from 'vitest';
import { readTraceback, terminated } from '../../../core/compare/python.js';
import { projectFrom } from '../../../core/project/loader.js';
import { analyse, createRunner, indexLines, lint, updateDocument, type Prompt } from '../../../core/index.js';
import { property } from '../../support/property.js';
import { doctestFlags, useOracle } from './oracle.js';

const { ask, interpreter } = useOracle();
const root = mkdtempSync(join(tmpdir(), 'doctest-lint-'));
// The oracle is handed a docstring as it is written, and Python dedents one only since 3.13.
writeFileSync(join(root, 'pyproject.toml'), 'requires-python = ">=3.9"\n');
const runner = createRunner({ jobs: 1 });
afterAll(async () => {
  await runner.close();
  rmSync(root, { recursive: true, force: true });
});

function open(name: string, text: string, flags: string[] = []) {
  const path = join(root, name);
  const settings = { flags, python: { interpreter: interpreter(), runner: 'doctest' } };
  return analyse({ path, text }, projectFrom(settings, root, path));
}

const directive = fc
  .array(fc.tuple(fc.constantFrom('+', '+', '-'), fc.constantFrom(...doctestFlags)), { maxLength: 3 })
  .map((flags) => (flags.length > 0 ? `  # doctest: ${flags.map((flag) => flag.join('')).join(', ')}` : ''));
const header = 'Traceback (most recent call last):';

interface Parsed {
  line: number;
  source: string;
  want: string;
  message: string | null;
  flags: Record<string, boolean>;
  compiles: boolean;
}

const statements = [
  ['x'],
  ['f(1)'],
  ['x = [1,', '  2]'],
  ['if x:', '    y', ''],
  ['"# doctest: +SKIP"'],
  ['# a note'],
  [''],
  ['f('],
  ['a', 'b'],
];
const outputs = [
  '1',
  'a b ',
  '  in',
  '<BLANKLINE>',
  '...',
  'a\tb',
  'é😀',
  header,
  `${header} `,
  '  ...',
  'KeyError: 1',
  'More prose.',
  '>> x',
  '',
  '  ',
];
const example = fc
  .tuple(fc.constantFrom(...statements), directive, fc.array(fc.constantFrom(...outputs), { maxLength: 4 }))
  .map(([code, flags, output]) => [
    ...code.map((line, at) => (at === 0 ? `>>> ${line}${flags}` : `... ${line}`).trimEnd()),
    ...output,
  ]);
const slips: ((line: string) => string)[] = [
  (line) => ` ${line}`,
  (line) => line.replace(/^\s/, ''),
  (line) => line.replace(/(>>>|\.\.\.) /, '$1'),
  (line) => line.replace(/(>>>|\.\.\.) /, '$1\t'),
  (line) => line.replace(': +', ':'),
  (line) => line.replace(', ', ' '),
  (line) => line.replace('doctest: ', 'doctest:'),
  (line) => line.replace('_', ''),
];
const pages = fc
  .tuple(
    fc.array(fc.tuple(fc.constantFrom('', '', '    ', '\t'), example), { minLength: 1, maxLength: 4 }),
    fc.option(fc.tuple(fc.nat(), fc.nat(slips.length - 1)), { freq: 2 }),
  )
  .map(([examples, slip]) => {
    const lines = examples.flatMap(([margin, own]) => own.map((line) => margin + line));
    return `${lines.map((line, at) => (slip && at === slip[0] % lines.length ? slips[slip[1]]!(line) : line)).join('\n')}\n`;
  });

property(
  'the parser reads what doctest reads, and finds a fault where it does',
  fc.tuple(pages, fc.boolean()),
  async ([page, inModule]) => {
    const theirs = await ask<Parsed[] | null>('parse', page);
    const analysis = inModule ? open('m.py', `r"""${page}"""\n`) : open('a.txt', page);
    const errors = lint(analysis).filter(({ severity }) => severity === 'error');
    if (!theirs || theirs.some(({ compiles, flags }) => !compiles && !flags.SKIP))
      return void expect(errors).not.toEqual([]);
    // Where doctest sees output or prose, we may see a mistyped prompt.
    if (errors.some(({ rule }) => rule === 'prompt-spacing') && /^\s*>> /m.test(page)) return;
    // Skipped code that does not parse has no one reading.
    if (theirs.some(({ compiles }) => !compiles)) return;
    expect(errors).toEqual([]);
    const lines = indexLines(analysis.text);
    const ours = analysis.passages
      .flatMap(({ examples }) => examples as Prompt[])
      .map(({ span, source, want, flags }) => ({
        line: lines.positionAt(span.start).line,
        source: terminated(source.text),
        want: terminated(want.text),
        message: readTraceback(terminated(want.text))?.message ?? null,
        flags,
        compiles: true,
      }));
    expect(ours).toEqual(theirs);
  },
  2000,
);

const pieces = ['a', 'b', ' ', '  ', '\n', '\n\n', '...', '1', 'é', ': ', '.'];
const awkward = [
  ...pieces,
  '\\',
  '\\n',
  '"',
  '"""',
  "'''",
  '\t',
  '\r',
  '\0',
  '\f',
  '\x1b',
  '>>> ',
  '<BLANKLINE>',
  '😀',
  '\u2028',
  '\x85',
  header,
];
const textOf = (parts: string[]) => fc.array(fc.constantFrom(...parts), { maxLength: 5 }).map((each) => each.join(''));
/** Code for a string that holds no character which a docstring would have to escape. */
const spell = (text: string) => `"".join(map(chr, [${[...text].map((each) => each.codePointAt(0)).join(', ')}]))`;
const written = (text: string) =>
  text.split('\n').map((line) => (line.trim() === '' ? '<BLANKLINE>' : line.replace(/^( *)\.\.\./, '$1a...')));

const actions = (parts: string[]) =>
  fc.oneof(
    textOf(parts).map((text) => ({ code: `print(${spell(text)})`, shows: text })),
    textOf(parts).map((text) => ({ code: `print(${spell(text)}, end="")`, shows: text })),
    textOf(parts).map((text) => ({
      code: `raise ValueError(${spell(text)})`,
      shows: `${header}\n  File\nValueError: ${text}`,
    })),
    fc.constantFrom(
      { code: 'True', shows: '1' },
      { code: 'x = 1', shows: '' },
      { code: 'x', shows: '1' },
      { code: 'print(1); 1 // 0', shows: `${header}\nbuiltins.ZeroDivisionError: other` },
      { code: 'eval("1 +")', shows: `${header}\nSyntaxError: invalid syntax` },
      { code: 'raise SystemExit', shows: `${header}\nSystemExit` },
    ),
  );
const changes: ((text: string) => string)[] = [
  (text) => text,
  (text) => text,
  (text) => text.replace(/ +/, '   '),
  (text) => text.replace(/(?<=\S).$/, '...'),
  (text) => text.replace('ValueError', 'KeyError'),
  (text) => `${text}b`,
  () => '',
];
const runnable = fc
  .array(fc.tuple(actions(pieces), directive, fc.nat(changes.length - 1)), { minLength: 1, maxLength: 8 })
  .map((examples) =>
    examples.flatMap(([{ code, shows }, flags, change]) => {
      const want = changes[change]!(shows);
      return [`>>> ${code}${flags}`, ...(want === '' ? [] : written(want))];
    }),
  );

property(
  'a run gives the verdicts of doctest, under every flag',
  fc.tuple(
    runnable,
    fc.subarray(
      doctestFlags.filter((flag) => flag !== 'SKIP'),
      { maxLength: 3 },
    ),
  ),
  async ([lines, flags]) => {
    const page = `${lines.join('\n')}\n`;
    const analysis = open('a.txt', page, flags);
    const results = await runner.run(analysis);
    // That flag changes no verdict, and would keep doctest from telling them.
    const loud = (text: string) => text.replaceAll('REPORT_ONLY_FIRST_FAILURE', 'REPORT_UDIFF');
    const theirs = await ask<string[]>('run', loud(page), false, flags.map(loud));
    const rules = { mismatch: 'stale-output', error: 'unexpected-error' };
    const ours = results.map(({ verdict, failure }) =>
      failure ? rules[failure.kind] : verdict === 'failed' ? expect.stringMatching(/^stale|^unexpected/) : verdict,
    );
    expect(theirs).toEqual(ours);
  },
  150,
);

const hosts = [
  (lines: string[]) => ['a.txt', `${lines.join('\n')}\n`],
  (lines: string[]) => ['m.py', `"""\n${lines.map((line) => `    ${line}\n`).join('')}    """\n`],
  (lines: string[]) => ['m.py', `r"""Text.\n\n${lines.join('\n')}"""\n`],
  (lines: string[]) => ['m.py', `'''\r\n${lines.map((line) => `\t${line}\r\n`).join('')}'''\r\n`],
];

property(
  'after an update, doctest passes every example that was rewritten',
  fc.tuple(
    fc.array(fc.tuple(fc.oneof(actions(pieces), actions(awkward)), fc.boolean()), { minLength: 1, maxLength: 6 }),
    fc.nat(hosts.length - 1),
  ),
  async ([examples, host]) => {
    const lines = examples.flatMap(([{ code, shows }, hasOutput]) => [
      `>>> ${code}`,
      ...(shows.startsWith(header) && !code.startsWith('print("') ? [header, 'OldError'] : hasOutput ? ['old'] : []),
    ]);
    const [name, before] = hosts[host]!(lines) as [string, string];
    const analysis = open(name, before);
    const { text: after, updated } = await updateDocument(runner, analysis, await runner.run(analysis));
    const passes = async (text: string) =>
      (await ask<string[]>('run', text, name === 'm.py', [])).map((verdict) => verdict === 'passed');
    const [passedBefore, passedAfter] = [await passes(before), await passes(after)];
    expect(passedAfter.filter(Boolean)).toHaveLength(passedBefore.filter(Boolean).length + updated);
    // Plain output can always be written, unless it starts as a continuation does.
    const mustPass = examples.map(([{ code, shows }]) => /^print\("/.test(code) && /^[ab][ab1 \n]*$/.test(shows));
    expect(passedAfter).toEqual(passedAfter.map((passed, at) => passed || mustPass[at] || passedBefore[at]));
  },
  100,
);
