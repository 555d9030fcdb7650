import { execFileSync } from 'node:child_process';
import { symlinkSync, writeFileSync } from 'node:fs';
import { join, relative, sep } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { createProjectLoader, findFiles } from '../../core/index.js';
import { makeProject } from '../support/project.js';

const empty = (...names: string[]) => Object.fromEntries(names.map((name) => [name, '']));

function find(cwd: string, ...paths: string[]) {
  const { files } = findFiles(paths, createProjectLoader({ cwd }), cwd);
  return files.map(({ path }) => relative(cwd, path).replaceAll(sep, '/'));
}

test('a walk takes the hosts in order, and passes dependencies and virtualenvs', () => {
  const kept = ['.github/c.md', 'README.MD', 'a b/[id] é.tsx', 'env/real.py', 'z.pyi'];
  const passed = [
    'x.json',
    'node_modules/x/a.js',
    '.git/a.txt',
    'any/pyvenv.cfg',
    'any/lib/a.py',
    'c/conda-meta/a.txt',
  ];
  expect(find(makeProject(empty(...passed, ...kept.toReversed())), '.')).toEqual(kept);
});

test('ignore files apply as in Git', () => {
  const cwd = makeProject({
    '.git/info/exclude': 'private.md',
    '.gitignore': '\uFEFF*.gen.js\r\n/top.md\r\nbuild/\r\n',
    'pkg/.gitignore': '!keep.gen.js\nlocal.md',
    ...empty('top.md', 'private.md', 'local.md', 'pkg/local.md', 'pkg/top.md', 'pkg/build/a.js'),
    ...empty('pkg/a.gen.js', 'pkg/keep.gen.js', 'inner/.git/HEAD', 'inner/own.gen.js'),
  });
  expect(find(cwd, '.')).toEqual(['inner/own.gen.js', 'local.md', 'pkg/keep.gen.js', 'pkg/top.md']);
  expect(find(join(cwd, 'pkg'), '.')).toEqual(['keep.gen.js', 'top.md']);
});

test('ignore files give the files that Git gives', () => {
  const folders = ['', 'a/', 'a/out/', 'a/out/[x] y/', 'a/b/', 'out/', 'out/b/'];
  const names = folders.flatMap((folder) => [`${folder}x.md`, `${folder}y.py`]);
  const stems = ['*', '*/', '*.md', 'y.py', '/x.md', 'out', 'out/', '/out/*', 'b/', '**/b/*.py', 'a/**', '* y'];
  const line = fc.tuple(fc.constantFrom('', '!'), fc.constantFrom(...stems)).map((parts) => parts.join(''));
  const file = fc.array(line, { maxLength: 3 }).map((lines) => lines.join('\n'));
  const cwd = makeProject(empty(...names));
  const env = { PATH: process.env.PATH, GIT_CONFIG_NOSYSTEM: '1' };
  const git = (...args: string[]) => execFileSync('git', args, { cwd, env, encoding: 'utf8' });
  git('init', '--quiet', '--initial-branch=main');
  const takenBack = [
    ['out/', '!out/', ''],
    ['* y', '', '!*/'],
  ];
  for (const contents of [...takenBack, ...fc.sample(fc.tuple(file, file, file), { seed: 1, numRuns: 150 })]) {
    contents.forEach((content, index) => writeFileSync(join(cwd, folders[index]!, '.gitignore'), content));
    const listed = git('ls-files', '--others', '--exclude-standard').split('\n');
    expect(find(cwd, '.').sort(), JSON.stringify(contents)).toEqual(
      names.filter((name) => listed.includes(name)).sort(),
    );
  }
});

test('ignore files that take back one kind of file hold in a folder below them', () => {
  const cwd = makeProject({ '.git/HEAD': '', '.gitignore': '*\n!*/\n!*.py', ...empty('src/a.py', 'src/b.md') });
  expect(find(cwd, 'src')).toEqual(['src/a.py']);
});

test('a named path is checked although it is ignored or excluded', () => {
  const cwd = makeProject({
    '.gitignore': 'node_modules\ndist/*\n',
    'doctest.config.json': '{"exclude": ["vendor/**", "**/old.md"]}',
    ...empty('a.md', 'docs/old.md', 'docs/new.md', 'vendor/v.js', 'vendor/old.md', 'dist/d.js', 'node_modules/x/n.js'),
  });
  expect(find(cwd, '.')).toEqual(['a.md', 'docs/new.md']);
  expect(find(cwd, 'docs')).toEqual(['docs/new.md']);
  expect(find(cwd, 'vendor', 'dist', 'node_modules/x', 'docs/old.md')).toEqual([
    'vendor/v.js',
    'dist/d.js',
    'node_modules/x/n.js',
    'docs/old.md',
  ]);
});

test('a file that is both named and walked counts once, as named', () => {
  const cwd = makeProject(empty('a.txt', 'b.txt'));
  expect(findFiles(['.', 'a.txt', '.'], createProjectLoader({ cwd }), cwd).files).toEqual([
    { path: join(cwd, 'a.txt'), walked: false },
    { path: join(cwd, 'b.txt'), walked: true },
  ]);
});

test.skipIf(process.platform === 'win32')('links and pipes neither trap a walk nor double a file', () => {
  const root = makeProject(empty('outside.md', 'p/real.md'));
  const cwd = join(root, 'p');
  const links = {
    'alias.md': 'real.md',
    'out.md': '../outside.md',
    'loop.md': 'loop.md',
    '.#lock.py': 'gone',
    up: '.',
  };
  for (const [name, target] of Object.entries(links)) symlinkSync(target, join(cwd, name));
  execFileSync('mkfifo', [join(cwd, 'pipe.md')]);
  expect(find(cwd, '.')).toEqual(['real.md', 'out.md']);
  expect(findFiles(['loop.md'], createProjectLoader({ cwd }), cwd).errors).toMatchObject([
    { message: 'Cannot be read: its symbolic links form a loop.' },
  ]);
});
