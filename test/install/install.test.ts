import { existsSync, mkdtempSync, readFileSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { publint } from 'publint';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { ruleIds } from '../../core/model/rule-ids.js';
import { startServer } from '../support/lsp-client.js';
import { repository } from '../support/project.js';
import { gitUrlOfSnapshot, install, must, run, toolFolder, useTools, write } from './npm.js';
import { findingsOf, ranFindings, sample, staticFindings } from './sample.js';

const { version, devDependencies } = JSON.parse(readFileSync(join(repository, 'package.json'), 'utf8'));

const newestNode = readFileSync(join(repository, '.ci/newest-node'), 'utf8').trim();

const testFile = (runner: string) => `import { test } from '${runner}';
import { testExamples } from 'doctest-lint/test';
testExamples(test, 'src/stale.ts');\n`;

let scratch: string;
let tarball: string;
let packOutput: string;
let gitUrl: string;
beforeAll(() => {
  scratch = realpathSync(mkdtempSync(join(tmpdir(), 'doctest-lint-install-')));
  packOutput = must(repository, 'npm', 'pack', '--pack-destination', scratch);
  tarball = join(scratch, `doctest-lint-${version}.tgz`);
  gitUrl = gitUrlOfSnapshot(join(scratch, 'repository'));
});
afterAll(() => rmSync(scratch, { recursive: true, force: true }));

/** The space and the accent catch a path that is used as a URL or in a shell. */
const newProject = (name: string) => write(join(scratch, `é ${name}`), sample);
const tsc = (root: string, ...args: string[]) =>
  run(root, 'node', join(repository, 'node_modules/typescript/bin/tsc'), '--strict', '--noEmit', ...args);

/** @param command the program and its first arguments */
function testCommand(place: () => { root: string; command: string[] }) {
  test('the command checks, and runs both languages', () => {
    const { root, command } = place();
    const lint = (...args: string[]) => run(root, command[0], ...command.slice(1), ...args);
    expect(lint('--version').stdout).toContain(version);
    expect(findingsOf(lint('--format', 'json', 'api', 'guide'))).toEqual(staticFindings);
    expect(findingsOf(lint('--format', 'json', '--run', 'src'))).toEqual(ranFindings);
  });
}

function testBins(place: () => { root: string; bin: string }) {
  testCommand(() => ({ root: place().root, command: [join(place().bin, 'doctest-lint')] }));

  test("the server reports, with a link to the rule's page", async () => {
    const { root, bin } = place();
    const server = await startServer({ root, program: join(bin, 'doctest-language-server') });
    const [diagnostic] = await (await server.open(join(root, 'src/cramped.js'))).diagnostics();
    expect(diagnostic.code).toBe('prompt-spacing');
    const page = new URL(diagnostic.codeDescription.href);
    expect(page.pathname).toMatch(/\/docs\/rules\/prompt-spacing\.md$/);
    expect(page.protocol === 'https:' || existsSync(page)).toBe(true);
    // An editor starts it without `node` in front.
    expect(must(root, join(bin, 'doctest-language-server'), '--version')).toContain(version);
  });
}

function testEntries(root: () => string) {
  test.each([
    ['import', 'api.js', "import { run } from 'doctest-lint';"],
    ['require', 'api.cjs', "const { run } = require('doctest-lint');"],
  ])('the API works through `%s`', (_, name, load) => {
    const use = "run('// >>> 1\\n// 2\\n', { filename: 'a.js' }).then((r) => console.log(r.findings[0].rule));";
    expect(must(write(root(), { [name]: `${load}\n${use}` }), 'node', name)).toBe('stale-output\n');
  });

  test('the test entry works under `node --test`', () => {
    write(root(), { 'node.test.js': testFile('node:test') });
    const { status, stdout } = run(root(), 'node', '--test', '--test-reporter=tap', 'node.test.js');
    expect([status, stdout]).toEqual([1, expect.stringMatching(/not ok.*half/)]);
  });
}

function testPlugin(root: () => string, [eslint, ...first] = ['node_modules/.bin/eslint']) {
  test.each(['eslint.config.js', 'eslint.config.cjs'])('the plugin works from %s', (config) => {
    write(root(), {
      'eslint.config.cjs': `const { configs } = require('doctest-lint/eslint-plugin');
module.exports = [configs.recommended, configs.documents, configs.execute];\n`,
    });
    const { stdout } = run(root(), eslint, ...first, '-c', config, '-f', 'json', 'api', 'src', 'guide');
    expect(JSON.parse(stdout).flatMap(({ messages }) => messages.map(({ ruleId }) => ruleId))).toEqual([
      'doctest/unknown-api',
      'doctest/unknown-api',
      'doctest/types',
      'doctest/undefined-name',
      'doctest/prompt-spacing',
      'doctest/stale-output',
    ]);
  });
}

function testPluginTypes(root: () => string) {
  test("the plugin's types fit ESLint's", () => {
    write(root(), {
      'config.ts': `import doctest from 'doctest-lint/eslint-plugin';
import type { ESLint, Linter } from 'eslint';
import { defineConfig } from 'eslint/config';
export const plugin: ESLint.Plugin = doctest;
export const list: Linter.Config[] = Object.values(doctest.configs);
export default defineConfig(doctest.configs.recommended, { plugins: { doctest }, extends: ['doctest/execute'] });\n`,
    });
    expect(tsc(root(), '--module', 'nodenext', '--skipLibCheck', 'config.ts')).toMatchObject({ status: 0, stdout: '' });
  });
}

test('publint has nothing to say of the tarball', async () => {
  const bytes = new Uint8Array(readFileSync(tarball));
  expect((await publint({ pack: { tarball: bytes.buffer }, level: 'warning' })).messages).toEqual([]);
});

test("the tarball holds each rule's page and no stray file", () => {
  const names = must(scratch, 'tar', '-tzf', tarball).trim().split('\n');
  expect(names).toEqual(expect.arrayContaining(ruleIds.map((id) => `package/docs/rules/${id}.md`)));
  expect(names.filter((name) => !/^package\/(?:(?:clients|dist|docs)\/|README|LICENSE|\w+\.json$)/.test(name))).toEqual(
    [],
  );
});

test('`npm pack` prints only the name of the tarball, which pre-commit relies on', () => {
  expect(packOutput).toBe(`doctest-lint-${version}.tgz\n`);
});

describe('from the tarball, in a project without ESLint', () => {
  useTools('node 20', 'npm 11');
  let root: string;
  beforeAll(() => void install((root = newProject('alone')), tarball));

  test('it brings neither ESLint nor Vitest, nor a second TypeScript', () => {
    expect(
      ['eslint', 'vitest', 'typescript', '@types/node'].filter((name) => existsSync(join(root, 'node_modules', name))),
    ).toEqual([]);
  });

  testBins(() => ({ root, bin: join(root, 'node_modules/.bin') }));
  testEntries(() => root);

  describe('under Bun', () => {
    useTools('bun 1');
    testCommand(() => ({ root, command: ['bun', '--bun', '--silent', 'run', 'doctest-lint'] }));

    test('with no Node, it says that JavaScript cannot run', () => {
      const bun = join(toolFolder('bun 1'), 'bun');
      const cli = 'node_modules/doctest-lint/dist/cli.cjs';
      const { status, stderr } = run(root, 'env', 'PATH=', bun, cli, '--run', 'api', 'src/stale.js');
      expect([status, stderr]).toEqual([2, expect.stringContaining('cannot run under Bun, and there is no Node')]);
    });
  });

  test.each(['nodenext', 'preserve'])('the types resolve under `module: %s`, and are not `any`', (module) => {
    write(root, {
      'types.ts': `import { check, type Finding } from 'doctest-lint';
import plugin from 'doctest-lint/eslint-plugin';
import { testExamples } from 'doctest-lint/test';
export const findings: readonly Finding[] = check('', { filename: 'a.js' }).findings;
// @ts-expect-error
check('', { filename: 'a.js', settings: { rules: { unknown: 'off' } } });
// @ts-expect-error
plugin.configs.unknown;
// @ts-expect-error
testExamples(1);\n`,
    });
    expect(tsc(root, '--module', module, 'types.ts')).toMatchObject({ status: 0, stdout: '' });
  });
});

describe('from the tarball, beside ESLint 8', () => {
  let root: string;
  beforeAll(() => void install((root = newProject('eslint8')), 'eslint@8', tarball));

  test('the command works', () => {
    expect(run(root, 'node_modules/.bin/doctest-lint', 'src').stdout).toContain('prompt-spacing');
  });

  test('the plugin says what it needs', () => {
    const { status, stderr } = run(root, 'node_modules/.bin/eslint', 'src');
    expect([status, stderr]).toEqual([2, expect.stringContaining('needs ESLint 9 or later, and this is ESLint 8')]);
  });
});

describe.each([
  ['the oldest ESLint 9', 'eslint@9.0.0'],
  ['ESLint 9', 'eslint@9'],
])('from the tarball, beside %s', (name, eslint) => {
  let root: string;
  beforeAll(() => void install((root = newProject(name)), eslint, tarball));
  testPlugin(() => root);
  // ESLint had no types of its own at first.
  if (eslint === 'eslint@9') testPluginTypes(() => root);
});

describe('from a Git URL, beside ESLint 10 and Vitest, with the newest Node and npm 12', () => {
  useTools(`node ${newestNode}`, 'npm 12');
  let root: string;
  beforeAll(() => {
    const others = ['eslint', 'vitest', '@types/node'].map((name) => `${name}@${devDependencies[name]}`);
    install((root = newProject('git')), '--save-dev', '--allow-git=root', ...others, gitUrl);
  });

  testBins(() => ({ root, bin: join(root, 'node_modules/.bin') }));
  testEntries(() => root);
  testPlugin(() => root);
  testPluginTypes(() => root);

  test("the test entry's types take the `test` of both runners", () => {
    write(root, { 'vi.ts': testFile('vitest'), 'node.ts': testFile('node:test') });
    const options = ['--module', 'nodenext', '--skipLibCheck', '--types', 'node'];
    expect(tsc(root, ...options, 'vi.ts', 'node.ts')).toMatchObject({ status: 0, stdout: '' });
  });

  test('the test entry works under Vitest', () => {
    write(root, { 'vi.test.js': testFile('vitest') });
    const { status, stdout } = run(root, 'node_modules/.bin/vitest', 'run', 'vi.test.js');
    expect([status, stdout]).toEqual([1, expect.stringMatching(/half[^]*Tests +1 failed/)]);
  });
});

describe.each([
  ['npm 10', 'node 20', []],
  ['npm 11', 'node 20', []],
  // As pre-commit asks, from 4.6.2 on.
  ['npm 11', 'node 20', ['--install-links']],
  ['npm 12', `node ${newestNode}`, []],
])('globally, from a Git URL, with %s under %s %j', (npm, node, flags) => {
  useTools(node, npm);
  let root: string;
  let prefix: string;
  beforeAll(() => {
    root = newProject(`global ${npm}${flags.join()}`);
    prefix = mkdtempSync(join(scratch, 'prefix é'));
    install(scratch, '--global', '--allow-git=root', ...flags, '--prefix', prefix, gitUrl);
  });

  testBins(() => ({ root, bin: join(prefix, 'bin') }));
});

const registry = () => must(scratch, 'npm', 'config', 'get', 'registry').trim();

describe('from the tarball, with pnpm', () => {
  useTools('pnpm 12');
  let root: string;
  beforeAll(() => {
    root = write(newProject('pnpm'), { 'pnpm-workspace.yaml': 'allowBuilds:\n  esbuild: false\n' });
    must(root, 'pnpm', 'add', '--save-dev', '--registry', registry(), tarball);
  });

  testCommand(() => ({ root, command: ['pnpm', 'exec', 'doctest-lint'] }));
  testEntries(() => root);
});

describe("from the tarball, under Yarn's Plug'n'Play", () => {
  useTools('yarn 4');
  let root: string;
  beforeAll(() => {
    const address = new URL(registry());
    // In CI, Yarn would refuse to write a lockfile.
    const settings = {
      npmRegistryServer: address.href,
      unsafeHttpWhitelist: [address.hostname],
      enableImmutableInstalls: false,
      enableTelemetry: false,
    };
    root = write(newProject('yarn'), { '.yarnrc.yml': JSON.stringify(settings), 'yarn.lock': '' });
    must(root, 'yarn', 'add', '--dev', `doctest-lint@file:${tarball}`, 'eslint@9', 'picocolors', 'string-width');
  });

  testCommand(() => ({ root, command: ['yarn', 'doctest-lint'] }));
  testPlugin(() => root, ['yarn', 'eslint']);

  test('an example loads dependencies that lie in a zip', () => {
    const code = `import width from 'string-width';\nwidth('古') // => 2\ntypeof require('picocolors').red // => 'function'`;
    write(root, { 'zipped.md': `\`\`\`js\n${code}\n\`\`\`\n` });
    const { findings, summary } = JSON.parse(
      run(root, 'yarn', 'doctest-lint', '--run', '--format', 'json', 'zipped.md').stdout,
    );
    expect([existsSync(join(root, 'node_modules')), findings, summary]).toMatchObject([false, [], { passed: 2 }]);
  });
});
