// Times doctest-lint beside its peers. An argument is a pattern that picks races by name. See docs/performance.md.
import { execFileSync } from 'node:child_process';
import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { join, relative } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { cache, commandAt, javascriptCorpus, npmFolder, once, pythonCorpus, pythonPackages } from './corpus.js';
import { race } from './measure.js';

const here = (path) => fileURLToPath(new URL(path, import.meta.url));
const node = process.execPath;
const js = javascriptCorpus();
const py = pythonCorpus();
const tools = npmFolder('bench-eslint', { eslint: '9.39.5', '@eslint/js': '9.39.5', 'eslint-plugin-jsdoc': '61.4.1' });
const libraries = ['lodash-es', 'ramda/es'];

/** The real path of an interpreter, since a launcher in front of it would slow the peer down. */
const interpreter = (name) =>
  execFileSync(name, ['-c', 'import sys; print(sys.executable)'], { encoding: 'utf8' }).trim();
const withPytest = () => interpreter(process.env.PYTHON ?? '/usr/bin/python3');

function write(folder, name, text) {
  writeFileSync(join(folder, name), text);
  return join(folder, name);
}

const ours = (cwd, ...args) => ({
  name: 'doctest-lint',
  cwd,
  command: [node, here('../../dist/cli.cjs'), '--format', 'json', ...args],
  proof: args.includes('--run') ? /"passed":\s*[1-9]/ : /"examples":\s*[1-9]/,
});

const withoutApi = (cwd, ...paths) => ({
  ...ours(cwd, '--rule', 'unknown-api:off', ...paths),
  name: 'with unknown-api off',
});

/** A contender of ours, and the first release on the same work. */
const besideRelease = (contender) => [
  contender,
  { ...contender, name: 'release b21588c', command: contender.command.with(1, commandAt('b21588c')) },
];

function eslint(name, ...configs) {
  const text = `
    import js from '@eslint/js';
    ${configs.some((config) => config.includes('doctest')) ? `import doctest from '${pathToFileURL(here('../../dist/eslint-plugin.js'))}';` : ''}
    export default [{ linterOptions: { reportUnusedDisableDirectives: 'off' } }, ${configs.join(', ')}].flat();`;
  const config = write(tools, `${name.replace(/\W+/g, '-')}.mjs`, text);
  const command = [node, join(tools, 'node_modules/eslint/bin/eslint.js'), '-c', config, '-f', 'json', ...libraries];
  return { name, cwd: js, command, proof: /zipWith\.js/ };
}

const jsdocExamples = `{
  files: ['**/*.js'],
  plugins: { examples: (await import('eslint-plugin-jsdoc')).getJsdocProcessorPlugin() },
  processor: 'examples/examples',
}`;
const emptyRule = `{ plugins: { a: { rules: { empty: { create: () => ({}) } } } }, rules: { 'a/empty': 2 } }`;
const recommended = 'doctest.configs.recommended';

function runPython(...packages) {
  const config = write(py, 'bench.json', JSON.stringify({ python: { interpreter: withPytest() } }));
  const command = [withPytest(), '-m', 'pytest', '-q', '-p', 'no:cacheprovider', '--doctest-modules'];
  const extraEnv = { MPLBACKEND: 'agg', PYTEST_DISABLE_PLUGIN_AUTOLOAD: '1' };
  return [
    ...besideRelease({ ...ours(py, '--run', '--config', config, ...packages), extraEnv }),
    {
      name: 'pytest --doctest-modules',
      cwd: py,
      command: [...command, '--ignore-glob=*/tests/*', ...packages],
      proof: /\d+ passed/,
      extraEnv,
    },
  ];
}

function runLodash() {
  const config = write(
    js,
    'bench.json',
    JSON.stringify({ javascript: { setup: "import _ from './lodash-es/lodash.js'" } }),
  );
  const folder = join(js, 'lodash-es');
  const files = readdirSync(folder).filter((name) => readFileSync(join(folder, name), 'utf8').includes('@example'));
  const starts = ['sh', '-c', `for n in $(seq ${files.length}); do "$0" -e 0; done`, node];
  return [
    ...besideRelease(ours(js, '--run', '--config', config, 'lodash-es')),
    { name: `${files.length} starts of node`, command: starts },
  ];
}

