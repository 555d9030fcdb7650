// Compares the static findings on whole repositories with the labels in labels.tsv. See docs/accuracy.md.
// Usage: npm run bench:field -- FOLDER [LABELS]
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const here = (path) => fileURLToPath(new URL(path, import.meta.url));
const [folder, labelsPath = here('labels.tsv')] = process.argv.slice(2);

function stop(message) {
  console.error(message);
  process.exit(2);
}

function readLabels() {
  const [header, ...rows] = readFileSync(labelsPath, 'utf8')
    .trim()
    .split(/\r?\n/)
    .map((row) => row.split('\t'));
  return rows.map((row) => Object.fromEntries(header.map((name, column) => [name, row[column]])));
}

/** A repository's folder is `owner/name`, the two joined by a sign, or the name alone. */
function checkoutOf(repo) {
  const [owner, name] = repo.split('/');
  const names = [repo, ...['+', '_', '__', '-'].map((sign) => owner + sign + name), name];
  return names.map((each) => join(folder, each)).find(existsSync);
}

/** A folder without Git's records is taken on trust. */
function isAt(checkout, commit) {
  if (!existsSync(join(checkout, '.git'))) return true;
  return spawnSync('git', ['rev-parse', 'HEAD'], { cwd: checkout, encoding: 'utf8' }).stdout.startsWith(commit);
}

function findingsIn(cwd) {
  const command = [here('../../dist/cli.cjs'), '--format', 'json'];
  const { status, stdout, stderr } = spawnSync(process.execPath, command, { cwd, encoding: 'utf8', maxBuffer: 1e9 });
  if (stdout === '') stop(`The check of ${cwd} ended with ${status}:\n${stderr}`);
  return JSON.parse(stdout).findings;
}

const placeOf = ({ file, line, rule }) => `${file}:${line} [${rule}]`;
const share = (part, whole) => `${part} of ${whole}${whole > 0 ? ` (${Math.round((100 * part) / whole)}%)` : ''}`;

function compare(findings, labels) {
  const byPlace = new Map(labels.map((label) => [placeOf(label), label]));
  const found = new Set(findings.map(placeOf));
  const labelled = findings.flatMap((finding) => byPlace.get(placeOf(finding)) ?? []);
  const faults = labels.filter(({ label }) => label === 'real');
  const changed = labels.filter((label) => found.has(placeOf(label)) !== (label.reported === 'yes'));
  const unlabelled = findings.filter((finding) => !byPlace.has(placeOf(finding)));
  return {
    counts: {
      labelled: labelled.length,
      real: labelled.filter(({ label }) => label === 'real').length,
      faults: faults.length,
      kept: faults.filter((fault) => found.has(placeOf(fault))).length,
      unlabelled: unlabelled.length,
    },
    moved: [
      ...changed.map((label) => `${found.has(placeOf(label)) ? '+' : '-'} ${label.label} ${placeOf(label)}`),
      ...unlabelled.map((finding) => `+ unlabelled ${placeOf(finding)} ${finding.message}`),
    ],
  };
}

const figures = ({ real, labelled, kept, faults, unlabelled }) =>
  `${share(real, labelled)} findings real, ${share(kept, faults)} faults kept, ${unlabelled} findings without a label`;

if (folder === undefined || !existsSync(folder) || readdirSync(folder).length === 0)
  stop('Usage: npm run bench:field -- FOLDER [LABELS]\nFOLDER holds checkouts of the repositories that LABELS names.');
const labels = readLabels();
const totals = { labelled: 0, real: 0, faults: 0, kept: 0, unlabelled: 0 };
let checked = 0;
for (const [repo, commit] of new Map(labels.map(({ repo, commit }) => [repo, commit]))) {
  const checkout = checkoutOf(repo);
  if (checkout === undefined || !isAt(checkout, commit)) {
    console.log(`${repo}: left out, for want of a checkout of ${commit}`);
    continue;
  }
  const own = labels.filter((label) => label.repo === repo && label.file !== '-');
  const { counts, moved } = compare(findingsIn(checkout), own);
  console.log([`${repo}: ${figures(counts)}`, ...moved].join('\n  '));
  for (const name of Object.keys(totals)) totals[name] += counts[name];
  checked++;
}
if (checked === 0) stop(`${folder} holds none of the repositories that ${labelsPath} names.`);
console.log(`\n${checked} repositories: ${figures(totals)}`);
