// Sound code with a few tokens out of place, as an editor holds it between two keys.
import { join } from 'node:path';
import fc from 'fast-check';
import { expect } from 'vitest';
import { analyse, applyEdits, lint, projectFrom } from '../../core/index.js';
import { setBuffer } from '../../core/project/index.js';
import { analyseText } from '../support/check.js';
import { makeProject } from '../support/project.js';
import { property } from '../support/property.js';

const tokensOf = (text: string) => text.match(/\w+|\s+|[^]/g)!;
const strays = tokensOf('()[]{}"\'`,.:;=*@#<>\\é😀');
const slips = fc.array(fc.tuple(fc.nat(), fc.oneof(fc.constant(''), fc.constantFrom(...strays), fc.nat())), {
  minLength: 1,
  maxLength: 3,
});

/** Each slip replaces a token with a stray sign, with nothing, or with another token of the text. */
function damaged(text: string, all: [number, string | number][]) {
  const tokens = tokensOf(text);
  for (const [at, put] of all)
    tokens[at % tokens.length] = typeof put === 'string' ? put : tokens[put % tokens.length]!;
  return tokens.join('');
}

const python = `import shop
from shop.carts import Cart, total
with shop.open_cart(owner="a") as cart:
    cart.add("fig", count=2).items
print(total(Cart(), [n * 2 for n in (1, 2)], tax={"rate": 0.1}))`;
const javascript = `import shop, { Cart } from 'shop';
import { total } from 'shop/carts';
const cart = new Cart({ owner: 'a' });
shop.open(async (other) => {
  await other.add('fig', { count: 2 });
});
console.log(total([cart], \`\${cart.size}\`));`;
const fence = (label: string, code: string) => `\`\`\`\`${label}\n${code}\n\`\`\`\`\n`;

const files: Record<string, string> = {
  'pyproject.toml': '[project]\nname = "shop"\n[tool.setuptools.packages.find]\nwhere = ["src"]\n',
  'src/shop/__init__.py': `from .carts import *
__all__ = ["Cart", "open_cart"]
def open_cart(*, owner: str = "") -> "Cart":
    return Cart()`,
  'src/shop/carts.py': `from dataclasses import dataclass
import shop
class Base:
    @property
    def items(self): return []
@dataclass
class Cart(Base):
    owner: str = ""
    def __enter__(self): return self
    def add(self, name, /, count=1) -> "Cart": ...
def total(cart, prices, tax=None): pass`,
  'package.json': '{ "name": "shop", "exports": { ".": "./dist/index.js", "./*": { "import": "./dist/*.js" } } }',
  'tsconfig.json': '{ "compilerOptions": { "outDir": "dist", "rootDir": "src" } }',
  'src/index.ts': `import { Cart } from './carts.js';
export * from './carts.js';
export default { open(use: (cart: Cart) => Promise<void>): void {} };`,
  'src/carts.ts': `import './index.js';
interface Options { owner?: string }
export class Cart { size = 0; constructor(options: Options) {} add(name: string, options: { count: number }) {} }
export const total = (carts: Cart[], label: string) => 0;`,
};

let root: string | undefined;

property(
  'no damage to a module or a manifest makes a check of its docs throw',
  fc.tuple(fc.constantFrom(...Object.keys(files)), slips),
  ([name, all]) => {
    const isNew = root === undefined;
    root ??= makeProject(files);
    const [path, text] = [join(root, 'README.md'), fence('py', python) + fence('ts', javascript)];
    const findings = () => lint(analyse({ path, text }, projectFrom({}, root!, path)));
    if (isNew) expect(findings()).toEqual([]);
    setBuffer(join(root, name), damaged(files[name]!, all));
    const found = findings();
    setBuffer(join(root, name), undefined);
    for (const { rule, span } of found) {
      expect(rule).toBe('unknown-api');
      expect(text.slice(span.start, span.end)).toMatch(/^[\w/]+$/);
    }
  },
  150,
);

property(
  'a block with one slip is no typo once its repair is applied',
  fc.tuple(fc.constantFrom(['py', python], ['ts', javascript]), slips),
  ([[label, code], all]) => {
    const typosIn = (text: string) => lint(analyseText('a.md', text)).filter(({ rule }) => rule === 'syntax');
    const text = fence(label, damaged(code, all.slice(0, 1)));
    for (const { edits } of typosIn(text).flatMap(({ suggestions = [] }) => suggestions))
      expect(typosIn(applyEdits(text, edits)), text).toEqual([]);
  },
);
