// Spoils the name of one called function in each doc comment of real libraries, as a rename would, and counts how
// many of them `undefined-name` and `types` report. See their pages.
import {
  cpSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { analyse, applyEdits, lintRule, projectFrom, type Passage, type RuleId } from '../../core/index.js';
import { javascriptCorpus, pythonCorpus } from './corpus.js';

const suffix = 'Renamed';

/** The end of the name in the first call that a passage's examples make of what it documents. */
function callOfSubject({ name, examples }: Passage, asMember: boolean) {
  if (!/^\w+$/.test(name)) return [];
  const call = new RegExp(`^[^'"#/\\n]*?${asMember ? '\\w\\.' : '(?<![\\w.]|def |function )'}${name}(?=\\()`, 'm');
  for (const { source, skip } of examples) {
    const match = skip === undefined ? call.exec(source.text) : null;
    if (match) return [source.spanOf(match.index, match.index + match[0].length).end];
  }
  return [];
}

function measure(rule: RuleId, corpus: string, library: string, files: RegExp, asMember = false) {
  const scratch = realpathSync(mkdtempSync(join(tmpdir(), 'doctest-lint-')));
  const folder = join(scratch, library);
  const read = (path: string) => analyse({ path, text: readFileSync(path, 'utf8') }, projectFrom({}, scratch, path));
  cpSync(join(corpus, library), folder, { recursive: true });
  symlinkSync(join(corpus, 'node_modules'), join(scratch, 'node_modules'), 'junction');
  const paths = readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((name) => files.test(name))
    .map((name) => join(folder, name));

  let spoilt = 0;
  for (const path of paths) {
    const { text, passages } = read(path);
    const ends = passages.flatMap((passage) => callOfSubject(passage, asMember));
    writeFileSync(
      path,
      applyEdits(
        text,
        ends.map((end) => ({ start: end, end, text: suffix })),
      ),
    );
    spoilt += ends.length;
  }
  let caught = 0;
  for (const analysis of paths.map(read)) {
    const { text, path, passages } = analysis;
    const ends = new Set(lintRule(analysis, rule).map(({ span }) => span.end));
    for (const { name, span } of passages) {
      const at = text.slice(span.start, span.end).indexOf(`${name}${suffix}(`);
      if (at < 0) continue;
      if (ends.has(span.start + at + name.length + suffix.length)) caught++;
      else if (process.env.SHOW_MISSES) console.log(`--- ${path}: ${name}`);
    }
  }
  console.log(`${rule}, ${library}: ${caught} of ${spoilt}`);
  rmSync(scratch, { recursive: true });
}

measure('undefined-name', pythonCorpus(), 'toolz', /\.py$/);
measure('undefined-name', pythonCorpus(), 'more_itertools', /\.py$/);
measure('undefined-name', javascriptCorpus(), 'date-fns', /^\w+\.js$/);
measure('types', javascriptCorpus(), 'date-fns', /^\w+\.d\.ts$/);
measure('types', javascriptCorpus(), 'effect', /^src.\w+\.ts$/, true);
