// Runs the examples of lodash-es and ramda, and measures how many spoiled claims are found.
// Usage: node test/bench/run-javascript.js [verdicts] [spoil]
import { spawnSync } from 'node:child_process';
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import fc from 'fast-check';
import { javascriptCorpus } from './corpus.js';

const cli = fileURLToPath(new URL('../../dist/cli.cjs', import.meta.url));
const parts = process.argv.length > 2 ? process.argv.slice(2) : ['verdicts', 'spoil'];
const libraries = {
  'lodash-es': 'import _ from "./lodash.js"',
  'ramda/es': 'import * as R from "./index.js"',
};
const sampleSize = 200;

const work = mkdtempSync(join(tmpdir(), 'doctest-lint-bench-'));
process.on('exit', () => rmSync(work, { recursive: true }));
for (const [name, setup] of Object.entries(libraries)) {
  cpSync(join(javascriptCorpus(), name), join(work, name), {
    recursive: true,
    filter: (path) => !path.endsWith('.md'),
  });
  writeFileSync(join(work, name, 'doctest.config.json'), JSON.stringify({ javascript: { setup } }));
}

const doctest = (...args) =>
  spawnSync(process.execPath, [cli, ...args], { cwd: work, encoding: 'utf8', maxBuffer: 2 ** 28 }).stdout;
const report = (...args) => JSON.parse(doctest('--format', 'json', ...args));
const placeOf = ({ file, line }) => `${file}:${line}`;

function verdicts() {
  for (const name of Object.keys(libraries)) {
    const { findings, summary } = report('--run', name);
    console.log(name, summary);
    for (const finding of findings) console.log(`  ${placeOf(finding)} ${finding.message}`);
  }
}

/** Each makes a small change to a value, or returns it as it is if it has nothing of the kind. */
const spoilers = [
  (text) => text.replace(/\btrue\b|\bfalse\b/, (word) => String(word !== 'true')),
  (text) => text.replace(/(?<![\w.])\d{1,9}\b/, (number) => String(Number(number) + 1)),
  (text) => text.replace(/(['"])([^'"\\]*)\1(?!\s*:)/, '$1$2x$1'),
  (text) =>
    text
      .replace(/\[(?!\s*\])/, '[null, ')
      .replace(/^\[\]/, '[0]')
      .replace(/^\{\}/, '{ a: 0 }'),
  (text) => text.replace(/^(?:undefined|null|NaN|-?Infinity)\b/, '0'),
];

/** The passing claims, each with the place and the text of the first line of its expected value. */
function passingClaims() {
  const listed = doctest('--run', '--verbose').matchAll(/^passed +(\S+):(\d+)/gm);
  const claims = [...listed].map(([, file, start]) => {
    const lines = readFileSync(join(work, file), 'utf8').split('\n');
    const index = lines.findIndex((text, at) => at >= start - 1 && /\/\/ ?=>/.test(text));
    return { file, line: index + 1, text: /\/\/ ?=> *(.*)/.exec(lines[index] ?? '')?.[1] ?? '' };
  });
  return [...new Map(claims.map((claim) => [placeOf(claim), claim])).values()];
}

function spoil() {
  const before = report('--run');
  // A random result may pass by luck, but hardly four times in a row.
  const claims = Array.from({ length: 4 }, passingClaims).reduce((kept, next) => {
    const places = new Set(next.map(placeOf));
    return kept.filter((claim) => places.has(placeOf(claim)));
  });
  const chosen = fc.sample(fc.shuffledSubarray(claims, { minLength: sampleSize, maxLength: sampleSize }), {
    seed: 1,
    numRuns: 1,
  })[0];
  chosen.forEach(({ file, line, text }, turn) => {
    const variants = spoilers.map((spoiler) => spoiler(text)).filter((variant) => variant !== text);
    const lines = readFileSync(join(work, file), 'utf8').split('\n');
    const kept = lines[line - 1].slice(0, lines[line - 1].length - text.length);
    lines[line - 1] = kept + (variants[turn % variants.length] ?? `[${text}]`);
    writeFileSync(join(work, file), lines.join('\n'));
  });

  const found = new Set(report('--run').findings.map(placeOf));
  const missed = chosen.filter((claim) => !found.has(placeOf(claim)));
  console.log(`Spoiled ${sampleSize} of ${claims.length} passing claims: ${sampleSize - missed.length} were reported.`);
  for (const claim of missed) console.log(`  Missed ${placeOf(claim)}, which was ${claim.text}`);

  doctest('--update');
  const after = report('--run');
  const known = new Set(before.findings.map(({ file }) => file));
  const spoilt = new Set(chosen.map(placeOf));
  const left = after.findings.filter((finding) => spoilt.has(placeOf(finding)));
  const added = after.findings.filter((finding) => !known.has(finding.file) && !left.includes(finding));
  console.log(`Findings: ${before.findings.length} before, and ${after.findings.length} after --update.`);
  for (const finding of left) console.log(`  Not updated: ${placeOf(finding)} ${finding.message}`);
  for (const finding of added) console.log(`  New: ${placeOf(finding)} ${finding.message}`);
  if (Math.max(missed.length, left.length) > sampleSize / 100 || added.length > 0) process.exitCode = 1;
}

// Spoiling changes the files, so it comes last.
for (const part of [verdicts, spoil]) if (parts.includes(part.name)) part();
