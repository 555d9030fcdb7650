// Packs the extension, with the server and its dependencies inside, into dist/doctest-lint-TARGET.vsix.
// Usage: node package.js [TARGET]. The parser and the compiler are native, so each platform has a package of its own.
import { createVSIX } from '@vscode/vsce';
import { build } from 'esbuild';
import { execFileSync, execSync } from 'node:child_process';
import { cpSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const here = import.meta.dirname;
const repository = join(here, '../..');
const stage = join(here, 'dist/stage');
const server = join(stage, 'server');

const targets = ['linux', 'alpine', 'darwin', 'win32'].flatMap((system) => [`${system}-x64`, `${system}-arm64`]);
const target = process.argv[2] ?? `${process.platform}-${process.arch}`;
if (!targets.includes(target)) {
  console.error(`Cannot pack for ${target}. The targets are ${targets.join(', ')}.`);
  process.exit(2);
}
const [system, cpu] = target.split('-');
const platform = { linux: '--os=linux --libc=glibc', alpine: '--os=linux --libc=musl' }[system] ?? `--os=${system}`;

const readJson = (path) => JSON.parse(readFileSync(path, 'utf8'));
const writeJson = (path, value) => writeFileSync(path, `${JSON.stringify(value, null, 2)}\n`);

rmSync(stage, { recursive: true, force: true });
mkdirSync(server, { recursive: true });

execFileSync(process.execPath, ['scripts/build.js'], { cwd: repository, stdio: 'inherit' });
for (const name of ['package.json', 'package-lock.json', 'schema.json', 'dist', 'docs']) {
  cpSync(join(repository, name), join(server, name), { recursive: true });
}
execSync(
  `npm ci --omit=dev --omit=peer --ignore-scripts --no-bin-links --prefer-offline --no-audit --no-fund ${platform} --cpu=${cpu}`,
  { cwd: server, stdio: 'inherit' },
);

await build({
  entryPoints: [join(here, 'src/extension.ts')],
  outfile: join(stage, 'extension.cjs'),
  bundle: true,
  platform: 'node',
  target: 'node20.19',
  external: ['vscode'],
  logLevel: 'warning',
});

const { version } = readJson(join(repository, 'package.json'));
const manifest = readJson(join(here, 'package.json'));
writeJson(join(stage, 'package.json'), { ...manifest, version, scripts: undefined, devDependencies: undefined });
writeJson(join(stage, 'package-schema.json'), { properties: { doctest: { $ref: './server/schema.json' } } });
writeFileSync(
  join(stage, '.vscodeignore'),
  '**/*.map\nserver/dist/types\nserver/docs/images\nserver/package-lock.json\n',
);
cpSync(join(here, 'README.md'), join(stage, 'README.md'));
cpSync(join(repository, 'LICENSE'), join(stage, 'LICENSE'));

await createVSIX({
  cwd: stage,
  packagePath: join(here, `dist/doctest-lint-${target}.vsix`),
  target,
  dependencies: false,
  allowMissingRepository: true,
});
rmSync(stage, { recursive: true });
