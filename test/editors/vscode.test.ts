import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { makeProject } from '../support/project.js';
import { eventually, openInCode } from './code-server.js';
import { faulty, faultyNames, mended, read, witness } from './fixtures.js';

const project = (files: Record<string, string>) => makeProject({ 'package.json': '{ "type": "module" }', ...files });

/** Opens a file with the Problems view below it. */
async function open(...args: Parameters<typeof openInCode>) {
  const code = await openInCode(...args);
  await code.command('Problems: Focus on Problems View');
  await code.editor.locator('.view-line').first().click();
  return code;
}

test.each(faultyNames)('the extension shows, fixes, runs and updates %s', async (name) => {
  const root = project(faulty);
  const code = await open(root, name);
  const line = faulty[name].split('\n').findIndex((text) => text.includes('>>>')) + 1;
  await code.problems(/ELLIPSIS/);
  await code.editor.locator('.squiggly-error').waitFor();
  await code.goTo(line);
  await code.quickFix(/ELLIPSIS/);
  await code.shows('+ELLIPSIS');
  await code.problems();

  await code.lens('Run').click();
  await code.lens('1 failed').waitFor();
  await code.editor.locator('.squiggly-warning').waitFor();
  await code.lens('Update').click();
  await code.shows('😀!');
  await code.problems();
  await code.save();
  expect(read(root, name)).toBe(mended(name));
});

test("beside TypeScript's server, all faults are fixed, Enter gives a prompt, and output is updated", async () => {
  const text = (examples: string) => `/**\n${examples} */\nexport const n: number = 'one';\n`;
  const root = project({ 'a.ts': text(' * >>>1 + 1\n * 3\n * >>>const x = 2\n') });
  const code = await open(root, 'a.ts');
  await code.problems(/Missing space/, /Missing space/, /not assignable/);
  await code.command('Doctest: Fix All in File');
  await code.problems(/not assignable/);
  await code.goTo(4);
  await code.page.keyboard.press('Enter');
  await code.editor.locator('.view-line', { hasText: /^\s\*\s>>>\s$/ }).waitFor();
  await code.page.keyboard.type('x * x');
  await code.command('Doctest: Fill In Output at Cursor');
  await code.shows('* 4');
  await code.command('Doctest: Update Output in File');
  await code.shows('* 2');
  await code.save();
  expect(read(root, 'a.ts')).toBe(text(' * >>> 1 + 1\n * 2\n * >>> const x = 2\n * >>> x * x\n * 4\n'));
});

test('the Testing view runs files that are not open, and the settings file has its schema', async () => {
  const root = project({
    'doctest.config.json': '{}',
    'other/doctest.config.json': '{ "timout": 5 }',
    'a.js': '/**\n * >>> 1 + 1\n * 3\n */\n',
    'docs/b.rst': '>>> 2 + 2\n4\n',
  });
  const code = await open(root, 'other/doctest.config.json');
  await code.problems(/^Property timout is not allowed/);
  await code.command('Testing: Focus on Test Explorer View');
  const row = (label: RegExp) => code.page.locator('.test-explorer').getByRole('treeitem', { name: label });
  await row(/^docs\/b\.rst/).waitFor();
  await row(/^a\.js/).waitFor();
  await code.command('Test: Run All Tests');
  await row(/^docs\/b\.rst \(Passed\)/).waitFor();
  await row(/^a\.js \(Failed\)/).waitFor();

  await code.open('a.js');
  await code.lens('Update').waitFor();
  await code.command('Problems: Focus on Problems View');
  await code.editor.locator('.squiggly-warning').waitFor();
  await code.goTo(3);
  await code.quickFix(/Update the expected output/);
  await row(/^a\.js \(Passed\)/).waitFor();
});

type Code = Awaited<ReturnType<typeof open>>;

/** Changes the witness's word, and saves. */
async function saveAs(code: Code, word: string) {
  await code.goTo(3, witness.split('\n')[2]!.indexOf('opened') + 1);
  await code.page.keyboard.press('Control+Delete');
  await code.page.keyboard.insertText(word);
  await code.save();
}

/** Longer than the server waits before it runs, and an unasked run would then be ahead of the one asked for. */
const pause = (code: Code) => code.page.waitForTimeout(5000);

test("a project's own editor settings start no run", async () => {
  const settings = {
    'doctest.run': 'onType',
    'doctest.nodePath': '/bin/false',
    '[javascript]': { 'doctest.run': 'onType' },
    'editor.codeActionsOnSave': { source: 'always', 'source.fixAll': 'always', quickfix: 'always' },
  };
  const root = project({ 'a.js': witness, '.vscode/settings.json': JSON.stringify(settings) });
  const code = await open(root, 'a.js');
  await code.lens('Run').waitFor();
  await saveAs(code, 'saved');
  await pause(code);
  await saveAs(code, 'asked');
  await code.command('Doctest: Run Examples at Cursor');
  await code.lens('Update').waitFor();
  expect(read(root, 'ran')).toBe('asked asked ');
});

test("the user's own setting runs examples on saving, but only once the workspace is trusted", async () => {
  const root = project({ 'a.js': `${witness}// >>>1\n` });
  const code = await open(root, 'a.js', { trusted: false, settings: { 'doctest.run': 'onSave' } });
  await code.problems(/Missing space/);
  await saveAs(code, 'untrusted');
  await code.lens('Run').first().click();
  await code.page.locator('.notifications-toasts').getByText('do not run in an untrusted workspace').waitFor();
  await pause(code);
  expect(existsSync(join(root, 'ran'))).toBe(false);

  await code.command('Workspaces: Manage Workspace Trust');
  await code.page
    .locator('.workspace-trust-editor')
    .getByRole('button', { name: /^Trust/ })
    .first()
    .click();
  await code.page.getByText('You trust this folder').waitFor();
  await code.page.locator('.tab', { hasText: 'a.js' }).click();
  // The server restarts, and a save before that is lost.
  await eventually(async () => {
    await saveAs(code, 'trusted');
    await code.lens('Update').waitFor({ timeout: 15_000 });
  });
  expect(read(root, 'ran')).toMatch(/^(trusted )+$/);
});
