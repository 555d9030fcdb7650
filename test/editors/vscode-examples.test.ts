import { expect, test } from 'vitest';
import { makeProject } from '../support/project.js';
import { eventually, openInCode } from './code-server.js';
import { linked } from './fixtures.js';

const project = (files: Record<string, string>) => makeProject({ 'package.json': '{ "type": "module" }', ...files });

const shapes = `"""Shapes."""


def area(side):
    """
    >>> side = 6 * 7
    >>> area(0.0)
    0
    """
    return side * side


def twice(side):
    """
    >>> twice(2)
    4
    """
    return 2 * side
`;

test('every way of running gives one set of results, which outlives an edit elsewhere; typing is calm', async () => {
  const code = await openInCode(project({ 'a.py': shapes }), 'a.py', { viewport: { width: 1200, height: 900 } });
  const { keyboard } = code.page;
  const file = (state: string) =>
    code.page.locator('.test-explorer').getByRole('treeitem', { name: new RegExp(`^a\\.py \\(${state}`) });
  const inline = code.editor.locator('.test-error-content-widget');
  await code.command('Testing: Focus on Test Explorer View');
  await code.lens('Run').first().click();
  await code.gutter('failed', 'passed', 'failed', 'none', 'none');
  await code.shows('=> 42');
  await inline.waitFor();

  await code.goTo(15);
  await code.command('Test: Run Test at Cursor');
  await code.lens('1 passed').waitFor();
  await code.gutter('failed', 'passed', 'failed', 'passed', 'passed');
  await file('Failed').waitFor();
  await code.command('Problems: Focus on Problems View');
  await code.picture('results');

  await code.goTo(1);
  await keyboard.type(' ');
  await code.lens('1 passed (outdated)').waitFor();
  await code.problems(/outdated/);
  await code.gutter(...['failed', 'passed', 'failed', 'passed', 'passed'].map((verdict) => `${verdict} outdated`));
  await code.picture('outdated');

  await code.lens('Update').click();
  await code.lens('2 passed').waitFor();
  await code.problems();
  await code.gutter('passed', 'passed', 'passed', 'passed outdated', 'passed outdated');
  await inline.waitFor({ state: 'detached' });
  await file('Passed').waitFor();

  await code.goTo(16);
  await keyboard.press('Enter');
  await keyboard.type('>>> twice(None)');
  await code.gutter('passed outdated', 'passed outdated', 'passed outdated', 'none', 'none', 'none');
  await code.editor.locator('.view-line', { hasText: 'twice(None)' }).getByText('twice').click({ button: 'right' });
  await code.page.getByRole('menuitem', { name: 'Doctest' }).hover();
  await code.page.getByRole('menuitem', { name: 'Fill In Output at Cursor' }).hover();
  await code.picture('menu');
  await keyboard.press('Enter');
  await code.shows('TypeError: unsupported');

  await code.goTo(8);
  await keyboard.press('Enter');
  for (const key of '>>> for p in (10, 50):') {
    await keyboard.type(key, { delay: 100 });
    expect(await code.editor.locator('.squiggly-error').count()).toBe(0);
  }
  await code.problems(/syntax/);
  await code.page.locator('.editor-actions').getByRole('button', { name: 'Run Examples in File' }).click();
  await code.lens('2 passed').waitFor();
});

test("beside TypeScript's server, an example is code, and follows a rename", async () => {
  const page = "```js\nimport { makeBox } from './böx.js';\nmakeBox(1);\nmakeBox(2);\n```\n";
  const code = await openInCode(project({ ...linked, 'page.md': page }), 'use.js');
  const { keyboard } = code.page;
  const colourOf = (line: string, word: string) =>
    code.editor
      .locator('.view-line', { hasText: line })
      .getByText(word)
      .last()
      .evaluate((span) => getComputedStyle(span).color);
  await eventually(async () => {
    expect(await colourOf('side', 'const')).toBe(await colourOf('export', 'const'));
    expect(await colourOf('side', 'const')).not.toBe(await colourOf('first', 'first'));
  });

  await code.lens('Run').waitFor();
  await code.goTo(6);
  // The list closes if the editor is busy with another of its own tasks, so it may take another look.
  await eventually(async () => {
    await code.command('Trigger Suggest');
    await code.page
      .locator('.suggest-widget .monaco-list-row.focused', { hasText: 'area' })
      .waitFor({ timeout: 20_000 });
  });
  await code.picture('completion');
  await keyboard.press('Tab');
  await code.command('Doctest: Fill In Output at Cursor');
  await code.shows('// => 4');

  // In the host's code and in the example, there is one answer: a second would match too, which is an error.
  for (const [line, column] of [
    [8, 22],
    [6, 6],
  ] as const) {
    await code.goTo(line, column);
    await code.command('Show or Focus Hover');
    await code.editor.locator('.monaco-hover:not(.hidden)').getByText('Makes a box.').waitFor();
    await code.picture('hover');
    await keyboard.press('Escape');
  }
  await code.open('page.md');
  await code.goTo(3, 3);
  await keyboard.press('F12');
  await code.shows('export function makeBox');
  await code.goTo(3, 'export function makeBox'.length + 1);
  await keyboard.type('es');
  await code.open('page.md');
  await code.goTo(2, 12);
  await code.quickFix(/to `?makeBoxes`? in all 3 places/);
  await code.shows('makeBoxes(2)');
});
