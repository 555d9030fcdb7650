import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { flags, parseArguments } from '../../cli/arguments.js';
import manifest from '../../package.json' with { type: 'json' };
import { inProject } from './run-cli.js';

test.each([
  ['--fx', 'Unknown option --fx. Did you mean --fix?'],
  ['--max-warnings 0', 'Unknown option --max-warnings. --help lists the options.'],
  ['--format', '--format needs a value: --format NAME.'],
  ['--config --fix', '--config needs a value: --config FILE.'],
  ['--fix=no', '--fix takes no value.'],
  ['--format jsno', 'Unknown format `jsno`. Did you mean `json`?'],
  ['--jobs 0', '--jobs must be a whole number from 1 up, not `0`.'],
  ['--diff', '--diff shows what --fix or --update would change: add one of them.'],
  ['--list --fix', '--list cannot be combined with --fix.'],
  ['-', 'add --stdin-filename FILE'],
  ['--stdin-filename a.py b.py', 'leave out the paths'],
])('%s is refused', (line, message) => {
  expect(() => parseArguments(line.split(' '))).toThrow(message);
});

test('options may stand anywhere, and `--` ends them', () => {
  expect(parseArguments(['a.py', '--update', '-j2', '--format=json', '--', '--fix'])).toMatchObject({
    paths: ['a.py', '--fix'],
    run: true,
    fix: false,
    jobs: 2,
    format: 'json',
  });
});

test('the help and the manual name every flag', () => {
  const { stdout, status } = inProject({}).cli('--help');
  const manual = readFileSync(new URL('../../docs/cli.md', import.meta.url), 'utf8');
  expect(status).toBe(0);
  for (const name of Object.keys(flags)) {
    expect(stdout).toContain(`--${name} `);
    expect(manual).toContain(`\`--${name}`);
  }
});

test('--version, and the exit status of a bad option', () => {
  const { cli } = inProject({});
  expect(cli('--version')).toEqual({ status: 0, stdout: `${manifest.version}\n`, stderr: '' });
  expect(cli('--fx')).toEqual({ status: 2, stdout: '', stderr: 'error: Unknown option --fx. Did you mean --fix?\n' });
});