/** doctest-lint on one file with this text. */
function oursOn(name, text) {
  const folder = once(join(cache, 'bench-small'), () => {});
  return ours(folder, write(folder, name, text));
}

const smallFile = (name, text) => [oursOn(name, text), { name: 'node -e 0', command: [node, '-e', '0'] }];

function tenCopies() {
  const folder = join(cache, 'bench-tenfold');
  const sources = [...pythonPackages.map((name) => join(py, name)), ...libraries.map((name) => join(js, name))];
  return once(folder, () => {
    const filter = (path) => !/__pycache__|\.so$/.test(path);
    for (let copy = 0; copy < 10; copy++) {
      sources.forEach((source) =>
        cpSync(source, join(folder, `${copy}/${relative(cache, source)}`), { recursive: true, filter }),
      );
    }
  });
}

/** One file with a fault in each of its examples, and one with ten times as many. */
function growth(extension, unit) {
  return [2000, 20_000].map((count) => {
    const text = Array.from({ length: count }, (_, n) => unit(n)).join('');
    return { ...oursOn(`${count}${extension}`, text), name: `${count} findings` };
  });
}

/** Each race: its rounds, and its contenders with doctest-lint first. */
const races = {
  'static Python': [
    7,
    () => [
      ours(py, ...pythonPackages),
      withoutApi(py, ...pythonPackages),
      {
        name: 'ast, doctest and compile',
        cwd: py,
        command: [interpreter('python3'), here('peer.py'), ...pythonPackages],
        proof: /^[1-9]/,
      },
    ],
  ],
  'static JavaScript': [
    7,
    () => [ours(js, ...libraries), withoutApi(js, ...libraries), eslint('eslint-plugin-jsdoc', jsdocExamples)],
  ],
  'types on effect': [
    1,
    () =>
      besideRelease(ours(js, '--config', write(js, 'types.json', '{ "rules": { "types": "error" } }'), 'effect/src')),
  ],
  'ESLint alone': [
    9,
    () => [eslint('recommended', recommended), eslint('no rules'), eslint('one empty rule', emptyRule)],
  ],
  'ESLint beside @eslint/js': [
    7,
    () => [eslint('both', 'js.configs.recommended', recommended), eslint('@eslint/js alone', 'js.configs.recommended')],
  ],
  'run more-itertools and toolz': [7, () => runPython('more_itertools', 'toolz')],
  'run networkx': [3, () => runPython('networkx')],
  'run lodash-es': [3, runLodash],
  'small .py file': [41, () => smallFile('a.py', 'def add(a, b):\n    """\n    >>> add(1, 2)\n    3\n    """\n')],
  'small .js file': [
    41,
    () => smallFile('a.js', '/**\n * @example\n * add(1, 2) // => 3\n */\nconst add = (a, b) => a + b;\n'),
  ],
  'small .md file': [41, () => smallFile('a.md', '# Usage\n\n```js\nadd(1, 2) // => 3\n```\n')],
  'growth of a .py file': [3, () => growth('.py', (n) => `def f${n}():\n    """\n    >>> f${n}(,)\n    """\n`)],
  'growth of a .js file': [3, () => growth('.js', (n) => `/**\n * >>>f${n}()\n */\nfunction f${n}() {}\n`)],
  'growth of a .md file': [3, () => growth('.md', (n) => `Call it:\n\n\`\`\`js\nf${n}(1];\n\`\`\`\n\n`)],
  'ten times the static inputs': [1, () => [ours(tenCopies(), '.')]],
};

console.log(`Node ${process.version}, ${cpus().length} × ${cpus()[0].model}\n`);
for (const [title, [rounds, contendersOf]] of Object.entries(races)) {
  if (!new RegExp(process.argv[2] ?? '').test(title)) continue;
  const contenders = contendersOf();
  const results = race(contenders, rounds);
  console.log(title);
  results.forEach(({ seconds, megabytes }, index) => {
    const ratio = seconds / results[0].seconds;
    const verdict = ratio >= 1 ? `we are ${ratio.toFixed(2)}× as fast` : `we take ${(1 / ratio).toFixed(2)}× as long`;
    const figures = `${seconds.toFixed(3).padStart(7)} s ${megabytes.toFixed(0).padStart(5)} MB`;
    console.log(`  ${contenders[index].name.padEnd(26)}${figures}  ${index > 0 ? verdict : ''}`.trimEnd());
  });
}
