import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test, type TestContext } from 'vitest';
import { moduleOf, pythonProject, pythonWith, text, type Settings } from './support.js';

const fence = (...blocks: string[]) => blocks.map((code) => `\`\`\`python\n${code}\n\`\`\`\n`).join('\n');
const withPytest = { 'pytest.ini': '[pytest]\naddopts = --doctest-modules\n' };

async function resultsOf(context: TestContext, name: string, files: Record<string, string>, settings?: Settings) {
  const project = pythonProject(pythonWith(context), files, settings);
  const analysis = project.open(name);
  const results = await project.runner.run(analysis, { showsValues: true });
  return { ...project, analysis, results, verdicts: results.map(({ verdict }) => verdict).join(' ') };
}

describe('a result that varies', () => {
  test.for([
    ['chance', 'import random', 'random.random()'],
    ['chance', 'import random', 'random.random() < 0.999'],
    ['chance', 'import random', 'random.randrange(10**6) == 0'],
    ['chance', 'import uuid', 'uuid.uuid4().hex'],
    ['the hash seed', 'pass', 'list(set("abcdefgh"))'],
    ['the clock', 'from datetime import date', 'date.today().year'],
    ['the clock', 'import datetime', 'datetime.datetime.now(datetime.timezone.utc).year'],
    ['the time zone', 'import datetime', 'datetime.datetime.fromtimestamp(0).hour'],
  ])('with %s is never written: %s; %s', async ([source, setup, code], context) => {
    const page = `${fence(`${setup}\n${code}  # => 'old'`)}\n\`\`\`pycon\n>>> ${code}\n'old'\n\`\`\`\n`;
    const { results, verdicts } = await resultsOf(context, 'a.md', { 'a.md': page });
    expect(verdicts).toBe('unchecked failed');
    expect(results[0]!.reason).toContain(source);
    expect(results[1]).toMatchObject({ withheld: expect.stringContaining(source!) });
    expect(results[1]!.failure!.message).toContain('The result varies');
    expect(results.filter(({ update }) => update)).toEqual([]);
  });

  test('is not one that only touches a source, has a seed, or hides what varies behind a wildcard', async (context) => {
    const page = (...values: string[]) => text`
      >>> import random, time
      >>> sorted(random.sample([1, 2], 2))
      ${values[0]}
      >>> random.seed(1); random.randrange(100)
      ${values[1]}
      >>> object(), 2  # doctest: +ELLIPSIS
      (<object object at 0x...>, ${values[2]})
    `;
    const { update } = pythonProject(pythonWith(context), { 'a.txt': page('[]', '0', '1') });
    expect(await update('a.txt')).toBe(page('[1, 2]', '17', '2'));
  });

  test('is not looked for where the value is the written one in another notation', async (context) => {
    const page = '>>> import fractions; open("log", "a").write(".") and fractions.Fraction(1, 2)\n(1, 2)\n';
    const { results, read } = await resultsOf(context, 'a.txt', { 'a.txt': page });
    expect([results[0]!.update?.edits[0]!.text, read('log')]).toEqual(['Fraction(1, 2)', '.']);
  });

  test('is checked once `timeZone` pins the zone', async (context) => {
    const page = (hour: number) => fence(`import datetime\ndatetime.datetime.fromtimestamp(0).hour  # => ${hour}`);
    const { update } = pythonProject(pythonWith(context), { 'a.md': page(1) }, { timeZone: 'Asia/Tokyo' });
    expect(await update('a.md')).toBe(page(9));
  });
});

