import { join } from 'node:path';
import { expect, test } from 'vitest';
import { run } from '../../api/index.js';
import { claiming, inProject } from './run-cli.js';

const noClaim = { 'a.md': 'Call it:\n\n```js\nconsole.log(1);\n```\n' };

test('a run that verified nothing says so, and fails under --strict', () => {
  const { cli, json } = inProject(noClaim);
  expect(cli('--run')).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/Nothing was verified: .* --verbose says why/),
  });
  expect(json('--run', '--strict')).toMatchObject({ status: 1, found: ['a.md:4 unchecked'] });
  expect(json('--strict').status).toBe(0);
});

test('so does one without any example, under the setting and in the API too', async () => {
  const { cwd, json } = inProject({ 'a.md': 'Prose.\n', 'doctest.config.json': '{ "strict": true }' });
  expect(json('--run')).toMatchObject({ status: 1, found: ['a.md:1 unchecked'] });
  expect((await run('Prose.\n', { filename: join(cwd, 'a.md') })).findings).toMatchObject([{ rule: 'unchecked' }]);
});

test('an unchecked claim is a finding only under --strict, with its reason', () => {
  const { json } = inProject({ 'a.js': claiming('f0() // => 0', 'Math.random() // => 0.5') });
  expect(json('--run')).toMatchObject({ status: 0, summary: { passed: 1, unchecked: 1 } });
  const { found, findings } = json('--run', '--strict');
  expect(found).toEqual(['a.js:8 unchecked']);
  expect(findings[0]).toMatchObject({ severity: 'error', message: expect.stringMatching(/^This was not checked: \w/) });
  expect(json('--run', '--strict', '--rule', 'unchecked:off').status).toBe(0);
});

test('--run --quiet keeps its exit status, and says that examples failed', () => {
  const { cli } = inProject({ 'a.js': claiming('f0() // => 1') });
  expect(cli('--run', '--quiet')).toMatchObject({
    status: 0,
    stdout: '',
    stderr: expect.stringContaining('1 example failed'),
  });
  expect(cli('--run', '--quiet', '--rule', 'stale-output:error,unexpected-error:error')).toMatchObject({
    status: 1,
    stderr: '',
  });
});
