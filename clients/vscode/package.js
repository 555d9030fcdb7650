// Packs the extension, with the server and its dependencies inside, into dist/doctest-lint-TARGET.vsix.
// Usage: node package.js [TARGET...|all]. The parser and the compilers are native, so each platform has its own.
import { createVSIX } from '@vscode/vsce';
import { build } from 'esbuild';
import { execFileSync, execSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const here = import.meta.dirname;
const repository = join(here, '../..');
const stage = join(here, 'dist/stage');
const server = join(stage, 'server');

const targets = ['linux', 'alpine', 'darwin', 'win32'].flatMap((system) => [`${system}-x64`, `${system}-arm64`]);
const asked = process.argv.slice(2).flatMap((name) => (name === 'all' ? targets : [name]));
const unknown = asked.find((name) => !targets.includes(name));
if (unknown !== undefined) {
  console.error(`Cannot pack for ${unknown}. The targets are ${targets.join(', ')}.`);
  process.exit(2);
}

const readJson = (path) => JSON.parse(readFileSync(path, 'utf8'));
const writeJson = (path, value) => writeFileSync(path, `${JSON.stringify(value, null, 2)}\n`);

rmSync(stage, { recursive: true, force: true });
mkdirSync(server, { recursive: true });

execFileSync(process.execPath, ['scripts/build.js'], { cwd: repository, stdio: 'inherit' });
for (const name of ['package.json', 'package-lock.json', 'schema.json', 'dist', 'docs']) {
  cpSync(join(repository, name), join(server, name), { recursive: true });
}

await build({
  entryPoints: [join(here, 'src/extension.ts')],
  outfile: join(stage, 'extension.cjs'),
  bundle: true,
  platform: 'node',
  target: 'node20.19',
  external: ['vscode'],
  logLevel: 'warning',
});

const { version, repository: address } = readJson(join(repository, 'package.json'));
const manifest = readJson(join(here, 'package.json'));
writeJson(join(stage, 'package.json'), {
  ...manifest,
  version,
  repository: address,
  scripts: undefined,
  devDependencies: undefined,
});
writeJson(join(stage, 'package-schema.json'), { properties: { doctest: { $ref: './server/schema.json' } } });
writeFileSync(
  join(stage, '.vscodeignore'),
  '**/*.map\nserver/dist/.cache\nserver/dist/**/__pycache__\nserver/docs/images\nserver/package-lock.json\n',
);
for (const name of ['README.md', 'icon.png', 'syntaxes'])
  cpSync(join(here, name), join(stage, name), { recursive: true });
cpSync(join(repository, 'LICENSE'), join(stage, 'LICENSE'));

/** npm passes over an optional package that it cannot fetch, and the extension would then fail on its user's machine. */
function installDependencies(target) {
  const [system, cpu] = target.split('-');
  const os = system === 'alpine' ? 'linux' : system;
  const libc = { linux: ' --libc=glibc', alpine: ' --libc=musl' }[system] ?? '';
  const quiet = '--prefer-offline --no-audit --no-fund --loglevel=error';
  execSync(`npm ci --omit=dev --omit=peer --ignore-scripts --no-bin-links ${quiet} --os=${os} --cpu=${cpu}${libc}`, {
    cwd: server,
    stdio: 'inherit',
  });
  const abi = { linux: '-gnu', alpine: '-musl', win32: '-msvc' }[system] ?? '';
  const natives = [
    `@oxc-parser/binding-${os}-${cpu}${abi}`,
    `@esbuild/${os}-${cpu}`,
    `@typescript/typescript-${os}-${cpu}`,
  ];
  const missing = natives.filter((name) => !existsSync(join(server, 'node_modules', name)));
  if (missing.length > 0) throw new Error(`Cannot pack for ${target}: npm did not install ${missing.join(', ')}.`);
}

for (const target of asked.length > 0 ? asked : [`${process.platform}-${process.arch}`]) {
  installDependencies(target);
  await createVSIX({
    cwd: stage,
    packagePath: join(here, `dist/doctest-lint-${target}.vsix`),
    target,
    dependencies: false,
    allowMissingRepository: true,
  });
}
rmSync(stage, { recursive: true });
