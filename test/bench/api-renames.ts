// Renames documented functions in the code of real libraries and not in their comments, and counts how many of them
// `unknown-api` reports there. Every second new name is like the old one, and the others have nothing in common with it.
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { analyse, lintRule, projectFrom } from '../../core/index.js';
import { javascriptCorpus } from './corpus.js';

const perLibrary = 50;
const read = (path: string) => analyse({ path, text: readFileSync(path, 'utf8') }, projectFrom({}, '/', path));
/** Comments and strings come first, so that no word in them is taken for a name. */
const token = /\/\*[^]*?\*\/|\/\/.*|"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'|[\w$]+/g;

function measure(library: string, code: RegExp, documented: RegExp) {
  const source = join(javascriptCorpus(), library);
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'doctest-lint-')));
  const files = readdirSync(source, { recursive: true, encoding: 'utf8' }).filter((name) => code.test(name));
  const subjects = new Map<string, string>();
  for (const file of files.filter((name) => documented.test(name)).sort()) {
    for (const { name, examples } of read(join(source, file)).passages) {
      const isCalled = examples.some(({ source }) =>
        new RegExp(`\\b${name.replaceAll('$', '\\$')}\\(`).test(source.text),
      );
      if (/^\w+$/.test(name) && isCalled && !subjects.has(name)) subjects.set(name, file);
    }
  }
  const step = subjects.size / perLibrary;
  const chosen = Array.from({ length: perLibrary }, (_, index) => [...subjects][Math.floor(index * step)]!);
  const renames = new Map(chosen.map(([name], index) => [name, index % 2 ? `${name}Renamed` : `operation${index}`]));
  for (const file of [...files, 'package.json']) {
    const text = readFileSync(join(source, file), 'utf8');
    mkdirSync(dirname(join(folder, file)), { recursive: true });
    writeFileSync(
      join(folder, file),
      text.replace(token, (word) => renames.get(word) ?? word),
    );
  }

  const reported = new Map(
    [...new Set(chosen.map(([, file]) => file))].map((file) => {
      const analysis = read(join(folder, file));
      return [file, lintRule(analysis, 'unknown-api').map(({ span }) => analysis.text.slice(span.start, span.end))];
    }),
  );
  const missed = chosen.filter(([name, file]) => !reported.get(file)!.includes(name));
  console.log(`unknown-api, ${library}: ${perLibrary - missed.length} of ${perLibrary}`);
  if (process.env.SHOW_MISSES)
    for (const [name, file] of missed) console.log(`--- ${file}: ${name}, ${renames.get(name)}`);
  rmSync(folder, { recursive: true });
}

measure('date-fns', /^(?!cdn|fp)\w+\.(?:js|d\.ts)$/, /\.js$/);
measure('effect', /^src.*\.ts$/, /^src.\w+\.ts$/);
measure('lodash-es', /^[\w.]+\.js$/, /^[a-z]/);
measure('ramda', /^es\W.*\.js$/, /^es.\w+\.js$/);