describe('an update', () => {
  test.for([
    ['raised an exception', '>>> import os\n>>> os.environ.set("K_1", "v")\n>>> os.getenv("K_1")\n\'v\'\n'],
    ['raised an exception', '>>> cart = []\n>>> cart.push(1)\n>>> cart\n[1]\n'],
    ['NameError', '>>> gone("x")\nTraceback (most recent call last):\nValueError: bad\n'],
    ['TypeError', '>>> len()\nTraceback (most recent call last):\nTypeError: not a port\n'],
    ['prose', '>>> print("Hello there, world")\nHello there, world\nThat greets them.\n'],
    ['prose', '>>> 4 + 4\n9\n:param n: a number\n'],
    ['wildcard', '>>> list(range(9))\n[0, ..., 8]\n'],
    ['varies', '>>> object()\nold\n'],
  ])('is withheld, and says "%s", for %j', async ([why, page], context) => {
    const { results } = await resultsOf(context, 'a.txt', { 'a.txt': page! });
    expect(results.at(-1)).toMatchObject({ verdict: 'failed', withheld: expect.stringContaining(why!) });
    expect(results.filter(({ update }) => update)).toEqual([]);
  });

  test('is made below an exception if it owes nothing to it', async (context) => {
    const { update } = pythonProject(pythonWith(context), { 'a.txt': '>>> 1 / 0\n>>> n = [2]\n>>> len(n)\n0\n' });
    expect(await update('a.txt')).toBe('>>> 1 / 0\n>>> n = [2]\n>>> len(n)\n1\n');
  });

  test('of a claim keeps its remark, and fills an empty one', async (context) => {
    const page = (...values: string[]) =>
      fence(`2 + 3  # => ${values[0]} (both)\nprint('a\\nb')\n#> ${values[1]}\n[1] * 2  # =>${values[2]}`);
    const { update } = pythonProject(pythonWith(context), { 'a.md': page('6', 'old', '') });
    expect(await update('a.md')).toBe(page('5', 'a\n#> b', ' [1, 1]'));
  });
});

describe('a claim', () => {
  const claims: [string, string][] = [
    ['passed', '{"b": 1, "a": (1,)}  # => {\'a\': (1,), "b": 1}'],
    ['passed', 'total = 2 + 2\n# => 4'],
    ['passed', 'list(range(9))  # => [0, ..., 8]'],
    ['passed', 'dict(a=1, b=2)\n# => {"a": 1,\n#     "b": 2}'],
    ['passed', 'for n in (1, 2):\n    print(n)\n    #> 1\n    #> 2'],
    ['passed', 'for n in (1, 2):\n    print(n)\n#> 1\n#> 2'],
    ['passed', 'print(1)\nprint(2)\n#> 1\n#> 2'],
    ['passed', 'def show():\n    print(1)\n    #> 1\nshow()'],
    ['passed', 'int("x")  # => ValueError'],
    ['passed', 'import asyncio\nawait asyncio.sleep(0, 3)  # => 3'],
    [
      'passed',
      'import dataclasses, pickle\n@dataclasses.dataclass\nclass P:\n    x: "int"\npickle.loads(pickle.dumps(P(1)))  # => P(x=1)',
    ],
    ['failed', '"5"  # => 5'],
    ['failed', 'True  # => 1'],
    ['failed', '6  # => 5  # both are added'],
    ['failed', 'import datetime\nprint(datetime.date(2020, 1, 2))  # => 2020-01-03'],
    ['failed', 'int("1")  # => ValueError'],
    ['failed', 'assert 1 + 1 == 3'],
    ['passed', 'assert 1 + 1 == 3  # this will fail!'],
    ['passed', 'assert 1 + 1 == 3  # raises AssertionError\nx = 1'],
    ['failed', 'assert 1 + 1 == 3  # fails on a bad day'],
    ['failed', 'assert 1 + 1 == 3  # should not fail'],
    ['unchecked', '7  # => a small number'],
    ['unchecked', 'def never():\n    print(1)\n    #> 2'],
    ['skipped', 'x = 1\n\n# Printing twice as much gives:\n#> 2'],
    ['skipped', 'def guard(n):\n    assert n\nguard(0)'],
  ];

  test('gets the verdict that its reader would give', async (context) => {
    const { results } = await resultsOf(context, 'a.md', { 'a.md': fence(...claims.map(([, code]) => code)) });
    expect(results.map(({ verdict }, at) => [verdict, claims[at]![1]])).toEqual(claims);
  });
});

