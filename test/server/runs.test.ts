import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { CancellationTokenSource } from 'vscode-languageserver';
import type { PassageOutline, RunReport } from '../../server/protocol.js';
import { eventually, startServer, uriOf } from '../support/lsp-client.js';
import { makeProject } from '../support/project.js';
import { lensTitles, openProject, rulesOf, stale, untilRules } from './fixtures.js';

/** Appends its word to the file `ran`: twice for each run, since a stale output is confirmed in a second process. */
const witness = (word: string) => `import { appendFileSync } from 'node:fs';
/**
 * >>> appendFileSync(new URL('ran', import.meta.url), '${word} ')
 * >>> 1 + 1
 * 3
 */
export {};
`;
const ran = (root: string) => readFileSync(join(root, 'ran'), 'utf8');

/** Writes its process id to the file `pid`, and never ends. */
const hanging = {
  'a.mjs': `import { writeFileSync } from 'node:fs';
/**
 * >>> writeFileSync(new URL('pid', import.meta.url), String(process.pid))
 * >>> while (true);
 */
export {};
`,
  'a.py': `"""
>>> import os, pathlib
>>> _ = pathlib.Path(__file__).with_name("pid").write_text(str(os.getpid()))
>>> while True: pass
"""
`,
};

async function startHanging(name: keyof typeof hanging = 'a.mjs') {
  const { root, server, document } = await openProject(
    { [name]: hanging[name], 'doctest.config.json': '{ "timeout": 600000 }' },
    { capabilities: { window: { workDoneProgress: true } } },
  );
  const source = new CancellationTokenSource();
  const params = { command: 'doctest.run', arguments: [document.uri] };
  const answer = server.connection.sendRequest('workspace/executeCommand', params, source.token).catch(() => 'lost');
  const pid = await eventually(() => Number(/\d+/.exec(readFileSync(join(root, 'pid'), 'utf8'))![0]));
  return { server, document, source, answer, pid };
}

function isAlive(pid: number) {
  try {
    process.kill(pid, 0);
    // In a container, nothing may be there to reap an orphan.
    return !existsSync('/proc') || !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, 'utf8'));
  } catch {
    return false;
  }
}

test('the lens runs one passage, shows its verdict, and updates it', async () => {
  const { document } = await openProject({ 'a.mjs': stale });
  expect(await lensTitles(document)).toEqual(['Run', 'Run']);
  const [first, second] = await document.codeLenses();
  await document.apply(second!);
  expect(await lensTitles(document)).toEqual(['Run', 'Run', '1 passed']);
  await document.apply(first!);
  expect(await lensTitles(document)).toEqual(['Run', '1 failed', 'Update', 'Run', '1 passed']);
  expect(await untilRules(document, ['stale-output'])).toMatchObject([
    { severity: 2, range: document.rangeOf('4'), data: { expected: '4', actual: '3' } },
  ]);

  await document.apply((await document.codeLenses())[2]!);
  expect(document.text).toBe(stale.replace('4', '3'));
  expect(await document.diagnostics()).toEqual([]);
  expect(await lensTitles(document)).toEqual(['Run', '1 passed', 'Run', '1 passed (outdated)']);
});

test('a run takes the unsaved text', async () => {
  const { server, document } = await openProject({ 'a.mjs': stale });
  await document.replace('2 * x', '3 * x');
  const report = await server.execute<RunReport>('doctest.run', document.uri);
  expect(report).toMatchObject({ message: '2 failed', examples: [{ actual: '3' }, { actual: '6' }] });
  await untilRules(document, ['stale-output', 'stale-output']);
});

test('the run that tries an update can be cancelled too', async () => {
  const { root, server, document } = await openProject({
    'a.mjs': `import { existsSync, writeFileSync } from 'node:fs';
const mark = (name) => new URL(name, import.meta.url);
/**
 * >>> if (existsSync(mark('once'))) { writeFileSync(mark('twice'), ''); while (true); }
 * >>> writeFileSync(mark('once'), '')
 * >>> 1 + 1
 * 3
 */
export {};
`,
    'doctest.config.json': '{ "timeout": 600000 }',
  });
  const answer = server.execute('doctest.update', document.uri);
  await eventually(() => expect(existsSync(join(root, 'twice'))).toBe(true));
  expect(await lensTitles(document)).toEqual(['Running… (cancel)']);
  await server.execute('doctest.cancel', document.uri);
  expect(await answer).toBeNull();
  expect(server.received('workspace/applyEdit')).toEqual([]);
});

test('output of several lines is shown whole in the diagnostic', async () => {
  const { server, document } = await openProject({ 'a.rst': '>>> print("a\\nc")\na\nb\n' });
  await server.execute('doctest.run', document.uri);
  const [diagnostic] = await untilRules(document, ['stale-output']);
  expect(diagnostic!.message).toContain('\nExpected:\na\nb\nActual:\na\nc');
});

test('an untitled buffer runs', async () => {
  const server = await startServer({ root: makeProject({}) });
  const document = await server.open('untitled:Untitled-1', stale, 'javascript');
  expect(await server.execute('doctest.run', document.uri)).toMatchObject({ message: '1 failed, 1 passed' });
});

