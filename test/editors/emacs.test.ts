import { cpSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { makeProject, repository } from '../support/project.js';
import { drive, faulty, faultyNames, here, linked, linkedNames, mended, read, witness } from './fixtures.js';

const source = join(repository, 'clients/emacs');

/** Plays a scenario of emacs.el on `name`, in a project of `files`. */
async function play(scenario: string, name: string, files: Record<string, string>) {
  const root = makeProject({ 'package.json': '{ "type": "module" }', ...files });
  const call = `(scenario-${scenario} "${name}")`;
  await drive('emacs', ['--batch', '-L', source, '-l', join(here, 'emacs.el'), '--eval', call], root);
  return root;
}

test.each(faultyNames)("the minor mode shows, fixes, runs and updates %s, beside Eglot's server", async (name) => {
  expect(read(await play('beside-eglot', name, faulty), name)).toBe(mended(name));
});

test.each(linkedNames)("names in %s have a definition, ElDoc and completion, beside Eglot's server", async (name) => {
  expect(read(await play('names', name, linked), name)).toMatch(/\.area( \/\/ => |\n)4\n/);
});

test('the snippet in the manual turns the mode on in every kind of file', async () => {
  const snippet = /\(dolist \(hook[^]*?#'doctest-lint-mode\)\)/.exec(read(repository, 'docs/editors.md'))![0];
  const root = await play('snippet', 'init.el', { 'init.el': snippet });
  expect(read(root, 'missing')).toBe('nil');
});

test("as Eglot's own server it does so too", async () => {
  expect(read(await play('eglot', 'shout.js', faulty), 'shout.js')).toBe(mended('shout.js'));
});

test('and as an add-on of lsp-mode', async () => {
  expect(read(await play('lsp-mode', 'shout.js', faulty), 'shout.js')).toBe(mended('shout.js'));
});

test('all faults are fixed, Enter gives a prompt, and its output is filled in', async () => {
  const root = await play('write', 'a.rst', { 'a.rst': '>>>x = 2\n>>>y = 3\n' });
  expect(read(root, 'a.rst')).toBe('>>> x = 2\n>>> y = 3\n>>> x * y\n6\n');
});

test('flags are completed and explained', async () => {
  const root = await play('flags', 'a.rst', { 'a.rst': '>>> "é😀"  # doctest: +ELL\n' });
  expect(read(root, 'a.rst')).toBe('>>> "é😀"  # doctest: +ELLIPSIS\n');
});

test("the user's own option runs examples on saving", async () => {
  expect(read(await play('run-on-save', 'a.js', { 'a.js': witness }), 'ran')).toBe('saved saved ');
});

test.each(['mode', 'eglot'])("a project's own editor settings start no run (%s)", async (way) => {
  const root = await play(`hostile-project-${way}`, 'a.js', {
    'a.js': witness,
    '.dir-locals.el': `((nil (doctest-lint-auto-run . on-type)
      (doctest-lint-server-command "touch" "ran")
      (eglot-workspace-configuration (:doctest :run "onType") (:run . "onType"))))`,
  });
  expect(read(root, 'ran')).toBe('asked asked ');
});

test('the package compiles without a warning', async () => {
  const folder = makeProject({});
  cpSync(source, folder, { recursive: true });
  const strict = ['--eval', '(setq byte-compile-error-on-warn t)'];
  await drive('emacs', ['--batch', '-L', '.', ...strict, '-f', 'batch-byte-compile', ...readdirSync(source)], folder);
  expect(readdirSync(folder)).toContain('doctest-lint.elc');
});
