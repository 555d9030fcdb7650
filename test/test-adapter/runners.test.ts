import { spawnSync } from 'node:child_process';
import { mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { testExamples } from '../../test-adapter/index.js';
import { makeProject, repository } from '../support/project.js';

const comment = (example: string, name: string) => `/** @example ${example} */\nexport const ${name} = () => 1;\n`;

function runUnder(testModule: string, args: string[]) {
  const cwd = makeProject({
    'src/a.mjs':
      comment('good() // => 1', 'good') +
      comment('stale() // => 2', 'stale') +
      comment('shown()', 'shown') +
      comment('broken(] // => 1', 'broken'),
    'src/b.mjs': `${comment('one() // => 1', 'one')}${comment('two() // => 1', 'two')}throw new Error('on load');\n`,
    'docs.test.mjs': `import { test } from '${testModule}';
      import { testExamples } from 'doctest-lint/test';
      testExamples(test, 'src');`,
  });
  mkdirSync(join(cwd, 'node_modules'));
  symlinkSync(repository, join(cwd, 'node_modules/doctest-lint'), 'junction');
  symlinkSync(join(repository, 'node_modules/vitest'), join(cwd, 'node_modules/vitest'), 'junction');
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^(?:VITEST|NODE_TEST)/.test(name)));
  return spawnSync(process.execPath, args, { cwd, env, encoding: 'utf8' });
}

const verdicts = [
  'passed src/a.mjs:1 good',
  'failed src/a.mjs:3 stale',
  'skipped src/a.mjs:5 shown',
  'failed src/a.mjs:7 broken',
  'failed src/b.mjs:1 one',
  'failed src/b.mjs:3 two',
];

test('node --test gets a test for each passage', () => {
  const { stdout, status } = runUnder('node:test', ['--test', '--test-reporter=tap', 'docs.test.mjs']);
  const found = [...stdout.matchAll(/^(not )?ok \d+ - (\S+ \w+)( # SKIP)?/gm)].map(
    ([, not, name, skip]) => `${not ? 'failed' : skip ? 'skipped' : 'passed'} ${name}`,
  );
  expect([status, found]).toEqual([1, verdicts]);
  expect(stdout).toContain('src/a.mjs:3:28: Expected `2`, but got `1` [stale-output]');
});

test.each(['forks', 'threads'])('Vitest with %s gets a test for each passage', (pool) => {
  const args = ['node_modules/vitest/vitest.mjs', 'run', '--reporter=json', `--pool=${pool}`];
  const { stdout, status } = runUnder('vitest', args);
  const results: { status: string; title: string; failureMessages: string[] }[] =
    JSON.parse(stdout).testResults[0].assertionResults;
  expect([status, results.map((each) => `${each.status} ${each.title}`)]).toEqual([1, verdicts]);
  expect(results.at(-1)!.failureMessages[0]).toContain('The module does not load: Error: on load');
});

test.each([
  ['a missing path', {}, 'nowhere', /nowhere/],
  ['no example', { 'a.js': 'let a;' }, '.', /No example was found/],
  ['a bad setting', { 'a.md': '', 'doctest.config.json': '{"timeuot": 1}' }, '.', /timeuot/],
])('%s is an error, not a green run', (_, files, path, message) => {
  expect(() => testExamples(() => {}, join(makeProject(files), path))).toThrow(message);
});