test('files that are not open are found, listed and run, and get no diagnostics', async () => {
  const root = makeProject({ 'a.mjs': stale, 'b.md': '```sh\nls\n```\n', 'node_modules/c/c.mjs': stale });
  const server = await startServer({ root });
  const uri = uriOf(join(root, 'a.mjs'));
  expect(await server.request('doctest/files')).toEqual([uri]);
  expect(await server.request<PassageOutline[]>('doctest/passages', { textDocument: { uri } })).toMatchObject([
    { name: 'add', examples: [{ label: '>>> add(1, 2)', range: { start: { line: 1, character: 3 } } }] },
    { name: 'double', examples: [{ label: '>>> double(2)' }] },
  ]);
  expect(await server.execute('doctest.run', uri, 7)).toMatchObject({ message: '1 passed' });
  expect(server.published(uri)).toEqual([]);
});

test('what cannot run is said plainly', async () => {
  const { server, document } = await openProject({
    'a.py': '"""\n>>> 1\n1\n"""\nx = 1\n',
    'doctest.config.json': '{ "python": { "interpreter": "no/such/python" } }',
  });
  await expect(server.execute('doctest.run', document.uri, 4)).rejects.toThrow('There is no example at line 5.');
  await expect(server.execute('doctest.run', document.uri)).rejects.toThrow(/such.python/);
  expect(await lensTitles(document)).toEqual(['Run']);
});

describe('the option `run`', () => {
  test('is off by default, and nothing of the project or of the editor settings turns it on', async () => {
    const configuration = { run: 'onType', doctest: { run: 'onType' } };
    const { root, server, document } = await openProject(
      { 'a.mjs': witness('opened'), '.vscode/settings.json': '{ "doctest.run": "onType" }' },
      { capabilities: { workspace: { configuration: true } }, configuration },
    );
    await server.notify('workspace/didChangeConfiguration', { settings: configuration });
    await document.replace('opened', 'saved');
    await document.save();
    // Twice the time that a run would have needed: that of a server which was asked to run, and started later.
    for (const word of ['first', 'second']) {
      const control = await openProject({ 'a.mjs': witness('x') }, { initializationOptions: { run: 'onType' } });
      await control.document.replace("'x", `'${word}`);
      await untilRules(control.document, ['stale-output']);
    }
    expect(existsSync(join(root, 'ran'))).toBe(false);
    expect(server.received('workspace/configuration')).toEqual([]);
  });

  test('onSave runs what was saved, not what was opened or typed', async () => {
    const options = { initializationOptions: { run: 'onSave' } };
    const { root, document } = await openProject({ 'a.mjs': witness('opened') }, options);
    await document.diagnostics();
    await document.replace('opened', 'typed');
    await document.diagnostics();
    await document.replace('typed', 'saved');
    await document.save();
    await untilRules(document, ['stale-output']);
    expect(ran(root)).toBe('saved saved ');
  });

  test('onType runs once for a burst of edits', async () => {
    const options = { initializationOptions: { run: 'onType' } };
    const { root, document } = await openProject({ 'a.mjs': witness('v0') }, options);
    await Promise.all([0, 1, 2, 3, 4].map((version) => document.replace(`v${version}`, `v${version + 1}`)));
    await untilRules(document, ['stale-output']);
    expect(ran(root)).toBe('v5 v5 ');
  });
});

describe('a run that hangs', () => {
  test('shows progress, and holds up no static diagnostics', async () => {
    const { server, document } = await startHanging();
    const other = await server.open('untitled:b', '>>>1\n', 'rst');
    expect(rulesOf(await other.diagnostics())).toEqual(['prompt-spacing']);
    expect(await lensTitles(document)).toEqual(['Running… (cancel)']);
    await eventually(() =>
      expect(server.received('$/progress')).toMatchObject([{ value: { kind: 'begin', cancellable: true } }]),
    );
  });

  type Hanging = Awaited<ReturnType<typeof startHanging>>;
  test.each<[string, (run: Hanging) => unknown]>([
    ['an edit', ({ document }) => document.replace('export', ' export')],
    ['closing the document', ({ document }) => document.close()],
    ['its lens', async ({ document }) => document.apply((await document.codeLenses())[0]!)],
    ['cancelling the request', ({ source }) => source.cancel()],
    [
      'cancelling its progress',
      async ({ server }) => {
        const token = await eventually(() => server.received<{ token: string }>('$/progress')[0]!.token);
        await server.notify('window/workDoneProgress/cancel', { token });
      },
    ],
  ])('ends with %s, and shows nothing', async (_, cancel) => {
    const run = await startHanging();
    await cancel(run);
    expect(await run.answer).toBeNull();
    await eventually(() => expect(isAlive(run.pid)).toBe(false));
    await eventually(() => expect(run.server.received('$/progress').at(-1)).toMatchObject({ value: { kind: 'end' } }));
    expect(run.server.published(run.document.uri).flatMap(({ diagnostics }) => diagnostics)).toEqual([]);
    expect(run.server.messages()).toEqual([]);
  });

  test('ends with a shutdown', async () => {
    const { server, pid } = await startHanging();
    await server.connection.sendRequest('shutdown');
    expect(isAlive(pid)).toBe(false);
    await server.connection.sendNotification('exit');
    expect(await server.exited).toEqual([0, null]);
  });

  test.each(['a.mjs', 'a.py'] as const)('in %s does not outlive a killed server', async (name) => {
    const { server, pid } = await startHanging(name);
    expect(isAlive(pid)).toBe(true);
    server.child.kill('SIGKILL');
    await eventually(() => expect(isAlive(pid)).toBe(false));
  });
});
