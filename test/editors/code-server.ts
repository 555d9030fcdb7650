import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { chromium, type Locator } from 'playwright-core';
import { expect, onTestFinished, vi } from 'vitest';
import { makeProject, repository } from '../support/project.js';
import { cache } from './fixtures.js';

const entry = join(cache, 'code-server/node_modules/code-server/out/node/entry.js');
const vsix = join(repository, `clients/vscode/dist/doctest-lint-${process.platform}-${process.arch}.vsix`);

/** The limit is only there to end a test that has failed. */
const timeout = 120_000;
export const eventually = <T>(check: () => T | Promise<T>) => vi.waitFor(check, { timeout, interval: 100 });

const calmSettings = {
  'workbench.startupEditor': 'none',
  'workbench.tips.enabled': false,
  'security.workspace.trust.startupPrompt': 'never',
  'files.autoSave': 'off',
  'editor.minimap.enabled': false,
  'editor.quickSuggestions': { other: false },
  'extensions.ignoreRecommendations': true,
  'typescript.disableAutomaticTypeAcquisition': true,
  'npm.fetchOnlinePackageInfo': false,
  'json.schemaDownload.enable': false,
  'git.enabled': false,
  'chat.commandCenter.enabled': false,
};

interface Options {
  /** The user's own. */
  settings?: object;
  trusted?: boolean;
  viewport?: { width: number; height: number };
}

/** Installs the packed extension for a new user, and starts VS Code's server. Resolves to its address. */
async function startCodeServer({ settings, trusted = true }: Options) {
  const home = makeProject({});
  mkdirSync(join(home, 'data/User'), { recursive: true });
  // In a remote window, settings of the scope `machine` are those of the remote machine.
  mkdirSync(join(home, 'data/Machine'));
  writeFileSync(join(home, 'data/User/settings.json'), JSON.stringify({ ...calmSettings, ...settings }));
  writeFileSync(join(home, 'data/Machine/settings.json'), JSON.stringify(settings ?? {}));
  const env = { HOME: home, PATH: process.env.PATH, LANG: 'C.UTF-8', EXTENSIONS_GALLERY: '{}' };
  const program = [entry, '--user-data-dir', join(home, 'data'), '--extensions-dir', join(home, 'extensions')];
  execFileSync(process.execPath, [...program, '--install-extension', vsix], { env });

  const flags = ['--bind-addr=127.0.0.1:0', '--auth=none', '--disable-telemetry', '--disable-update-check'];
  flags.push('--disable-proxy', ...(trusted ? ['--disable-workspace-trust'] : []));
  const child = spawn(process.execPath, [...program, ...flags], { env, detached: true });
  const closed = once(child, 'exit');
  onTestFinished(async () => {
    process.kill(-child.pid!, 'SIGKILL');
    await closed;
  });
  let output = '';
  for (const stream of [child.stdout, child.stderr]) stream.setEncoding('utf8').on('data', (part) => (output += part));
  return eventually(() => /listening on (http:\S+)/.exec(output)?.[1] ?? expect.unreachable(output));
}

/** Opens the folder `root` and its file `name` in VS Code, and gives the means to act as its user. */
export async function openInCode(root: string, name: string, options: Options = {}) {
  const address = await startCodeServer(options);
  const browser = await chromium.launch({ executablePath: '/usr/bin/chromium', args: ['--disable-gpu'] });
  const { viewport = { width: 1280, height: 800 } } = options;
  const page = await browser.newPage({
    viewport,
    deviceScaleFactor: options.viewport ? 2 : 1,
    serviceWorkers: 'block',
  });
  onTestFinished(async ({ task }) => {
    const picture = join(repository, `.cache/failed-${task.id}.png`);
    if (task.result?.state === 'fail') await page.screenshot({ path: picture }).then(() => console.log(picture));
    await browser.close();
  });
  page.setDefaultTimeout(timeout);
  const payload = JSON.stringify([['openFile', `vscode-remote://${new URL(address).host}${join(root, name)}`]]);
  await page.goto(`${address}?${new URLSearchParams({ folder: root, payload })}`);

  const { keyboard } = page;
  const editor = page.locator('.editor-instance > .monaco-editor');
  await editor.locator('.view-line').first().click();

  const texts = async (locator: Locator) =>
    (await locator.allInnerTexts()).map((text) => text.replace(/\s+/g, ' ').trim());

  async function quickInput(text: string) {
    await keyboard.press('F1');
    await page.locator('.quick-input-widget input[type=text]').fill(text);
  }

  /** Picks a command from the palette. It lists what was known when it opened, so it may take another look. */
  const command = (title: string) =>
    eventually(async () => {
      await quickInput(`>${title}`);
      const row = page.locator('.quick-input-list .label-name').getByText(title, { exact: true });
      await row
        .first()
        .click({ timeout: 10_000 })
        .catch(async (error) => {
          await keyboard.press('Escape');
          throw error;
        });
    });

  return {
    page,
    editor,
    texts,
    command,
    async goTo(line: number, column = 999) {
      await quickInput(`:${line}:${column}`);
      await page.locator('.quick-input-list').getByText(`Go to line ${line}`).waitFor();
      await keyboard.press('Enter');
    },
    async open(file: string) {
      await quickInput(file);
      await page.locator('.quick-input-list .label-name').getByText(file, { exact: true }).first().click();
      await page.locator('.tab.active', { hasText: file }).waitFor();
    },
    /** Waits until the editor shows `text`. */
    shows: (text: string) => editor.locator('.view-line', { hasText: text }).first().waitFor(),
    lens: (title: string) => editor.locator('.codelens-decoration a').getByText(title, { exact: true }),
    /** Waits until the Problems view lists exactly these. */
    problems: (...patterns: RegExp[]) =>
      eventually(async () =>
        expect(await texts(page.locator('.markers-panel .marker-message-details-container'))).toEqual(
          patterns.map((pattern) => expect.stringMatching(pattern)),
        ),
      ),
    /** Takes the first choice of Quick Fix, whose menu may need another look too. */
    quickFix: (title: RegExp) =>
      eventually(async () => {
        await keyboard.press('Escape');
        await keyboard.press('Control+.');
        const first = page.locator('.action-widget .monaco-list-row.focused', { hasText: title });
        await first.waitFor({ timeout: 10_000 });
        await keyboard.press('Enter');
      }),
    /** Waits until the gutter has these verdicts, from the top down. */
    gutter: (...verdicts: string[]) =>
      eventually(async () => {
        const icons = await editor
          .locator('.testing-run-glyph')
          .evaluateAll((glyphs) =>
            glyphs
              .sort((a, b) => a.getBoundingClientRect().top - b.getBoundingClientRect().top)
              .map(
                ({ className }) =>
                  (/testing-(passed|failed)-icon/.exec(className)?.[1] ?? 'none') +
                  (className.includes('retired') ? ' outdated' : ''),
              ),
          );
        expect(icons).toEqual(verdicts);
      }),
    /** Leaves a picture in `.cache`, for a person to look at. */
    picture: (name: string) => page.screenshot({ path: join(repository, `.cache/vscode-${name}.png`) }),
    /**
     * With code actions on save, VS Code drops a save in silence if their providers change meanwhile, as they do while
     * TypeScript's extension starts. So it may take another press.
     */
    save: () =>
      eventually(async () => {
        await keyboard.press('Control+s');
        await page.locator('.tab.active:not(.dirty)').waitFor({ timeout: 10_000 });
      }),
  };
}
