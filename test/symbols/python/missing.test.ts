import { describe, expect, test } from 'vitest';
import { applyEdits, lint } from '../../../core/index.js';
import { checkApi } from '../../../core/symbols/index.js';
import { check } from '../../support/check.js';
import { fence, findings, manifest, marked, missingFrom, open } from './support.js';

const cart =
  'class Cart:\n    def __init__(self, limit=0):\n        self.items = []\n    def add(self, item, count=1): ...\n';
const dataclass = 'from dataclasses import dataclass\n';
const forward =
  'def log(f):\n    def wrapper(*args, **kwargs):\n        return f(*args, **kwargs)\n    return wrapper\n';
const use = (code: string) => `from shop import *\n${code}`;

describe('it finds', () => {
  test.each([
    ['an attribute of a module', 'x = 1', 'import shop as s\ns.x, s.gone'],
    ['a method', cart, use('c = Cart()\nc.items, c.add(1), c.gone()')],
    ['a keyword of a constructor', cart, use('Cart(limit=1, gone=2)')],
    ['an inherited keyword', `${cart}class Big(Cart): ...`, use('Big().add(1, count=1, gone=2)')],
    ['a positional-only name', 'def f(gone, /, b): ...', use('f(gone=1, b=2)')],
    [
      'a field',
      `${dataclass}@dataclass\nclass A:\n    a: int\n@dataclass\nclass B(A):\n    b: int`,
      use('B(a=1, b=2, gone=3)'),
    ],
    ['a field of attrs', 'import attrs\n@attrs.define\nclass A:\n    _a: int', use('A(a=1, gone=2)')],
    [
      'a field of a named tuple',
      'import typing\nclass A(typing.NamedTuple):\n    a: int',
      use('A(a=1, gone=2)._asdict()'),
    ],
    ['a member of an enum', 'from enum import Enum\nclass A(Enum):\n    B = 1', use('A.B.value, A.gone')],
    ['an annotated result', `${cart}async def f() -> "Cart | None": ...`, use('(await f()).gone')],
    ['a plain result', `${cart}def f():\n    c = Cart()\n    return c`, use('f().gone')],
    ['what `with` gives', `${cart}    def __enter__(self): return self`, use('with Cart() as c:\n    c.gone')],
    [
      'a part of an instance',
      `${cart}class Shop:\n    def __init__(self):\n        self.cart = Cart()`,
      use('Shop().cart.gone'),
    ],
    ['a keyword under a decorator that hands it on', `${forward}@log\ndef f(a): ...`, use('f(a=1, gone=2)')],
    [
      'a name that `__getattr__` refuses',
      'def __getattr__(n):\n    if n == "old":\n        return 1\n    raise AttributeError(n)',
      'from shop import old, gone',
    ],
    ['a name beside an unused namespace', 'def go(names): ...\ngo(locals())', 'from shop import gone'],
    [
      'a name in a module that imports itself',
      'if __name__ == "__main__":\n    from shop import *',
      'from shop import gone',
    ],
    ['a use among placeholders', cart, use('c = Cart(<your limit>)\nc.gone(...)')],
    ['a use whose other errors are caught', cart, use('try:\n    Cart().gone()\nexcept KeyError:\n    pass')],
  ])('%s', (_, init, code) => expect(missingFrom(init, code)).toEqual(['gone']));

  test('a name that `__all__` keeps out of a star import', () => {
    const more = { 'shop/a.py': '__all__ = ["x"]\n__all__ += ["y"]\nx = y = gone = 1' };
    expect(missingFrom('from .a import *', 'from shop import x, y, a, gone', more)).toEqual(['gone']);
  });
});

