// Bundles the entry points into dist/. Packages under `dependencies` stay outside the bundles.
import { build } from 'esbuild';
import { createHash } from 'node:crypto';
import { cpSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

const { resolve } = createRequire(import.meta.url);
const manifest = JSON.parse(readFileSync('package.json', 'utf8'));
const shared = {
  bundle: true,
  platform: 'node',
  target: 'node20.19',
  outdir: 'dist',
  external: [...Object.keys(manifest.dependencies), 'eslint', 'vitest'],
  logLevel: 'warning',
};
/** For the bins, since Node starts it sooner than an ES module. */
const commonJs = { format: 'cjs', outExtension: { '.js': '.cjs' } };
const importMetaUrl = `'use strict';\nconst importMetaUrl = require('node:url').pathToFileURL(__filename).href;`;

await Promise.all([
  // TypeScript's client alone, so that an install brings no second `typescript` and no second `tsc`.
  build({
    ...shared,
    ...commonJs,
    external: [],
    entryPoints: { typescript: 'core/symbols/compiler/client.ts' },
    minify: true,
    legalComments: 'none',
    define: { 'import.meta.url': 'importMetaUrl' },
    banner: { js: `// TypeScript's client, (c) Microsoft, Apache-2.0: see typescript.LICENSE.txt.\n${importMetaUrl}` },
  }),
  build({
    ...shared,
    ...commonJs,
    entryPoints: { 'cli-main': 'cli/main.ts', server: 'server/main.ts' },
    inject: ['core/run/hand-over.ts'],
    supported: { 'dynamic-import': false },
    define: { 'import.meta.url': 'importMetaUrl', isCommand: 'true' },
    banner: { js: importMetaUrl },
  }),
  build({
    ...shared,
    entryPoints: {
      index: 'api/index.ts',
      'eslint-plugin': 'eslint-plugin/index.ts',
      test: 'test-adapter/index.ts',
    },
    format: 'esm',
  }),
  // The programs that the core starts as child processes.
  build({
    ...shared,
    entryPoints: { 'run/javascript': 'children/javascript/main.ts', 'run/supervisor': 'core/run/supervisor.ts' },
    format: 'esm',
    define: { isCommand: 'true' },
  }),
]);

rmSync('dist/.cache', { recursive: true, force: true });
const bundleHash = createHash('sha256').update(readFileSync('dist/cli-main.cjs')).digest('hex').slice(0, 16);
await build({
  ...shared,
  ...commonJs,
  entryPoints: { cli: 'cli/launch.ts' },
  define: { bundleHash: JSON.stringify(bundleHash) },
});

cpSync(resolve('tree-sitter-python/tree-sitter-python.wasm'), 'dist/tree-sitter-python.wasm');

/** Other people's code in dist/ takes its licence along. */
function copyLicence(from, names, to) {
  const texts = names.map((name) => readFileSync(join(dirname(resolve(`${from}/package.json`)), name), 'utf8'));
  writeFileSync(`dist/${to}.LICENSE.txt`, texts.join('\n'));
}
copyLicence('typescript7', ['LICENSE', 'NOTICE.txt'], 'typescript');
copyLicence('tree-sitter-python', ['LICENSE'], 'tree-sitter-python');

rmSync('dist/python', { recursive: true, force: true });
cpSync('children/python', 'dist/python', { recursive: true, filter: (path) => !/__pycache__|\.mypy_cache/.test(path) });
