// Runs in Windows' Node, in a folder where the package is installed and test/install/sample.ts lies. See .ci/windows.
import assert from 'node:assert/strict';
import { spawn, spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { test } from 'node:test';
import { pathToFileURL } from 'node:url';
import rpc from 'vscode-jsonrpc/node';
import { findingsOf, sample, staticFindings } from './sample.ts';

assert.equal(process.platform, 'win32');
process.env.NODE_OPTIONS = `--require ${JSON.stringify(resolve('wine-pipes.cjs'))}`;
const dist = resolve('node_modules/doctest-lint/dist');

function project(files) {
  const root = mkdtempSync(join(tmpdir(), 'é user '));
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(root, name)), { recursive: true });
    writeFileSync(join(root, name), text);
  }
  return root;
}

const lint = (cwd, ...args) =>
  spawnSync(process.execPath, [join(dist, 'cli.cjs'), '--format', 'json', ...args], {
    cwd,
    encoding: 'utf8',
    timeout: 120_000,
  });
const page = (...blocks) => blocks.map((code) => `\`\`\`js\n${code}\n\`\`\`\n`).join('\n');

test('the command checks both languages against the project', () => {
  assert.deepEqual(findingsOf(lint(project(sample), '--verbose', 'api', 'guide')), staticFindings);
});

test('--fix keeps the line ends', () => {
  const root = project({ 'src/a.js': '// >>>1 + 1\r\n// 2\r\n' });
  assert.deepEqual(findingsOf(lint(root, '--fix', 'src\\a.js')), []);
  assert.equal(readFileSync(join(root, 'src/a.js'), 'utf8'), '// >>> 1 + 1\r\n// 2\r\n');
});

test('a run finds the unbuilt package, and --update rewrites a result', () => {
  const code = "import { half } from 'lib';\nhalf(4); // => ";
  const root = project({
    'package.json': '{ "name": "lib", "type": "module", "exports": "./dist/index.js" }',
    'src/index.js': 'export const half = (n) => n / 2;',
    'a.md': page(`${code}3`),
  });
  assert.deepEqual(findingsOf(lint(root, '--run')), ['a.md stale-output']);
  lint(root, '--update');
  assert.equal(readFileSync(join(root, 'a.md'), 'utf8'), page(`${code}2`));
});

test('a run of TypeScript', () => {
  assert.deepEqual(findingsOf(lint(project(sample), '--run', 'src/stale.ts')), ['src/stale.ts stale-output']);
});

test('a time-out ends the process of the example, and the next one runs', () => {
  const root = project({
    'doctest.config.json': '{ "timeout": 3000 }',
    'a.md': page(
      "require('fs').writeFileSync('pid', `${process.pid}`);\nfor (;;);\n1; // => 1",
      'process.exit(3); // => 1',
      '2; // => 2',
    ),
  });
  const { findings, summary } = JSON.parse(lint(root, '--run').stdout);
  assert.match(findings.map(({ message }) => message).join(), /did not finish within 3000 ms.*exit code 3/);
  assert.equal(summary.passed, 1);
  assert.throws(() => process.kill(Number(readFileSync(join(root, 'pid'), 'utf8')), 0), { code: 'ESRCH' });
});

for (const [editor, spell] of [
  ['Neovim', (uri) => uri],
  ['VS Code', (uri) => uri.replace(/\/([A-Z]):/, (_, drive) => `/${drive.toLowerCase()}%3A`)],
]) {
  test(`the server answers in the spelling of a URI that ${editor} uses`, { timeout: 120_000 }, async (context) => {
    const root = project(sample);
    const server = spawn(process.execPath, [join(dist, 'server.cjs'), '--stdio']);
    const connection = rpc.createMessageConnection(server.stdout, server.stdin);
    context.after(() => (connection.dispose(), server.kill()));
    connection.listen();
    const uri = spell(pathToFileURL(join(root, 'api/javascript.md')).href);
    const reported = new Promise((resolve) =>
      connection.onNotification(
        'textDocument/publishDiagnostics',
        (report) => report.diagnostics.length > 0 && resolve(report),
      ),
    );
    await connection.sendRequest('initialize', {
      processId: null,
      rootUri: spell(pathToFileURL(root).href),
      capabilities: {},
    });
    await connection.sendNotification('initialized', {});
    const textDocument = { uri, languageId: 'markdown', version: 1, text: sample['api/javascript.md'] };
    await connection.sendNotification('textDocument/didOpen', { textDocument });
    const report = await reported;
    assert.deepEqual([report.uri, report.diagnostics.map(({ code }) => code)], [uri, ['unknown-api']]);
  });
}