describe('it is silent about', () => {
  test.each([
    ["a class's `__getattr__`", `${cart}    def __getattr__(self, n): ...`, 'Cart().any'],
    ['computed attributes', `${cart}    def set(self, k): setattr(self, k, 1)`, 'Cart().any'],
    ['`__dict__`', `${cart}    def set(self, k): self.__dict__.update(k)`, 'Cart().any'],
    ['an attribute that is set from outside', `${cart}Cart.any = 1`, 'Cart().any'],
    ['a class that a function extends', `${cart}extend(Cart)`, 'Cart().any'],
    ['slots', `${cart}    __slots__ = ("any",)`, 'Cart().any'],
    ['a metaclass', 'class A(metaclass=M):\n    def __init__(self): ...', 'A(any=1).any'],
    ['an unknown class decorator', `@d\n${cart}`, 'Cart(any=1).any'],
    ['a subclass of the result', `${cart}class B(Cart):\n    any = 1\ndef f() -> Cart: ...`, 'f().any'],
    [
      'a wrapper that takes keywords',
      `${forward.replace('return f', 'kwargs.pop("any")\n        return f')}@log\ndef f(): ...`,
      'f(any=1)',
    ],
    ['either of two definitions', 'if a:\n    def f(any): ...\nelse:\n    def f(): ...', 'f(any=1)'],
    ['what the example assigns', cart, 'c = Cart()\nc.any = 1\nc.any'],
    ['a name that is bound again', cart, 'c = Cart()\nfor c in cs:\n    c.any'],
    ['a parameter', cart, 'c = Cart()\ndef f(c):\n    c.any'],
    ['one of two branches', cart, 'if a:\n    c = other()\nelse:\n    c = Cart()\nc.any'],
    ['an expected error', cart, 'with pytest.raises(TypeError):\n    Cart(any=1)\nCart().any  # AttributeError'],
    ['a guarded import', '', 'if new:\n    from shop import any'],
    ['a placeholder in an import', '', 'from shop import feature_name, MyCart'],
  ])('%s', (_, init, code) => expect(missingFrom(init, use(`${code}\nimport shop.gone`))).toEqual(['gone']));

  test.each([
    'def __getattr__(name): ...',
    'from numpy import *',
    'for n in names:\n    globals()[n] = 1',
    'import sys\nsys.modules[__name__] = Lazy()',
    'def init():\n    global any\n    any = 1',
    '__all__ = ["any"]',
  ])('a module with `%s`', (init) => {
    expect(missingFrom(init, 'from shop import any\nfrom shop.a import gone', { 'shop/a.py': '' })).toEqual(['gone']);
  });

  test('an issue template', () => {
    const path = '.github/ISSUE_TEMPLATE/bug.md';
    const files = {
      ...manifest,
      'shop.py': '',
      [path]: fence('from shop import it'),
      'a.md': fence('from shop import it'),
    };
    expect([marked(open(files, path)), marked(open(files, 'a.md'))]).toEqual([[], ['it']]);
  });

  test('skipped prompts, and those that show the error', () => {
    const page =
      '>>> import shop\n>>> shop.a  # doctest: +SKIP\n>>> shop.b\nTraceback (most recent call last):\nAttributeError: b\n>>> shop.gone\n';
    expect(marked(open({ ...manifest, 'shop.py': '', 'a.rst': page }, 'a.rst'))).toEqual(['gone']);
  });

  test.each([
    ['does not parse', { 'shop/__init__.py': 'def f():\n    return 1 +\n' }],
    ['does not parse', { 'shop/__init__.py': 'def *(): pass\n' }],
    ['form a cycle', { 'shop/__init__.py': 'from .a import *', 'shop/a.py': 'from shop import *' }],
    ['is not valid TOML', { 'shop/__init__.py': '', 'pyproject.toml': '[project' }],
  ])('open evidence, and says why: %s', (reason, files) => {
    const analysis = open({ ...manifest, ...files, 'README.md': fence('from shop import any') });
    expect(marked(analysis)).toEqual([]);
    expect(checkApi(analysis).open).toEqual([expect.stringContaining(reason)]);
  });
});

test('a name lasts over the blocks of a page, until a parameter takes it', () => {
  const page = ['from shop import Cart\nc = Cart()', 'c.gone', 'def f(c): ...', 'c.any'].map((code) => fence(code));
  expect(marked(open({ ...manifest, 'shop.py': cart, 'README.md': page.join('') }))).toEqual(['gone']);
});

