// Breaks one token in real examples, and counts how many of the breaks are reported. See docs/accuracy.md.
import { execFileSync, spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { analyse, applyEdits, createProjectLoader, hostOf, lint, type Example } from '../../core/index.js';
import { javascriptCorpus, pythonCorpus } from './corpus.js';

const wanted = 500;
let state = Number(process.argv[2] ?? 1);
const random = (below: number) => Math.floor(((state = (state * 48271) % 0x7fffffff) / 0x7fffffff) * below);
const pick = <T>(items: readonly T[]) => items[random(items.length)];

// `python3` may be a launcher that is slow to start.
const interpreter = execFileSync('python3', ['-c', 'import sys; print(sys.executable)'], { encoding: 'utf8' }).trim();

/** The judges are other parsers than the ones that doctest-lint uses. */
function parses(code: string, { language, kind }: Example) {
  if (language === 'python') {
    const judge = 'import ast,sys; compile(sys.stdin.read(), "x", sys.argv[1], ast.PyCF_ALLOW_TOP_LEVEL_AWAIT)';
    return (
      spawnSync(interpreter, ['-S', '-c', judge, kind === 'block' ? 'exec' : 'single'], { input: `${code}\n` })
        .status === 0
    );
  }
  return ['x.ts', 'x.tsx'].some(
    (name) => ts.createSourceFile(name, code, ts.ScriptTarget.Latest).parseDiagnostics.length === 0,
  );
}

/** Deletes a token, doubles it, or puts a bracket, quote or comma in its place. */
function breakToken(code: string) {
  const tokens = [...code.matchAll(/\/\/.*|#.*|[\w$]+|\S/g)].filter(([text]) => !/^(\/\/|#)/.test(text));
  if (tokens.length === 0) return undefined;
  const { 0: token, index } = pick(tokens);
  return { start: index, end: index + token.length, text: pick(['', `${token} ${token}`, pick([...'()[]{},"'])]) };
}

const loader = createProjectLoader();
const filesIn = (folder: string) =>
  readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile() && hostOf(entry.name))
    .map((entry) => join(entry.parentPath, entry.name))
    .sort();
const read = (path: string, text = readFileSync(path, 'utf8')) => analyse({ path, text }, loader.load(path).project);

/** The distinct examples of some files that are sound and carry no skip mark. A reST `::` block never gets `syntax`. */
function population(files: string[]) {
  const examples = new Map<string, { path: string; example: Example }>();
  for (const path of files) {
    for (const example of read(path).passages.flatMap((passage) => passage.examples)) {
      if (!example.skip && !(example.kind === 'block' && example.unlabelled))
        examples.set(example.source.text, { path, example });
    }
  }
  return [...examples.values()];
}

const js = javascriptCorpus();
const python = filesIn(pythonCorpus());
const strata = {
  ...Object.fromEntries(['lodash-es', 'ramda', 'date-fns', 'effect'].map((name) => [name, filesIn(join(js, name))])),
  READMEs: filesIn(join(js, 'node_modules/')).filter((path) => /readme\.md$/i.test(path)),
  'Python docstrings': python.filter((path) => path.endsWith('.py')),
  "Python's manual": python.filter((path) => path.endsWith('.rst')),
};

let caughtInAll = 0;
Object.entries(strata).forEach(([name, files], index, all) => {
  const examples = population(files);
  const size = Math.floor((wanted + index) / all.length);
  let caught = 0;
  for (let tried = 0; tried < size;) {
    const { path, example } = pick(examples);
    const code = example.source.text;
    const change = breakToken(code);
    if (!change || !parses(code, example) || parses(applyEdits(code, [change]), example)) continue;
    const original = readFileSync(path, 'utf8');
    const text = applyEdits(original, [{ ...example.source.spanOf(change.start, change.end), text: change.text }]);
    const end = example.span.end + text.length - original.length;
    tried++;
    if (lint(read(path, text)).some(({ span }) => span.start >= example.span.start && span.start <= end)) caught++;
    else if (process.env.SHOW_MISSES)
      console.log(`--- ${path} ${JSON.stringify(change)}\n${applyEdits(code, [change])}`);
  }
  console.log(`${name}: ${caught} of ${size}`);
  caughtInAll += caught;
});
console.log(`Caught ${caughtInAll} of ${wanted}`);
