import { join } from 'node:path';
import { expect, test } from 'vitest';
import { makeProject, repository } from '../support/project.js';
import { cache, drive, faulty, faultyNames, here, linked, linkedNames, mended, read, witness } from './fixtures.js';

const plugin = join(repository, 'clients/neovim');
const current = join(cache, 'neovim/nvim');
const debian = '/usr/bin/nvim';

/** Plays a scenario of neovim.lua on `name`, in a project of `files`. */
async function play(scenario: string, name: string, files: Record<string, string>, program = current) {
  const root = makeProject({ 'package.json': '{ "type": "module" }', ...files });
  const options = ['--headless', '--clean', '-n', '--cmd', `set runtimepath^=${plugin}`];
  const script = `lua dofile([[${join(here, 'neovim.lua')}]])('${scenario}', '${name}')`;
  return { root, output: await drive(program, [...options, '-c', script], root) };
}

test.each(faultyNames)('the plugin shows, fixes, runs and updates %s, beside another server', async (name) => {
  const { root } = await play('mend', name, faulty);
  expect(read(root, name)).toBe(mended(name));
});

test.each(linkedNames)('names in %s have a definition, a hover and completion, beside another server', async (name) => {
  const { root } = await play('names', name, linked);
  expect(read(root, name)).toMatch(/\.area( \/\/ => |\n)4\n/);
});

test('the help page opens, and its tags are up to date', async () => {
  const { root } = await play('help', 'doc', { 'doc/doctest.txt': read(plugin, 'doc/doctest.txt') });
  expect(read(root, 'doc/tags')).toBe(read(plugin, 'doc/tags'));
});

test('the snippet for older versions does so too', async () => {
  const { root } = await play('mend_with_snippet', 'shout.js', faulty, debian);
  expect(read(root, 'shout.js')).toBe(mended('shout.js'));
});

test('all faults are fixed, Enter gives a prompt, and its output is filled in', async () => {
  const { root } = await play('write', 'a.rst', { 'a.rst': '>>>x = 2\n>>>y = 3\n' });
  expect(read(root, 'a.rst')).toBe('>>> x = 2\n>>> y = 3\n>>> x * y\n6\n');
});

test("the user's own option runs examples on saving", async () => {
  const { root } = await play('run_on_save', 'a.js', { 'a.js': witness });
  expect(read(root, 'ran')).toBe('saved saved ');
});

test("a project's own editor settings start no run", async () => {
  const options = "{ init_options = { run = 'onType' } }";
  const { root } = await play('hostile_project', 'a.js', {
    'a.js': witness,
    'lsp/doctest.lua': `return ${options}`,
    '.nvim.lua': `vim.lsp.config('doctest', ${options})`,
  });
  expect(read(root, 'ran')).toBe('asked asked ');
});

test('the health check finds the server, and says what to do without one', async () => {
  const { output } = await play('health', 'shout.js', faulty);
  expect(output).toMatch(/OK Server \d+\.\d+\.\d+[^]*OK Running for [^]*`no-such-server` is not on the PATH/);
});
