// Fetches the published packages that the benchmarks measure against. They are kept outside the checkout.
import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readdirSync, renameSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const cache = join(process.env.XDG_CACHE_HOME ?? join(homedir(), '.cache'), 'doctest-lint');

const javascript = {
  'lodash-es': '4.17.21',
  ramda: '0.30.1',
  'date-fns': '4.1.0',
  effect: '3.22.6',
  sanctuary: '3.1.0',
};
export const pythonPackages = ['more_itertools', 'toolz', 'networkx', 'numpy', 'pandas'];

const run = (cwd, command, ...args) => execFileSync(command, args, { cwd, stdio: ['ignore', 'ignore', 'inherit'] });

/** Fills `folder` once. A fetch that was cut short starts again. */
export function once(folder, fill) {
  if (existsSync(join(folder, '.complete'))) return folder;
  console.error(`Fetching ${folder}`);
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  fill();
  writeFileSync(join(folder, '.complete'), '');
  return folder;
}

/** A folder with the given npm packages installed in it. */
export function npmFolder(name, versions) {
  const folder = join(cache, name);
  return once(folder, () => {
    writeFileSync(join(folder, 'package.json'), JSON.stringify({ private: true, dependencies: versions }));
    run(folder, 'npm', 'install', '--silent', '--ignore-scripts', '--legacy-peer-deps');
  });
}

/** The command as a commit of this repository builds it. */
export function commandAt(commit) {
  const root = fileURLToPath(new URL('../..', import.meta.url));
  const id = execFileSync('git', ['rev-parse', '--short', commit], { cwd: root, encoding: 'utf8' }).trim();
  const folder = join(cache, `commit-${id}`);
  once(folder, () => {
    run(root, 'git', 'archive', '--output', join(folder, 'tree.tar'), id);
    run(folder, 'tar', '-xf', 'tree.tar');
    run(folder, 'npm', 'ci', '--silent');
  });
  return join(folder, 'dist/cli.cjs');
}

/** The JavaScript libraries, copied out of `node_modules`, which linters pass over. */
export function javascriptCorpus() {
  const modules = join(npmFolder('corpus-npm', javascript), 'node_modules');
  const folder = join(cache, 'corpus-js');
  return once(folder, () => {
    for (const name of Object.keys(javascript)) cpSync(join(modules, name), join(folder, name), { recursive: true });
    symlinkSync(modules, join(folder, 'node_modules'), 'junction');
  });
}

/** The Python libraries and the sources of Python's manual, as Debian 12 packages them. */
export function pythonCorpus() {
  const folder = join(cache, 'corpus-py');
  return once(folder, () => {
    const packages = [...pythonPackages.map((name) => `python3-${name.replace('_', '-')}`), 'python3.11-doc'];
    const debs = join(folder, 'debs');
    mkdirSync(debs);
    run(debs, 'apt-get', 'download', '-qq', ...packages);
    for (const deb of readdirSync(debs)) run(debs, 'dpkg', '-x', deb, 'root');
    for (const name of pythonPackages)
      renameSync(join(debs, 'root/usr/lib/python3/dist-packages', name), join(folder, name));
    const manual = join(folder, 'manual');
    renameSync(join(debs, 'root/usr/share/doc/python3.11/html/_sources'), manual);
    for (const page of readdirSync(manual, { recursive: true })) {
      if (page.endsWith('.rst.txt')) renameSync(join(manual, page), join(manual, page.slice(0, -'.txt'.length)));
    }
    rmSync(debs, { recursive: true });
  });
}
