import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { analyse, createProjectLoader, lint } from '../../core/index.js';
import { refreshSources } from '../../core/project/sources.js';
import { analyseText, check, text } from '../support/check.js';
import { makeProject } from '../support/project.js';

const settings = { rules: { types: 'error' } } as const;
const fence = (code, info = 'ts') => `\`\`\`${info}\n${code}\n\`\`\`\n\n`;
const example = (code, module = '') => `/**\n * @example\n * ${code.replaceAll('\n', '\n * ')}\n */\n${module}\n`;
const half = 'export const half = (n: number): number => n / 2;';

/** Each finding as the code that it marks and TypeScript's number for it. */
const described = (analysis) =>
  lint(analysis).map(
    ({ span, message, rule }) => `${analysis.text.slice(span.start, span.end)} ${/TS\d+/.exec(message) ?? rule}`,
  );
const found = (name, source, more = {}) => described(analyseText(name, source, { ...settings, ...more }));

function projectWith(files, compilerOptions = {}) {
  const root = makeProject({
    'doctest.config.json': JSON.stringify(settings),
    'package.json': '{ "name": "maths", "type": "module" }',
    'tsconfig.json': JSON.stringify({ compilerOptions: { lib: ['es2022'], module: 'nodenext', ...compilerOptions } }),
    ...files,
  });
  const findings = (name, buffer = undefined) => {
    const path = join(root, name);
    refreshSources();
    return described(
      analyse({ path, text: buffer ?? readFileSync(path, 'utf8') }, createProjectLoader().load(path).project),
    );
  };
  return { findings, write: (name, content) => writeFileSync(join(root, name), content) };
}

test('it is off by default', () => {
  check('a.ts', example('half("4");', half), { examples: 1 });
});

test('a wrong argument, at its place', () => {
  check(
    'a.ts',
    text`
      /**
       * @example
       * const n: number = half(4);
       * ["é😀", half("4")];
                      ^^^ types
       */
      export const half = (n: number): number => n / 2;
    `,
    { settings, message: "not assignable to parameter of type 'number' (TS2345)" },
  );
});

describe('what is in scope', () => {
  test("the module's private values and types", () => {
    const module = 'interface Size { n: number }\nconst grow = (s: Size) => s.n;\nexport {};';
    expect(found('a.ts', example('const s: Size = { n: 1 };\ngrow(s).length;', module))).toEqual(['length TS2339']);
  });

  test.each(['a.d.ts', 'a.d.mts', 'a.mts', 'a.cts', 'a.tsx'])('the names of %s', (name) => {
    const module = 'export declare function half(n: number): number;';
    expect(found(name, example('half("4");', module))).toEqual(['"4" TS2345']);
  });

  test('a module that exports a keyword', () => {
    const module = `${half}\nexport { half as if, half as void };`;
    expect(found('a.ts', example('if (half("4")) void 0;', module))).toEqual(['"4" TS2345']);
  });

  test('earlier prompts', () => {
    expect(found('a.ts', '// >>> const n = 1\n// >>> { a: n.length }\n// { a: 1 }\n')).toEqual(['length TS2339']);
  });

  test('earlier blocks of a document, of which the latest declaration counts', () => {
    const source = fence('const a = 1, b = 1;') + fence('const a = "x";') + fence('a.length;\nb.length;');
    expect(found('a.md', source)).toEqual(['length TS2339']);
  });

  test('`setup`', () => {
    const javascript = { setup: 'const limit = 3;', teardown: '' };
    expect(found('a.md', fence('limit.length;'), { javascript })).toEqual(['length TS2339']);
  });

  test("not another comment's names", () => {
    expect(found('a.ts', example('const n = 1;', half) + example('half(n);'))).toEqual(['n TS2304']);
  });
});