describe('a plain block', () => {
  test('runs only for a claim, or for a name that a later example needs', async (context) => {
    const page = fence(
      'open("ran", "w")',
      'def scaled():\n    return items[0] * factor',
      'items = []',
      'factor = 2',
      'print(items)',
      'items.append(3)',
      'scaled()  # => 6',
    );
    const { verdicts, read } = await resultsOf(context, 'a.md', { 'a.md': page });
    expect(verdicts).toBe('skipped passed passed passed skipped passed passed');
    expect(() => read('ran')).toThrow('ENOENT');
  });

  test('does not take a name from the prompts around it by importing it again', async (context) => {
    const prompts = (code: string) => `\`\`\`pycon\n${code}\n\`\`\`\n\n`;
    const page = prompts('>>> from glob import glob') + fence('import glob\nglob.x = 1') + prompts('>>> glob("?")\n[]');
    expect((await resultsOf(context, 'a.md', { 'a.md': page })).verdicts).toBe('passed skipped passed');
  });

  test('does not run on a page whose runner would not run it', async (context) => {
    const files = { 'tox.ini': 'commands = python -m doctest a.md', 'a.md': fence('assert False') };
    expect((await resultsOf(context, 'a.md', files)).verdicts).toBe('skipped');
  });

  test('tells which statements it got past, and what they came to', async (context) => {
    const page = fence('n = 1 + 1\ndef f():\n    return n.gone\nn * 2  # => 4\nn.gone\nn + 1');
    const [{ reached, values }] = (await resultsOf(context, 'a.md', { 'a.md': page })).results as [never];
    const shown = ({ start, end }: { start: number; end: number }) => page.slice(start, end);
    expect((reached as never[]).map(shown)).toEqual(['n = 1 + 1', 'n * 2']);
    expect((values as never[]).map(({ span, text }) => [shown(span), text])).toEqual([['n = 1 + 1', '2']]);
  });
});

describe('an example that lacks context', () => {
  const library = { 'lib.py': 'def load(name):\n    return open(name)\ndef broken():\n    return open("own.cfg")\n' };
  const cases: [string, string][] = [
    ['unchecked', 'client.get()'],
    ['unchecked', 'import absent_package'],
    ['unchecked', 'lib.load("data.csv")'],
    ['unchecked', 'os.environ["ABSENT_KEY"]'],
    ['unchecked', 'input()'],
    ['unchecked', 'lib.load(...)'],
    ['unchecked', 'raise OSError(errno.ECONNREFUSED, "refused")'],
    ['failed', 'lib.broken()'],
    ['failed', 'lib.gone()'],
    ['failed', 'from lib import gone'],
    ['failed', 'import lib.gone'],
    ['failed', 'lenght'],
    ['failed', 'length + 1\n3'],
  ];
  const page = `>>> import errno, os, lib; length = 1\n${cases.map(([, code]) => `>>> ${code}\n`).join('')}`;

  test('is unchecked on a page that the runner does not collect', async (context) => {
    const { results } = await resultsOf(context, 'a.rst', { ...withPytest, ...library, 'a.rst': page });
    expect(results.slice(1).map(({ verdict }, at) => [verdict, cases[at]![1]])).toEqual(cases);
  });

  test('excuses what depends on it, and nothing that only shares a word', async (context) => {
    const page = fence(
      'from math import hypot\nside = hypot(width, 1)\nassert side',
      'side * 2  # => 2',
      'from math import hypot\nhypot(1, 2,, 3)',
      'hypot(3, 4)  # => 6',
      'dict(side=1)  # => {}',
    );
    expect((await resultsOf(context, 'a.md', { 'a.md': page })).verdicts).toBe(
      'unchecked unchecked skipped failed failed',
    );
  });

  test('is not executed at all under `python.collect: "runner"`', async (context) => {
    const files = { ...withPytest, 'a.rst': '>>> 1\n2\n', 'm.py': moduleOf({ a: '>>> 1\n2' }) };
    const { run } = pythonProject(pythonWith(context), files, { python: { collect: 'runner' } });
    expect([(await run('a.rst')).verdicts, (await run('m.py')).verdicts]).toEqual(['skipped', 'failed']);
  });

  test('is one whose syntax is newer than the interpreter', async (context) => {
    const { python, run } = pythonProject(pythonWith(context), { 'a.txt': '>>> x = t"{1}"\n' });
    const isKnown = python('-c', 't""').status === 0;
    expect((await run('a.txt')).verdicts).toBe(isKnown ? 'passed' : 'unchecked');
  });
});

