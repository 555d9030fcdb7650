import { basename } from 'node:path';
import { expect, test } from 'vitest';
import { candidatesAt, referentAt } from '../../../core/symbols/index.js';
import { fence, manifest, open } from './support.js';

const files = {
  ...manifest,
  'shop/__init__.py': 'import os\nfrom .carts import Cart\n',
  'shop/carts.py': `
    class Cart:
        """Holds items.

        More."""
        def __init__(self, limit=0):
            self.items = []
        def add(self, item, count: int = 1) -> None:
            """Puts one in."""
  `,
};

/** The page, and the offset of its `|`. */
const at = (page: string) => [open({ ...files, 'README.md': page.replace('|', '') }), page.indexOf('|')] as const;

test.each([
  ['from shop import Ca|rt', 'carts.py Cart', 'class Cart(limit=0)', 'Holds items.'],
  ['import shop\nshop.Cart().a|dd(1)', 'carts.py add', 'def add(self, item, count: int = 1) -> None', 'Puts one in.'],
  ['import shop\nshop.Cart().add(1, co|unt=2)', 'carts.py count', 'count: int = 1', undefined],
  ['import shop\nc = shop.Cart()\nprint(|c)', 'README.md c', 'c: Cart', 'Holds items.'],
  ['import shop.car|ts', 'carts.py ', 'import shop.carts', undefined],
])('the referent in `%s`', (code, place, signature, summary) => {
  const found = referentAt(...at(fence(code)));
  const [{ path, text, span }] = found.definitions;
  expect([`${basename(path)} ${text.slice(span.start, span.end)}`, found.signature, found.summary]).toEqual([
    place,
    signature,
    summary,
  ]);
});

test('prose and foreign names have no referent', () => {
  expect(referentAt(...at(`Ca|rt\n\n${fence('from shop import Cart')}`))).toBeUndefined();
  expect(referentAt(...at(fence('import shop\nshop.o|s')))).toBeUndefined();
});

test.each([
  [fence('import shop\nshop.|'), ['Cart', 'carts']],
  [fence('>>> import shop\n>>> print(shop.Cart().|', 'pycon'), ['add', 'items']],
  [fence('import shop\nif shop.Cart().it|'), ['add', 'items']],
  [fence('>>> from shop import |', 'pycon'), ['Cart', 'carts']],
  [fence('from shop.|'), ['carts']],
  [fence('from shop import Cart\nCart(|'), ['limit', 'Cart']],
  [fence('import shop\nprint("shop.|'), []],
  [fence('import shop\n# shop.|'), []],
])('the candidates in %j', (page, names) => {
  expect(candidatesAt(...at(page)).map(({ name }) => name)).toEqual(names);
});