describe('what is left alone', () => {
  const fault = fence('Math.abs("fault");');

  test.each([
    ['JavaScript', fence('Math.abs("1");', 'js')],
    ['an ignored block', fence('Math.abs("1");', 'ts ignore')],
    ['a package that is not installed', fence('import { a } from "elsewhere";\na(1);')],
    ["an environment's globals", fence('process.exit(Deno.pid);\ntest("a", () => {});')],
    ['two variants', fence('const a = 1;\nconst a = "x";\na.length;')],
    ['a signature', fence('function f(a: Unlisted): string;')],
    ['a body that is left out', fence('function f(): string {\n  // ...\n}')],
    ['a top-level await and return', fence('return await Promise.resolve(1);')],
    ['a parameter without a type', fence('const f = (x) => x;')],
    ['an error that a comment announces', fence('Math.abs("1"); // Type error')],
    ['an error that is claimed', fence('Math.abs(1n); // throws TypeError')],
    ['@ts-expect-error', fence('// @ts-expect-error\nMath.abs("1");')],
    ['@ts-nocheck', fence('// @ts-nocheck\n\nMath.abs("1");')],
    ["Twoslash's list of errors", fence('// @errors: 2345\nconst a = 1;\n\nMath.abs("1");')],
    ['an error that the paragraph above announces', `This does not\ncompile:\n\n${fence('Math.abs("1");')}`],
    ['a possible null, without a tsconfig.json', fence('/a/.exec("a").index;\nMath.abs([1].pop());')],
  ])('%s', (_, source) => {
    expect(found('a.md', source + fault)).toEqual(['"fault" TS2345']);
  });

  test('but not code under prose about errors at run time', () => {
    expect(found('a.md', `Errors are thrown as usual:\n\n${fault}`)).toHaveLength(1);
  });

  test('nor a missing member beside talk of errors, unless that calls it wrong', () => {
    const code = '// Handle a task that fails\nMath.gone();\n\nMath.other(); // Error: there is none';
    expect(found('a.md', fence(code))).toEqual(['gone TS2339']);
  });

  test('nor an example with a zero before a number', () => {
    expect(found('a.md', fence('new Date(2020, 01, 09).gone;'))).toEqual(['gone TS2339']);
  });

  test('what follows from a missing member', () => {
    const code =
      'declare const list: <T>(f: (x: T) => void) => T[];\nconst xs = list(Math.gone);\nconst ns: number[] = xs;';
    expect(found('a.md', fence(code))).toEqual(['gone TS2339']);
  });

  test('nor an @ts-expect-error that has become untrue', () => {
    expect(found('a.md', fence('// @ts-expect-error\nMath.abs(1);'))).toEqual(['// @ts-expect-error TS2578']);
  });

  test("the module's own errors", () => {
    expect(found('a.ts', example('half("4");', `${half}\nconst n: string = 1;`))).toEqual(['"4" TS2345']);
  });
});

test('an undefined name is one finding, whichever rules are on', () => {
  const source = example('halve(1);\nhalve(2);', half);
  expect(found('a.ts', source)).toEqual([expect.stringMatching(/^halve TS/)]);
  expect(found('a.ts', source, { rules: { types: 'error', 'undefined-name': 'warn' } })).toEqual([
    'halve undefined-name',
  ]);
});

describe("the project's configuration", () => {
  const nullable = { 'a.ts': example('[1].pop().toFixed();', half) };

  test('its options decide', () => {
    expect(projectWith(nullable, { strict: true }).findings('a.ts')).toEqual(['[1].pop() TS2532']);
    expect(projectWith(nullable, { strict: false }).findings('a.ts')).toEqual([]);
  });

  test('two complaints of one place are one finding', () => {
    const code = 'declare const box: { size?: number };\nbox.size();';
    expect(projectWith({ 'a.md': fence(code) }, { strict: true }).findings('a.md')).toHaveLength(1);
  });

  test('its options about tidiness do not count', () => {
    const options = { noUnusedLocals: true, verbatimModuleSyntax: true };
    const { findings } = projectWith({ 'a.ts': example('const unused = half("4");', half) }, options);
    expect(findings('a.ts')).toEqual(['"4" TS2345']);
  });

  test('it does not reach into an installed package', () => {
    const files = { 'node_modules/p/package.json': '{}', 'node_modules/p/a.md': fence('[1].pop().toFixed(1, 2);') };
    expect(projectWith(files, { strict: true }).findings('node_modules/p/a.md')).toEqual(['2 TS2554']);
  });

  test.each(['./src/half.js', './src/half', '#lib/half.js', 'maths', 'maths/src/half'])(
    '`%s` resolves',
    (specifier) => {
      const { findings } = projectWith(
        {
          'package.json': '{ "name": "maths", "type": "module", "main": "src/half.js" }',
          'src/half.ts': half,
          'README.md': fence(`import { half, third } from "${specifier}";\nhalf("4");`),
        },
        { paths: { '#lib/*': ['./src/*'] } },
      );
      expect(findings('README.md')).toEqual(['third TS2305', '"4" TS2345']);
    },
  );

  test("the package's name means its sources before they are built", () => {
    const { findings } = projectWith(
      {
        'package.json': '{ "name": "maths", "type": "module", "exports": "./dist/half.js" }',
        'src/half.ts': half,
        'README.md': fence('import { half } from "maths";\nhalf("4");'),
      },
      { rootDir: 'src', outDir: 'dist' },
    );
    expect(findings('README.md')).toEqual(['"4" TS2345']);
  });

  test('a class is the same type, imported or in scope', () => {
    const code = 'import { make } from "./make.js";\nconst box: Box = make();\nbox.gone;';
    const { findings } = projectWith({
      'box.ts': example(code, 'export class Box { #size = 1; }'),
      'make.ts': 'import { Box } from "./box.js";\nexport const make = () => new Box();',
    });
    expect(findings('box.ts')).toEqual(['gone TS2339']);
  });

  test('what `export *` passes on is in scope, and so are its global declarations', () => {
    const { findings } = projectWith({
      'index.ts': example('half(version);', 'export * from "./half.js";'),
      'half.ts': half,
      'globals.d.ts': 'declare const version: string;',
    });
    expect(findings('index.ts')).toEqual(['version TS2345']);
  });

  test('a referenced configuration serves its own files', () => {
    const { findings } = projectWith({
      'tsconfig.json': '{ "files": [], "references": [{ "path": "./tsconfig.app.json" }] }',
      'tsconfig.app.json': '{ "compilerOptions": { "strict": true, "lib": ["es2022"] } }',
      ...nullable,
    });
    expect(findings('a.ts')).toEqual(['[1].pop() TS2532']);
  });

  test('a damaged one is read as far as it goes', () => {
    const files = { 'tsconfig.json': '{ "extends": "gone", "compilerOptions": { "strict": true, "oops"', ...nullable };
    expect(projectWith(files).findings('a.ts')).toEqual(['[1].pop() TS2532']);
  });

  test("one file's global declarations do not reach another's examples", () => {
    const declares = example('declare global { interface Number { odd: true } }\n(1).odd;', half);
    const { findings } = projectWith({ 'a.ts': declares, 'b.ts': example('(1).odd;', half), 'c.ts': declares });
    expect(['a.ts', 'b.ts', 'c.ts', 'b.ts'].map((name) => findings(name))).toEqual([
      [],
      ['odd TS2339'],
      [],
      ['odd TS2339'],
    ]);
  });
});