test('a missing import is one finding, whose suggestion renames every use', () => {
  const page = (name: string) => fence(`from shop import ${name}\n${name}().add(1)`) + fence(`print(${name})`);
  const analysis = open({ ...manifest, 'shop.py': cart, 'README.md': page('Carts') });
  const [finding, ...rest] = findings(analysis);
  expect([finding.message, rest]).toEqual(['`shop` has no name `Carts`. Did you mean `Cart`?', []]);
  expect(applyEdits(analysis.text, finding.suggestions[0].edits)).toBe(page('Cart'));
});

describe('in a docstring', () => {
  const renamed = 'def total(xs):\n    """\n    >>> add_up([1])\n    """\n';

  test("the module's names count, saved or not", () => {
    check('a.py', 'def f(a):\n    """\n    >>> f(b=1)\n          ^ unknown-api\n    """\n');
  });

  test('a renamed subject is one finding', () => {
    expect(findings(open({ 'a.py': renamed }, 'a.py'))[0].message).toContain('Did you mean `total`?');
    const both = lint(open({ 'a.py': renamed }, 'a.py', { rules: { 'undefined-name': 'warn' } }));
    expect(both.map(({ rule }) => rule)).toEqual(['undefined-name']);
    expect(marked(open({ 'a.py': renamed.replace('[1]', 'total') }, 'a.py'))).toEqual([]);
  });

  test("a former name that the module's `__getattr__` serves is not gone", () => {
    const hook = (name) =>
      `def __getattr__(n):\n    if n == "${name}":\n        return total\n    raise AttributeError(n)\n`;
    expect(marked(open({ 'a.py': renamed + hook('add_up') }, 'a.py'))).toEqual([]);
    expect(marked(open({ 'a.py': renamed + hook('other') }, 'a.py'))).toEqual(['add_up']);
  });

  test('a renamed method of a class that makes attributes needs a likeness, or a name that is nowhere', () => {
    const frame = (name: string) =>
      `class Frame:\n  def __getattr__(self, n): ...\n  def ${name}(self):\n    """>>> Frame().query()"""\n`;
    expect(marked(open({ 'a.py': frame('query_rows') }, 'a.py'))).toEqual(['query']);
    expect(marked(open({ 'a.py': frame('connect') }, 'a.py'))).toEqual(['query']);
    const served = 'SERVED = ["query"]\n';
    expect(marked(open({ 'a.py': frame('query_rows') + served }, 'a.py'))).toEqual(['query']);
    expect(marked(open({ 'a.py': frame('connect') + served }, 'a.py'))).toEqual([]);
  });

  test("pytest's namespace counts, and a private module under an alias does not", () => {
    const files = {
      ...manifest,
      'conftest.py': 'import shop\ndef add(doctest_namespace):\n    doctest_namespace["s"] = shop\n',
      'shop/__init__.py': 'x = 1',
      'shop/_parts.py': '',
      'shop/a.py': '"""\n>>> s.x, s.gone, sh.x\n"""\nimport shop._parts as sh\n',
    };
    expect(marked(open(files, 'shop/a.py'))).toEqual(['gone']);
  });
});

test('a name in a table of former names may still be served', () => {
  const init = 'from ._lazy import serve\nserve({"Basket": "shop.cart.Cart"})\nLABELS = {"Crate": "big"}\n';
  expect(missingFrom(init, 'from shop import Basket, Crate', { 'shop/_lazy.py': 'def serve(names): ...' })).toEqual([
    'Crate',
  ]);
});

test('a module that only an earlier block imports may stand for an instance of its class', () => {
  const files = { ...manifest, 'shop/__init__.py': '', 'shop/config.py': 'class Config:\n  def get(self): ...\n' };
  const inBlocks = (...blocks) => marked(open({ ...files, 'README.md': blocks.map((code) => fence(code)).join('') }));
  expect(inBlocks('from shop import config', 'config.get()\nconfig.gone()')).toEqual(['gone']);
  expect(inBlocks('from shop import config\nconfig.get()')).toEqual(['get']);
});
