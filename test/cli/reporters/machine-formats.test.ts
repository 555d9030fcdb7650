import { createRequire } from 'node:module';
import { dirname } from 'node:path';
import { Ajv } from 'ajv';
import { SaxesParser } from 'saxes';
import { describe, expect, test } from 'vitest';
import { claiming, faulty, inProject, mended } from '../run-cli.js';

const hostile = '<a b="&"> ]]> 100%0A [x](y) {0} \x1b[2J\x9b\n::error::forged';
const failing = {
  'a.mjs': claiming('1 // => 1', `(() => { throw new Error(${JSON.stringify(hostile)}); })() // => 1`),
};
// eslint-disable-next-line no-control-regex
const controls = /[\0-\t\v-\x1F\x7F-\x9F]/;

test.each(['pretty', 'concise', 'json', 'github', 'sarif', 'junit'])(
  '%s lets no control character through',
  (format) => {
    const { stdout, stderr } = inProject({ ...failing, 'b.rst': '>>>"\x1b[2J\x07"\n' }).cli(
      '--run',
      '--verbose',
      '-f',
      format,
    );
    expect(stdout).toContain('unexpected-error');
    expect(stdout + stderr).not.toMatch(controls);
  },
);

test('json counts columns in UTF-16 units, from 1', () => {
  const { findings } = inProject({ 'sub/a.rst': '\uFEFF>>> "😀"  # doctest: +ELIPSIS\n' }).json();
  expect(findings).toMatchObject([{ file: 'sub/a.rst', line: 1, endLine: 1, endColumn: 30, rule: 'directive' }]);
});

test('concise prints findings alone on the standard output', () => {
  expect(inProject({ 'a.rst': faulty }).cli('-f', 'concise')).toMatchObject({
    stdout: 'a.rst:1:1: error: Missing space after `>>>` [prompt-spacing]\n',
    stderr: expect.stringContaining('1 error'),
  });
});

describe('github', () => {
  test('escapes the file, and counts it from the workspace', () => {
    expect(inProject({ 'a,%.rst': faulty }).cli('-f', 'github').stdout).toBe(
      '::error file=a%2C%25.rst,line=1,endLine=1,col=1,endColumn=4,title=doctest-lint (prompt-spacing)::a,%25.rst:1:1: Missing space after `>>>`\n',
    );
    const env: Record<string, string> = {};
    const { cli, cwd } = inProject({ 'a.rst': faulty }, env);
    env.GITHUB_WORKSPACE = dirname(cwd);
    expect(cli('-f', 'github').stdout).toMatch(/^::error file=doctest-lint-\w+\/a.rst,/);
  });

  test("users' text cannot start a command", () => {
    const { stdout } = inProject(failing).cli('--run', '-f', 'github');
    expect(stdout).toMatch(/^::warning [^\n]*100%250A[^\n]*\n$/);
  });
});

describe('sarif', () => {
  const schema = createRequire(import.meta.url)('@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json');
  // The schema is draft 4, from which Ajv's draft differs here only in these two keys.
  const validate = new Ajv({
    strict: false,
    unicodeRegExp: false,
    formats: { uri: URL.canParse, 'uri-reference': /^[\w\-.~%!$&'()*+,;=:@/]*$/, 'date-time': true },
  }).compile(Object.fromEntries(Object.entries(schema).filter(([key]) => key !== '$schema' && key !== 'id')));

  function sarifOf(files: Record<string, string>, ...args: string[]) {
    const log = JSON.parse(inProject(files).cli('-f', 'sarif', ...args).stdout);
    validate(log);
    expect(validate.errors).toBeNull();
    return log.runs[0];
  }

  test('a result has its rule, place and fix', () => {
    const { results, tool } = sarifOf({ 'a b/é#.rst': faulty });
    expect(tool.driver.rules[results[0].ruleIndex].id).toBe('prompt-spacing');
    expect(results).toMatchObject([
      {
        level: 'error',
        locations: [
          {
            physicalLocation: {
              artifactLocation: { uri: 'a%20b/%C3%A9%23.rst' },
              region: { startLine: 1, endColumn: 4 },
            },
          },
        ],
        fixes: [
          {
            artifactChanges: [
              { replacements: [{ deletedRegion: { startColumn: 4 }, insertedContent: { text: ' ' } }] },
            ],
          },
        ],
      },
    ]);
  });

  test("users' text is neither link nor placeholder", () => {
    expect(sarifOf(failing, '--run').results[0].message.text).toContain('\\[x\\](y) {{0}}');
  });

  test('a clean run and a failed one are valid too', () => {
    expect(sarifOf({ 'a.rst': mended })).toMatchObject({ results: [], invocations: [{ executionSuccessful: true }] });
    expect(sarifOf({}, 'gone.md').invocations).toMatchObject([{ executionSuccessful: false }]);
  });
});

describe('junit', () => {
  function elementsOf(files: Record<string, string>, ...args: string[]) {
    const elements: Record<string, string>[] = [];
    const parser = new SaxesParser();
    parser.on('opentag', ({ name, attributes }) => elements.push({ tag: name, ...attributes }));
    parser.write(inProject(files).cli('-f', 'junit', ...args).stdout).close();
    return elements.slice(1);
  }

  test('a static check has a case for each finding, or one for a clean file', () => {
    expect(elementsOf({ 'a&b.rst': faulty, 'c.rst': mended, 'd.py': '' })).toMatchObject([
      { tag: 'testsuite', name: 'a&b.rst', tests: '1', failures: '1' },
      { tag: 'testcase', name: 'prompt-spacing at 1:1', file: 'a&b.rst', line: '1' },
      { tag: 'failure', message: 'Missing space after `>>>`' },
      { tag: 'testsuite', name: 'c.rst', tests: '1', failures: '0' },
      { tag: 'testcase', name: 'static check' },
    ]);
  });

  test('a run has a case for each example', () => {
    expect(elementsOf(failing, '--run')).toMatchObject([
      { tag: 'testsuite', tests: '2', failures: '1', skipped: '0' },
      { tag: 'testcase', line: '3' },
      { tag: 'testcase', line: '8' },
      { tag: 'failure', type: 'unexpected-error', message: expect.stringContaining('<a b="&"> ]]>') },
    ]);
  });

  test('what could not be checked is an error', () => {
    expect(elementsOf({}, 'gone.md')).toMatchObject([{ errors: '1' }, { tag: 'testcase' }, { tag: 'error' }]);
  });
});