describe('Twoslash', () => {
  test('`@filename` makes files that import one another', () => {
    const code = `// @filename: lib/half.ts\n${half}\n// @filename: index.ts\nimport { half } from './lib/half.js';\nhalf("4");`;
    expect(found('a.md', fence(code))).toEqual(['"4" TS2345']);
  });

  test('compiler options hold for their own block', () => {
    const blocks = fence('// @strict: false\n[1].pop().toFixed();') + fence('// @log: 2\n[2].pop().toFixed();');
    expect(projectWith({ 'a.md': blocks }, { strict: true }).findings('a.md')).toEqual(['[2].pop() TS2532']);
    expect(found('a.md', fence('// @strict\n[1].pop().toFixed();'))).toEqual(['[1].pop() TS2532']);
  });
});

test('a configuration for an older TypeScript', () => {
  const files = { 'src/half.ts': half, 'src/a.ts': example('half("4");', 'import { half } from "half";') };
  const options = { baseUrl: 'src', module: 'commonjs', moduleResolution: 'node', target: 'es5' };
  expect(projectWith(files, options).findings('src/a.ts')).toEqual(['"4" TS2345']);
});

describe('in an editor', () => {
  const user = example('half(4);', 'import { half } from "./half.js";');

  test('it follows the buffer, and forgets an edit that was never saved', () => {
    const { findings } = projectWith({ 'half.ts': example('half(4);', half), 'user.ts': user });
    expect(findings('half.ts')).toEqual([]);
    expect(findings('half.ts', example('half(4);', 'export const half = (s: string) => s;'))).toEqual(['4 TS2345']);
    expect(findings('user.ts')).toEqual([]);
  });

  test('it follows an imported file that appears or changes on disk', () => {
    const { findings, write } = projectWith({ 'user.ts': user });
    expect(findings('user.ts')).toEqual([]);
    write('half.ts', 'export const half = (s: string) => s;');
    expect(findings('user.ts')).toEqual(['4 TS2345']);
    write('half.ts', half);
    expect(findings('user.ts')).toEqual([]);
  });

  test('it follows the configuration', () => {
    const { findings, write } = projectWith({ 'a.ts': example('[1].pop().toFixed();', half) }, { strict: false });
    expect(findings('a.ts')).toEqual([]);
    write('tsconfig.json', '{ "compilerOptions": { "strict": true, "lib": ["es2022"] } }');
    expect(findings('a.ts')).toEqual(['[1].pop() TS2532']);
  });
});
