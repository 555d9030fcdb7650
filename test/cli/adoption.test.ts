import { expect, test } from 'vitest';
import { ruleIds } from '../../core/index.js';
import { faulty, inProject } from './run-cli.js';

const many = { 'a.rst': `${faulty}\n`.repeat(4), 'b.rst': `${faulty}\n>>> 1  # doctest: +ELIPSIS\n1\n` };

test('a finding that recurs is folded into samples, a count and the way to silence it', () => {
  const { cli } = inProject(many);
  const { stdout } = cli();
  expect(stdout.match(/--> \S+/g)).toEqual(['--> a.rst:1:1', '--> a.rst:4:1', '--> a.rst:7:1', '--> b.rst:4:19']);
  expect(stdout).toContain('5 in all: the 3 above, and 2 more in 2 files.');
  expect(stdout).toContain('"rules": { "prompt-spacing": "off" }');
  expect(stdout).toContain('6 errors');
  expect(cli('--verbose').stdout.match(/--> /g)).toHaveLength(6);
});

test('--statistics counts the findings of each rule', () => {
  const { cli, json } = inProject(many);
  const { status, stdout } = cli('--statistics');
  expect(status).toBe(1);
  expect(stdout).toMatch(/^5 {2}prompt-spacing .*\(5 fixable\)\n1 {2}directive .*\nChecked 6 examples/);
  expect(json('--statistics').statistics[0]).toEqual({ rule: 'prompt-spacing', count: 5, fixable: 5 });
});

test('--rule holds on top of the settings, and may be repeated', () => {
  const { json } = inProject({ ...many, 'doctest.config.json': '{ "rules": { "directive": "off" } }' });
  const { findings } = json('--rule', 'prompt-spacing:off', '--rule=doctest/directive:warn');
  expect(findings).toMatchObject([{ rule: 'directive', severity: 'warn' }]);
});

test('--help names every rule and the settings file, and --explain prints a page', () => {
  const { cli } = inProject({});
  const { stdout } = cli('--help');
  for (const word of [...ruleIds, 'doctest.config.json']) expect(stdout).toContain(word);
  expect(cli('--explain', 'indentation')).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/^# indentation\n/),
  });
});

test.each([
  ['check .', 'Did you mean `doctest-lint .`?'],
  ['run docs', 'Did you mean `doctest-lint --run docs`?'],
  ['--rule sintax:off', 'Did you mean `syntax`?'],
  ['--rule syntax', '--rule syntax:error'],
  ['--explain ../cli', 'The rules are: '],
  ['--statistics -f sarif', 'text or JSON'],
  ['--write-baseline a.rst:1', 'whole files'],
])('`%s` gets a hint', (args, hint) => {
  expect(inProject(many).cli(...args.split(' '))).toMatchObject({ status: 2, stderr: expect.stringContaining(hint) });
});

test('a folder named like a verb is checked', () => {
  expect(inProject({ 'check/a.rst': faulty }).json('check').found).toEqual(['check/a.rst:1 prompt-spacing']);
});
