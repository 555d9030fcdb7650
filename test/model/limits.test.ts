import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { cliPath, makeProject } from '../support/project.js';

/** Lints one file in a process with a small heap. The time limit only ends a hang. */
function lintCapped(name: string, text: string) {
  const args = ['--max-old-space-size=256', cliPath, '--format', 'json', name];
  const options = { cwd: makeProject({ [name]: text }), encoding: 'utf8', timeout: 55_000, maxBuffer: 1e9 } as const;
  const { status, stdout, stderr } = spawnSync(process.execPath, args, options);
  return { status, stderr, findings: stdout ? JSON.parse(stdout).findings : undefined };
}

const many = (text: string) => text.repeat(100_000);
const hosts = {
  'a.py': (code: string) => `"""\n>>> ${code}\n"""\n`,
  'a.js': (code: string) => `/**\n * >>> ${code}\n */\n`,
  'a.ts': (code: string) => `/**\n * @example\n * const a = ${code}\n */\n`,
  'a.md': (code: string) => `\`\`\`ts\n> ${code}\n\`\`\`\n`,
};

test.each(Object.entries(hosts))('100,000 open brackets in %s are one finding', (name, host) => {
  expect(lintCapped(name, host(many('([{')))).toMatchObject({
    status: 1,
    findings: [{ rule: 'syntax', message: expect.stringContaining('More than 200 brackets') }],
  });
});

test.each([
  ['signs', `${many('- ')}1`],
  ['a sum', `${many('a + ')}1`],
  ['calls', `f${many('()')}`],
  ['functions', `${many('a => ')}1`],
  ['conditions', `${many('a ? 1 : ')}1`],
  ['types', `a as ${many('A<')}`],
  ['elements', many('<a>')],
  ['templates', many('`${')],
  ['brackets that strings seem to close', many('[ "]", ')],
  ['brackets that patterns seem to close', many('( /\\)/, ')],
  ['strings with commas', many('"," ** ')],
  ['brackets that comments seem to close', many('( /*)*\\/ ')],
])('a chain of 100,000 %s does not take the process down', (_name, code) => {
  for (const name of ['a.py', 'a.md'] as const) {
    const { status, stderr } = lintCapped(name, hosts[name](code.replaceAll('\\/', '/')));
    expect([[0, 1].includes(status!), stderr], name).toEqual([true, '']);
  }
});

test('a host file that is too deep for the parser is still checked', () => {
  expect(lintCapped('a.js', `x = ${many('[')}\n/** >>>f() */\n`).findings).toMatchObject([{ rule: 'prompt-spacing' }]);
});

test('Markdown containers without end', () => {
  expect(lintCapped('a.md', `${many('> ')}\`\`\`js\n\n${many('- ')}\n`).status).toBe(0);
  const { status, stderr } = lintCapped('a.md', ':::{note}\n'.repeat(50));
  expect([status, stderr]).toEqual([2, expect.stringContaining('More than 20 directives')]);
});

test.each([
  ['a.py', `"""\n${'>>>f()\n'.repeat(20_000)}"""\n`],
  ['a.js', '/**\n * @example\n * const a = f(1 2)\n */\n'.repeat(20_000)],
  ['a.md', '```pycon\n>>> f(,)\n```\n'.repeat(20_000)],
])('20,000 findings in %s', (name, text) => {
  expect(lintCapped(name, text).findings).toHaveLength(20_000);
});

test('a file with more examples than memory can hold is refused', () => {
  const { status, stderr } = lintCapped('a.rst', '>>> 1\n1\n'.repeat(2_000_000));
  expect([status, stderr]).toEqual([2, expect.stringContaining('More than 100000 prompts')]);
});
