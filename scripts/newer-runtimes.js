// Writes the table of what runtimes have gained since the oldest Node that is supported. Usage: npm run data
import { writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { NodeBuiltinModules } from 'eslint-plugin-n/lib/unsupported-features/node-builtins.js';

const require = createRequire(import.meta.url);
const { javascript, api } = require('@mdn/browser-compat-data');
const [oldestMajor, oldestMinor] = require('../package.json').engines.node.match(/\d+/g).map(Number);

function isNewer(version) {
  const [major, minor = 0] = String(version).match(/\d+/g)?.map(Number) ?? [];
  return major > oldestMajor || (major === oldestMajor && minor > oldestMinor);
}

const isName = (key) => /^[A-Za-z]\w*$/.test(key);
const nodeVersions = ({ __compat }) => [__compat?.support.nodejs ?? []].flat().map((each) => each.version_added);
const isNewInNode = (feature) => nodeVersions(feature).some(isNewer);
/** The language's own additions count before any Node has them. */
const isNewInLanguage = (feature) =>
  isNewInNode(feature) || (feature.__compat?.status.standard_track && !nodeVersions(feature).some(Boolean));

/** Globals, and the members of each without saying whether they are static: `Set.union`. */
function* globalPaths(features, isNew) {
  for (const [name, feature] of Object.entries(features)) {
    if (isNew(feature) || (feature[name] && isNew(feature[name]))) yield name;
    for (const [key, member] of Object.entries(feature)) {
      const plain = key.replace(/_static$/, '');
      if (isName(plain) && !plain.includes('_') && plain !== name && isNew(member)) yield `${name}.${plain}`;
    }
  }
}

function isNewInModule(feature) {
  const marks = Object.getOwnPropertySymbols(feature).map((key) => feature[key]);
  return marks.some(({ supported = [], experimental = [] }) => [...supported, ...experimental].some(isNewer));
}

function* modulePaths() {
  for (const [name, feature] of Object.entries(NodeBuiltinModules)) {
    if (!name.startsWith('node:')) continue;
    if (isNewInModule(feature)) yield name;
    for (const [key, member] of Object.entries(feature)) if (isNewInModule(member)) yield `${name}.${key}`;
  }
}

export function newerRuntimes() {
  const paths = [
    ...globalPaths(javascript.builtins, isNewInLanguage),
    ...globalPaths(api, isNewInNode),
    ...modulePaths(),
  ];
  const table = {};
  for (const path of new Set(paths.sort())) {
    const [owner, member = ''] = path.split('.');
    (table[owner] ??= []).push(member);
  }
  return table;
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const rows = Object.entries(newerRuntimes()).map((row) => `  ${row.map((each) => JSON.stringify(each)).join(': ')}`);
  writeFileSync(new URL('../core/run/javascript/newer-runtimes.json', import.meta.url), `{\n${rows.join(',\n')}\n}\n`);
}
