// The `prepare` script: builds dist/ with its types. It must print nothing on the standard output; see .npmrc.
//
// To install from Git, npm clones the repository and runs `npm install` in the clone, for the development tools. In a
// global install, npm 10 and 11 hand `--global` down to that command. It then installs no tools, and it puts a link to
// the clone, which is about to be deleted, in place of the package and its dependencies. Both are made good here.
import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, lstatSync, mkdirSync, readFileSync, realpathSync, rmSync, unlinkSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

const { env } = process;
const readJson = (path) => JSON.parse(readFileSync(path, 'utf8'));
const node = (...args) => execFileSync(process.execPath, args, { stdio: ['ignore', 2, 2] });
const compiler = () => dirname(createRequire(import.meta.url).resolve('typescript7/package.json'));

/** The link that npm made by mistake. One that the user asked for, with `npm link`, is not made on the way from Git. */
function strayLink() {
  if (!env._PACOTE_NO_PREPARE_ || !env.npm_config_global_prefix) return undefined;
  const modules = join(env.npm_config_global_prefix, process.platform === 'win32' ? '' : 'lib', 'node_modules');
  const path = join(modules, readJson('package.json').name);
  const isLink = existsSync(path) && lstatSync(path).isSymbolicLink();
  return isLink && realpathSync(path) === realpathSync('.') ? path : undefined;
}

function hasTools() {
  try {
    // A copy in a folder above, or on NODE_PATH, is somebody else's.
    return process.versions.pnp ? Boolean(compiler()) : existsSync('node_modules/typescript7/package.json');
  } catch {
    return false;
  }
}

function installTools() {
  const here = ['--global=false', '--location=project', '--prefix', process.cwd()];
  const all = ['--include=dev', '--include=optional', '--include=peer'];
  node(env.npm_execpath, 'ci', ...here, ...all, '--ignore-scripts', '--prefer-offline', '--no-audit', '--no-fund');
}

function copyDependencies(target) {
  rmSync(join(target, 'node_modules'), { recursive: true, force: true, maxRetries: 3 });
  for (const [path, { dev, devOptional, peer }] of Object.entries(readJson('package-lock.json').packages)) {
    if (path !== '' && !dev && !devOptional && !peer && existsSync(path))
      cpSync(path, join(target, path), { recursive: true, verbatimSymlinks: true });
  }
}

const target = strayLink();
if (target) {
  unlinkSync(target);
  mkdirSync(target);
}
if (!hasTools()) installTools();
node('scripts/build.js');
node(join(compiler(), 'bin/tsc'), '-p', 'tsconfig.build.json');
node('scripts/build-types.js');
if (target) copyDependencies(target);
