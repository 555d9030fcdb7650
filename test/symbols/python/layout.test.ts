import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { setBuffer } from '../../../core/project/index.js';
import { fence, manifest, marked, missingFrom, open } from './support.js';

const page = { 'README.md': fence('from shop import buy, gone\nfrom tests import helper\nfrom other import thing') };
const code = 'def buy(): ...\n';

test.each([
  ['flat', { ...manifest, 'shop/__init__.py': code, 'tests/__init__.py': '' }],
  ['src', { ...manifest, 'src/shop/__init__.py': code }],
  ['one module', { ...manifest, 'shop.py': code, 'other.py': '' }],
  ['no manifest', { 'shop/__init__.py': code }],
  ['setup.cfg', { 'setup.cfg': '[options]\npackage_dir =\n    =code\n', 'code/shop/__init__.py': code }],
  ['setup.py', { 'setup.py': "setup(package_dir={'': 'code'})", 'code/shop/__init__.py': code }],
  ['Poetry', { 'pyproject.toml': "[tool.poetry]\npackages = [{ include = 'shop', from = 'a' }]", 'a/shop.py': code }],
  ['a stub alone', { ...manifest, 'shop.pyi': code }],
  [
    "uv's workspace",
    {
      'pyproject.toml': "[tool.uv.workspace]\nmembers = ['parts/*']\nexclude = ['parts/b']",
      'parts/a/pyproject.toml': '',
      'parts/a/src/shop/__init__.py': code,
      'parts/b/pyproject.toml': '',
      'parts/b/other/__init__.py': '',
    },
  ],
  [
    'a repository of several distributions',
    { '.git/HEAD': '', 'libs/a/pyproject.toml': manifest['pyproject.toml'], 'libs/a/shop/__init__.py': code },
  ],
])('layout: %s', (_, files) => {
  expect(marked(open({ ...files, ...page }))).toEqual(['gone']);
});

test('another distribution may add to a namespace, but not to a package in it', () => {
  const README = fence('import acme.other\nimport acme.shop.gone\nfrom acme.shop import buy, lost');
  expect(marked(open({ ...manifest, 'src/acme/shop/__init__.py': code, 'README.md': README }))).toEqual([
    'gone',
    'lost',
  ]);
});

test('`packages` names an installed package, by its import or its distribution', () => {
  const site = '.venv/lib/python3.12/site-packages';
  const files = {
    ...page,
    '.venv/pyvenv.cfg': '',
    [`${site}/shop/__init__.py`]: code,
    [`${site}/py_shop-1.0.dist-info/RECORD`]: 'shop/__init__.py,,\n',
  };
  expect(marked(open(files))).toEqual([]);
  for (const name of ['shop', 'py-shop'])
    expect(marked(open(files, 'README.md', { packages: [name] }))).toEqual(['gone']);
});

test('a module that a build makes is not called missing', () => {
  const more = { 'shop/fast.pyx': '', 'shop/typed.pyi': code, 'shop/typed.abi3.so': '' };
  const example = `
    import shop._native, shop.version, shop.gone
    from shop.fast import anything
    from shop.typed import buy, lost
  `;
  expect(missingFrom('from .version import number', example, more)).toEqual(['gone', 'lost']);
});

test("a stub's gaps are filled from the Cython beside it", () => {
  const more = { 'shop/fast.pyi': 'class Box: ...', 'shop/fast.pyx': 'cdef class Box:\n    cdef readonly int side' };
  expect(missingFrom('', 'from shop.fast import Box\nBox().side, Box().gone', more)).toEqual(['gone']);
});

test('a name need not be ASCII', () => {
  expect(marked(open({ 'böx.py': code, 'README.md': fence('from böx import buy, gone') }))).toEqual(['gone']);
});

test('an unsaved buffer counts', () => {
  const analysis = open({ ...manifest, 'shop/__init__.py': code, ...page });
  const path = join(dirname(analysis.path), 'shop/__init__.py');
  expect(marked(analysis)).toEqual(['gone']);
  setBuffer(path, 'def gone(): ...\n');
  expect(marked(analysis)).toEqual(['buy']);
  setBuffer(path, undefined);
});
