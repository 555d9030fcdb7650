// Renames documented functions, methods and keywords in the code of real Python libraries, one at a time and not in
// their docs, and counts how many of them `unknown-api` reports. The files stay as they are: a rename is an unsaved edit.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { analyse, lintRule, projectFrom } from '../../core/index.js';
import { parametersOf } from '../../core/languages/python/tree-bindings.js';
import { everyLine, treeOf } from '../../core/languages/python/tree-outline.js';
import { setBuffer } from '../../core/project/index.js';
import { pythonCorpus } from './corpus.js';

const corpus = process.argv[2] ?? pythonCorpus();
const perLibrary = 40;
/** Some renames are found only by the likeness of the two names. With `UNLIKE=1` they have none. */
const newName = (name: string) => (process.env.UNLIKE ? 'zyxwv' : `${name}_renamed`);
const read = (path: string, text: string) => analyse({ path, text }, projectFrom({}, corpus, path));

/** What the examples of each docstring call of its own subject, and the keywords that they give it. */
function renamesIn(path: string, text: string) {
  return read(path, text).passages.flatMap(({ name: dotted, docstring, examples }) => {
    const name = dotted.split('.').at(-1)!;
    if (docstring?.owner !== 'function' || docstring.nested || name.startsWith('_')) return [];
    const code = examples.flatMap(({ source, skip, want }) =>
      skip || /Traceback/.test(want?.text) ? [] : source.text,
    );
    const calls = code.join('\n').match(new RegExp(String.raw`\b${name}\([^()]*`, 'g'));
    if (!calls) return [];
    const header = everyLine(text.slice(docstring.ownerStart)).find(({ keyword }) => keyword === 'def')!;
    const keyword = parametersOf(treeOf(header).statements[0]!)
      .map((each) => each.name.text)
      .find((each) => calls.some((call) => new RegExp(String.raw`\b${each}=`).test(call)));
    const subject = { path, dotted, kind: dotted.includes('.') ? 'method' : 'function', name };
    return keyword ? [subject, { ...subject, kind: 'keyword', name: keyword }] : [subject];
  });
}

/** Renames a word in all code, as a careful replacement would. Docstrings and other long strings stay. */
const renamed = (text: string, name: string) =>
  text.replace(new RegExp(String.raw`("""|''')[^]*?\1|(?<!\bfrom [\w.]*)\b${name}\b`, 'g'), (match, quotes) =>
    quotes ? match : newName(name),
  );

const totals = new Map<string, [number, number]>();
for (const library of ['toolz', 'more_itertools', 'networkx', 'numpy', 'pandas']) {
  const texts = new Map(
    readdirSync(join(corpus, library), { recursive: true, encoding: 'utf8' })
      .filter((name) => /\.pyi?$/.test(name) && !/\btests\b/.test(name))
      .sort()
      .map((name) => [join(corpus, library, name), readFileSync(join(corpus, library, name), 'utf8')]),
  );
  const all = [...texts].flatMap(([path, text]) => (text.includes('>>>') ? renamesIn(path, text) : []));
  for (let index = 0; index < perLibrary; index++) {
    const { path, dotted, kind, name } = all[Math.floor((index * all.length) / perLibrary)]!;
    const touched = kind === 'keyword' ? [path] : [...texts.keys()].filter((each) => texts.get(each)!.includes(name));
    for (const each of touched) setBuffer(each, renamed(texts.get(each)!, name));
    const analysis = read(path, renamed(texts.get(path)!, name));
    const isCaught = lintRule(analysis, 'unknown-api').some(
      ({ span }) => analysis.text.slice(span.start, span.end) === name,
    );
    for (const each of touched) setBuffer(each, undefined);
    if (!isCaught && process.env.SHOW_MISSES) console.log(`--- ${path}: ${kind} ${name} of ${dotted}`);
    for (const key of [library, kind, 'all']) {
      const [caught, planted] = totals.get(key) ?? [0, 0];
      totals.set(key, [caught + Number(isCaught), planted + 1]);
    }
  }
}
for (const [key, [caught, planted]] of totals) console.log(`${key}: ${caught} of ${planted}`);