describe('a planted regression turns every style of claim red', () => {
  const sound = 'def add(a, b):\n    if a is None:\n        raise ValueError("no a")\n    return a + b\n';
  const prompts = (lines: string) => `>>> from lib import add\n${lines}\n`;
  const styles = {
    'value.txt': prompts('>>> add(2, 3)\n5'),
    'printed.txt': prompts('>>> print([add(2, 3)])\n[5]'),
    'raises.txt': prompts('>>> add(2, 3) - 5 or add(None, 1)\nTraceback (most recent call last):\nValueError: no a'),
    'testcode.rst': '.. testcode::\n\n   from lib import add\n   print([add(2, 3)])\n\n.. testoutput::\n\n   [5]\n',
    'assert.md': fence('from lib import add\nassert add(2, 3) == 5'),
    'output.md': fence('import lib\nprint([lib.add(2, 3)])\n#> [5]'),
    'value.md': fence('from lib import *', 'add(2, 3)  # => 5, in random order'),
    'docstring.py': `"""\n${fence('import lib\nlib.add(2, 3)  # => 5')}"""\n`,
  };

  test.for([
    ['nothing', sound],
    ['a rename', sound.replace('add', 'plus')],
    ['a deletion', ''],
    ['a throw', sound.replace('return a + b', 'raise RuntimeError')],
    ['a missing name', sound.replace('a + b', 'a + gone')],
    ['a wrong value', sound.replace('a + b', 'a * b')],
    ['a wrong type', sound.replace('a + b', 'str(a + b)')],
    ['broken syntax', sound.replace('a + b', 'a +')],
    ['a crash on load', `import absent_package\n${sound}`],
  ])('%s', async ([name, library], context) => {
    const { run, cwd } = pythonProject(pythonWith(context), styles);
    writeFileSync(join(cwd, 'lib.py'), library!);
    const green = [];
    for (const file of Object.keys(styles)) if (!(await run(file)).verdicts.includes('failed')) green.push(file);
    expect(green).toEqual(name === 'nothing' ? Object.keys(styles) : []);
  });
});

test.for([
  [4, 9],
  [5, 2],
])('a name that %i docstrings lack fails them all, with %i findings', async ([count, findings], context) => {
  const docstrings = Object.fromEntries(
    Array.from({ length: count! }, (_, n) => [`f${n}`, `>>> x${n} = tool.make()\n>>> x${n}\n1`]),
  );
  const { run } = pythonProject(pythonWith(context), { 'm.py': moduleOf({ ...docstrings, g: '>>> other' }) });
  const result = await run('m.py');
  expect(result.verdicts).toBe(
    Array<string>(2 * count! + 1)
      .fill('failed')
      .join(' '),
  );
  expect(result.findings).toHaveLength(findings!);
  expect(result.findings[0]!.message.includes('`python.setup`')).toBe(count === 5);
  expect((await run('m.py', { passage: 3 })).findings).not.toEqual([]);
});
