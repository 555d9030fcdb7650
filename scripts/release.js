// Builds all that a release holds into release/: the tarball, a .vsix for each platform, and their checksums.
// Usage: npm run release [-- TARGET...]. It publishes nothing.
import { execSync, spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

process.chdir(join(import.meta.dirname, '..'));
const { version, repository } = JSON.parse(readFileSync('package.json', 'utf8'));
const targets = process.argv.length > 2 ? process.argv.slice(2) : ['all'];
const extensions = 'clients/vscode/dist';
const packedExtensions = () =>
  existsSync(extensions) ? readdirSync(extensions).filter((name) => name.endsWith('.vsix')) : [];

// A file of an earlier build must not ship.
for (const folder of ['dist', 'release']) rmSync(folder, { recursive: true, force: true });
for (const name of packedExtensions()) rmSync(join(extensions, name));
mkdirSync('release');

execSync('npm pack --ignore-scripts=false --pack-destination release', { stdio: 'inherit' });
if (!existsSync('clients/vscode/node_modules'))
  execSync('npm ci --prefix clients/vscode --ignore-scripts --no-audit --no-fund', { stdio: 'inherit' });
const extension = spawnSync(process.execPath, ['clients/vscode/package.js', ...targets], { stdio: 'inherit' });
if (extension.status !== 0) process.exit(extension.status ?? 1);
for (const name of packedExtensions())
  renameSync(join(extensions, name), join('release', name.replace('doctest-lint-', `doctest-lint-${version}-`)));

const sumOf = (name) =>
  createHash('sha256')
    .update(readFileSync(join('release', name)))
    .digest('hex');
const sums = readdirSync('release').map((name) => `${sumOf(name)}  ${name}\n`);
writeFileSync('release/SHA256SUMS', sums.join(''));
console.log(`\nIn release/:\n${sums.join('')}`);
if (!repository) console.warn('package.json names no `repository`, so the link of a rule leads to a local file.');
