import { rmSync, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { describe, expect, test } from 'vitest';
import { openDisk } from '../../../core/project/javascript/disk.js';
import { staticResolver, type Resolution, type ResolveOptions } from '../../../core/project/javascript/index.js';
import { createRunResolver } from '../../../core/project/javascript/resolve.js';
import { refreshSources, setBuffer } from '../../../core/project/sources.js';
import { makeProject } from '../../support/project.js';

/** Objects are written as JSON. The names in `empty`, separated by spaces, are empty files. */
function projectOf(files: Record<string, object | string>, empty = '') {
  const texts = Object.entries(files).map(([name, value]) => [
    name,
    typeof value === 'string' ? value : JSON.stringify(value),
  ]);
  return makeProject(Object.fromEntries([...texts, ...(empty.match(/\S+/g) ?? []).map((name) => [name, ''])]));
}

function show(root: string, resolution: Resolution) {
  if (resolution.kind === 'file') return relative(root, resolution.path);
  return resolution.kind === 'open' && resolution.needsBuild ? 'needs build' : resolution.kind;
}

function check(
  root: string,
  answers: Record<string, string>,
  { from = 'README.md', ...options }: ResolveOptions & { from?: string } = {},
) {
  const resolve = (specifier: string) => show(root, staticResolver().resolve(specifier, join(root, from), options));
  expect(Object.fromEntries(Object.keys(answers).map((specifier) => [specifier, resolve(specifier)]))).toEqual(answers);
}

const lib = (fields: object, others = {}) => ({ 'package.json': { name: 'lib', ...fields }, ...others });
const build = { scripts: { build: 'make' } };

describe('exports', () => {
  test('conditions, by mode and by what is wanted', () => {
    const exports = { browser: './b.js', require: { types: './c.d.cts', default: './c.cjs' }, import: './m.js' };
    const root = projectOf(lib({ exports }), 'b.js c.d.cts c.cjs m.js m.d.ts');
    check(root, { lib: 'm.js', 'lib/b.js': 'missing', other: 'foreign', library: 'foreign', fs: 'foreign' });
    check(root, { lib: 'c.cjs' }, { mode: 'require' });
    check(root, { lib: 'm.d.ts' }, { wants: 'types' });
    check(root, { lib: 'c.d.cts' }, { wants: 'types', mode: 'require' });
  });

  test('a subpath under any condition is offered', () => {
    const exports = { './m': { import: './m.js' }, './s': { svelte: './s.js' }, './t': { types: './t.d.ts' } };
    check(
      projectOf(lib({ exports }), 'm.js s.js t.d.ts'),
      { 'lib/m': 'm.js', 'lib/s': 's.js', 'lib/t': 'open', lib: 'missing' },
      { mode: 'require' },
    );
  });

  test('patterns, and the subpaths that are offered instead', () => {
    const exports = { '.': './dist/index.js', './*': './dist/*.js', './inner/*': null, './fp/*.js': './dist/fp/*.js' };
    const root = projectOf(lib({ exports }), 'src/index.ts src/add.ts src/inner/x.ts src/fp/map.ts');
    check(root, {
      'lib/add': 'src/add.ts',
      'lib/fp/map.js': 'src/fp/map.ts',
      'lib/inner/x': 'missing',
      'lib/ad': 'missing',
    });
    expect(staticResolver().resolve('lib/ad', join(root, 'a.md'))).toMatchObject({
      offered: ['lib', 'lib/add', 'lib/index', 'lib/fp/map', 'lib/fp/map.js'],
    });
  });

  test.each([
    ['what a generator writes', { './*': './dist/*.js' }, 'lib/arrow', 'src/index.ts', ''],
    ['sources that Git ignores', { './*': './dist/icons/*.js' }, 'lib/arrow', 'src/icons/base.ts', 'src/icons/*.ts'],
    ['what a script gathers', { './fp/*': './fp/*.js' }, 'lib/fp/map', 'src/fp/list/map.ts', '/fp'],
    ['the output folder itself', { './*': './*' }, 'lib/dist/lib.min.js', 'src/a.ts src/b.ts', ''],
    ['a style sheet', { './style.css': './dist/style.css' }, 'lib/style.css', 'src/index.ts', ''],
    ['a bundle of unknown sources', { './node': './dist/server/index.js' }, 'lib/node', 'src/index.ts', ''],
  ])('%s is left to the build', (_, exports, specifier, empty, ignored) => {
    check(projectOf(lib({ exports }, { '.gitignore': ignored }), empty), { [specifier]: 'needs build' });
  });

  test('those of publishConfig and of jsr.json count too', () => {
    const jsr = { 'jsr.json': { name: '@me/lib', exports: './mod.ts' } };
    const fields = { exports: './mod.ts', publishConfig: { exports: { './a': './dist/a.js' } } };
    check(projectOf(lib(fields, jsr), 'mod.ts src/a.ts'), {
      'lib/a': 'src/a.ts',
      '@me/lib': 'mod.ts',
      'jsr:@me/lib@1': 'mod.ts',
    });
  });

  test('a module that is only declared is open', () => {
    const root = projectOf(lib({ exports: { types: './a.d.ts' } }, { 'a.d.ts': 'declare module "lib/virtual" {}' }));
    check(root, { 'lib/virtual': 'open', 'lib/other': 'missing' });
  });
});

describe('the way back from a build', () => {
  test('an entry with a capital, and an output folder that a file names', () => {
    const manifest = { name: 'maps', main: 'dist/maps.js' };
    check(
      projectOf({ 'package.json': manifest }, 'src/Maps.js src/List.js'),
      { maps: 'src/Maps.js' },
      { from: 'a.md' },
    );
    check(
      projectOf({ 'package.json': {}, '.gitignore': 'lib/' }, 'src/index.ts'),
      { './lib': 'src/index.ts' },
      { from: 'index.js' },
    );
  });

  test.each([
    [{ main: 'dist/index.js' }, 'src/index.ts'],
    [{ main: 'lib/index.js' }, 'src/index.js'],
    [{ main: 'distribution/index.js' }, 'source/index.ts'],
    [{ main: 'index.js' }, 'src/index.ts'],
    [{ main: 'index.js' }, 'index.ts'],
    [{ main: 'dist/lib.cjs.js' }, 'src/index.tsx'],
    [{ main: 'dist/bundle.js', source: 'code/start.js' }, 'code/start.js'],
    [{ module: 'dist/esm/core.mjs' }, 'src/core.mts'],
    [{ exports: './build/modern/index.js' }, 'src/index.ts'],
    [{ exports: './dist/index.js' }, 'src/lib/index.ts'],
    [{ exports: './dist/src/index.js' }, 'src/index.ts'],
    [{ exports: { '@lib/source': './code/start.ts', default: './dist/bundle.js' } }, 'code/start.ts'],
    [{}, 'index.js'],
  ])('%j is %s', (fields, source) => {
    const root = projectOf(lib(fields), source);
    for (const wants of ['code', 'types'] as const) check(root, { lib: source }, { wants });
  });

  test('by tsconfig, which extends a file and a package that is not installed', () => {
    const configs = {
      'tsconfig.build.json': '{ "extends": ["@absent/config", "./config/base"], /* remark */ }',
      'config/base.json': {
        extends: '../tsconfig.build.json',
        compilerOptions: { outDir: '../target', rootDir: '../code' },
      },
    };
    check(projectOf(lib({ main: 'target/a.js' }, configs), 'code/a.ts src/a.ts'), { lib: 'code/a.ts' });
  });

  test('a static check takes the source, and a run the build', () => {
    const root = projectOf(
      lib({ main: 'dist/index.js', types: 'dist/index.d.ts' }),
      'dist/index.js dist/index.d.ts src/index.ts',
    );
    check(root, { lib: 'src/index.ts' }, { wants: 'types' });
    expect(show(root, createRunResolver(openDisk()).resolver.resolve('lib', join(root, 'a.md')))).toBe('dist/index.js');
  });

  test('a lib and types that are written by hand stay', () => {
    const root = projectOf(
      lib({ main: 'lib/index.js', types: 'types/index.d.ts' }),
      'lib/index.js types/index.d.ts src/index.js',
    );
    check(root, { lib: 'lib/index.js' });
    check(root, { lib: 'types/index.d.ts' }, { wants: 'types' });
  });

  test('a relative import of the build, and of a generated file', () => {
    const root = projectOf(lib({}, { '.gitignore': '*.generated.js' }), 'src/index.ts src/near.js');
    const answers = {
      '../dist/index.js': 'src/index.ts',
      './a.generated.js': 'needs build',
      './gone.js': 'missing',
      './near?raw': 'open',
    };
    check(root, answers, { from: 'src/index.ts' });
  });
});

describe('without exports', () => {
  test('subpaths are files, folders with a manifest, or published from src', () => {
    const root = projectOf(
      lib({ main: 'lib/index.js', ...build }, { 'fp/package.json': { main: '../lib/functional.js' } }),
      'src/index.ts src/Pair.ts src/functional.ts',
    );
    check(root, {
      'lib/Pair': 'src/Pair.ts',
      'lib/es6/Pair': 'src/Pair.ts',
      'lib/fp': 'src/functional.ts',
      'lib/Gone': 'missing',
      'lib/package.json': 'package.json',
    });
  });

  test.each([
    [{}, 'missing'],
    [{ ...build, files: ['index.js'] }, 'missing'],
    [{ ...build, files: ['index.js', 'extra'] }, 'needs build'],
    [{ ...build, private: true }, 'needs build'],
    [build, 'needs build'],
  ])('a file that is absent from %j: %s', (fields, answer) => {
    check(projectOf(lib({ main: 'index.js', ...fields }), 'index.js'), { 'lib/extra': answer });
  });
});

describe('workspaces', () => {
  const members = {
    'libs/a/package.json': { name: '@w/a', exports: './dist/index.js' },
    'libs/old/package.json': { name: 'old', main: 'index.js' },
    'libs/a/node_modules/dep/package.json': { name: 'dep', main: 'index.js' },
  };
  test.each([
    ['npm', { 'package.json': { workspaces: ['./libs/*', '!libs/old'] } }],
    ['Yarn', { 'package.json': { workspaces: { packages: ['libs/{a,b}/'] } } }],
    [
      'pnpm',
      {
        'pnpm-workspace.yaml':
          '# ours\r\npackages:\r\n  # all\r\n  - \'libs/**\'\r\n\r\n  - "!**/old" # not\r\nother:\r\n  - libs/old\r\n',
      },
    ],
    ['pnpm, in one line', { 'pnpm-workspace.yaml': "packages: [libs/a, 'x/*']" }],
    ['Lerna', { 'package.json': {}, 'lerna.json': { packages: ['libs/a'] } }],
  ])('%s', (_, files) => {
    const root = projectOf({ ...members, ...files }, 'libs/a/src/index.ts libs/old/index.js');
    check(
      root,
      { '@w/a': 'libs/a/src/index.ts', '@w/a/x': 'missing', old: 'foreign', dep: 'foreign' },
      { from: 'docs/a.md' },
    );
  });

  test.each([
    [{}, 'packages/a/index.js'],
    [{ workspaces: ['libs/*'] }, 'foreign'],
  ])('Lerna takes `packages/*` unless something else names the members: %j', (fields, answer) => {
    const files = { 'package.json': fields, 'lerna.json': {}, 'packages/a/package.json': { name: 'a' } };
    check(projectOf(files, 'packages/a/index.js'), { a: answer }, { from: 'README.md' });
  });

  test('Deno, with its import map', () => {
    const imports = { short: 'jsr:@w/a@^1', 'util/': './tools/', react: 'npm:react@19' };
    const root = projectOf(
      {
        'deno.jsonc': `// root\n${JSON.stringify({ workspace: ['./a'], imports })}`,
        'a/deno.json': { name: '@w/a', exports: { '.': './mod.ts', './b-c': './b_c.ts' } },
      },
      'a/mod.ts a/b_c.ts tools/x.ts',
    );
    const answers = {
      '@w/a': 'a/mod.ts',
      'jsr:@w/a@^1/b-c': 'a/b_c.ts',
      'short/b-c': 'a/b_c.ts',
      '@w/a/b_c': 'missing',
      'util/x.ts': 'tools/x.ts',
      react: 'foreign',
      'https://example.com/a.ts': 'foreign',
    };
    check(root, answers, { from: 'a/mod.ts' });
  });

  test('a root or a site that only bears the name of a package is not that package', () => {
    const root = projectOf(
      {
        'package.json': { name: 'lib', private: true, workspaces: ['*'] },
        'real/package.json': { name: 'lib', main: 'a.js' },
        'demo/package.json': { name: 'react', private: true, main: 'index.js' },
      },
      'real/a.js index.js',
    );
    check(root, { lib: 'real/a.js', react: 'foreign', 'react/jsx-runtime': 'foreign' });
    expect(
      staticResolver()
        .ownPackages(join(root, 'a.md'))
        .map(({ folder }) => relative(root, folder)),
    ).toEqual(['real']);
  });
});

test('imports and tsconfig paths, which do not open a subpath to the reader of a page', () => {
  const fields = { exports: './src/index.ts', imports: { '#in/*': './dist/in/*.js', '#dep': 'dep', '#self': 'lib' } };
  const tsconfig = { compilerOptions: { paths: { '@/*': ['./src/*'], 'lib/*': ['./src/*'] } } };
  const root = projectOf(lib(fields, { 'tsconfig.json': tsconfig }), 'src/index.ts src/in/a.ts');
  const answers = {
    '#in/a': 'src/in/a.ts',
    '#in/b': 'missing',
    '#dep': 'foreign',
    '#self': 'src/index.ts',
    '#other': 'foreign',
    '@/in/a': 'src/in/a.ts',
    '@/gone': 'foreign',
  };
  check(root, { ...answers, 'lib/in/a': 'src/in/a.ts' }, { from: 'src/index.ts' });
  check(root, { ...answers, 'lib/in/a': 'missing' });
});

test('the setting `packages` makes an installed package the own', () => {
  const root = projectOf(
    { 'node_modules/dep/package.json': { exports: './dist/index.js' } },
    'node_modules/dep/dist/index.js node_modules/dep/src/index.ts',
  );
  check(root, { dep: 'foreign', 'dep/gone': 'foreign' });
  check(
    root,
    { dep: 'node_modules/dep/dist/index.js', 'dep/gone': 'missing', absent: 'open' },
    { packages: ['dep', 'absent'] },
  );
});

test.each([
  ['{ "name": "lib", "main": }', 'foreign'],
  ['[]', 'open'],
  ['{ "name": "lib", "exports": { ".": "./index.js", "import": "./index.js" } }', 'foreign'],
  ['{ "name": "lib", "exports": "../outside.js", "workspaces": 1, "imports": [], "files": {} }', 'foreign'],
])('the broken manifest %s leaves the evidence open', (text, other) => {
  check(projectOf({ 'package.json': text }, 'index.js'), { lib: 'open', other });
});

test.each([
  [{}, 'a.d.mts', 'a.mjs'],
  [{ main: 'lib/main.js', types: 'typings/api.d.ts' }, 'typings/api.d.ts', 'lib/main.js'],
  [{ exports: { './b': { types: './t/one.d.ts', default: './two.js' } } }, 't/one.d.ts', 'two.js'],
])('under %j, %s describes %s', (fields, declarations, module) => {
  const root = projectOf(lib(fields), `${declarations} ${module} alone.d.ts`);
  expect(staticResolver().describedBy(join(root, declarations))).toBe(join(root, module));
  expect(staticResolver().declarationsOf(join(root, module))).toBe(join(root, declarations));
  expect(staticResolver().describedBy(join(root, 'alone.d.ts'))).toBeUndefined();
});

test('an unsaved manifest and a change on disk reach the answer', () => {
  const root = projectOf(lib({ exports: './a.js' }), 'a.js');
  check(root, { 'lib/b': 'missing' });
  setBuffer(join(root, 'package.json'), JSON.stringify({ name: 'lib', exports: { './*': './*.js' } }));
  writeFileSync(join(root, 'b.js'), '');
  refreshSources();
  check(root, { 'lib/b': 'b.js' });
  rmSync(join(root, 'b.js'));
  refreshSources();
  check(root, { 'lib/b': 'missing' });
  setBuffer(join(root, 'package.json'), undefined);
});
