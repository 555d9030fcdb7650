import { join } from 'node:path';
import { expect, test } from 'vitest';
import { makeProject, repository } from '../support/project.js';
import { openInCode } from './code-server.js';

const source = `/**
 * Turns a title into the last part of a URL.
 *
 * @example
 * const title = ['Hello', 'World'].join(', ');
 * slugify(title); // => 'hello-world'
 * slugify('Crème brûlée'); // => 'crème-brûlée'
 */
export function slugify(title: string): string {
  const plain = title.normalize('NFD').replace(/\\p{M}/gu, '');
  return plain.toLowerCase().replace(/\\W+/g, '-');
}

/**
 * @example
 * import { splitWord } from 'slugs';
 * splitWord('one two'); // => ['one', 'two']
 */
export const splitWords = (text: string) => text.split(' ');
`;

test('the picture in the docs can be taken', async () => {
  const root = join(
    makeProject({
      'slugs/slugify.ts': source,
      'slugs/package.json': '{ "name": "slugs", "type": "module", "exports": "./slugify.ts" }',
    }),
    'slugs',
  );
  const settings = {
    'workbench.colorTheme': 'Default Dark Modern',
    'workbench.activityBar.location': 'hidden',
    'workbench.layoutControl.enabled': false,
    'breadcrumbs.enabled': false,
    'editor.scrollBeyondLastLine': false,
    'editor.fontSize': 15,
    'editor.lightbulb.enabled': 'off',
  };
  const code = await openInCode(root, 'slugify.ts', { settings, viewport: { width: 900, height: 700 } });
  await code.command('View: Toggle Primary Side Bar Visibility');
  await code.command('Problems: Focus on Problems View');
  const panel = (await code.page.locator('.part.panel').boundingBox())!;
  await code.page.mouse.move(panel.width / 2, panel.y);
  await code.page.mouse.down();
  await code.page.mouse.move(panel.width / 2, panel.y + panel.height - 120, { steps: 4 });
  await code.page.mouse.up();
  await code.lens('Run').first().click();
  await code.lens('Update').waitFor();
  await code.problems(/creme-brulee.*stale-output/, /splitWords.*unknown-api/);
  // On a busy machine VS Code gives up on the first line that it colours.
  await code.goTo(13);
  await code.command('Developer: Force Retokenize');
  await code.editor.locator('.view-line .mtki', { hasText: 'hello-world' }).waitFor();
  await code.page.mouse.move(0, 0);
  await code.page.screenshot({ path: join(repository, '.cache/vscode.png') });
  expect(await code.lens('1 failed, 1 passed').isVisible()).toBe(true);
});
