import { basename } from 'node:path';
import { exportedNames } from '../../symbols/javascript/module-names.js';
import type { Analysis, Example } from '../../model/index.js';
import { hostStatements } from './host.js';
import { isDocument, namesNeeded, scopesOf, unitsToRun } from './selection.js';
import { readCode, unexported, valuesDeclared, type Unit } from './unit.js';

const commented = (text: string, lead = '// '): string =>
  text
    .split(/\r\n|[\n\r\u2028\u2029]/)
    .map((line) => (lead + line).trimEnd())
    .join('\n');

/** The passage as a module to save beside its file, after the set-up and the earlier examples that it depends on. */
export function toScript(analysis: Analysis, passage: number): string {
  const { content, examples } = analysis.passages[passage]!;
  const { setup, teardown } = analysis.project.settings.javascript;
  const [scope = []] = scopesOf(analysis, passage);
  const units = unitsToRun(scope, (unit) => unit.passage === passage);
  const parts = [importLine(analysis, units), setup];
  const seen = new Set(readCode(parts.join('\n'), 'typescript').declared);
  let depth = 0;

  function addCode(example: Example): void {
    const unit = scope.find((each) => each.example === example);
    if (example.skip) return void parts.push(commented(`Skipped: ${example.skip}\n${example.source.text}`));
    // A module cannot declare a name twice, but a block inside it can.
    if (
      [...(unit?.declared ?? [])].some((name) => seen.has(name)) &&
      !/^\s*(?:import|export)\s/m.test(example.source.text)
    ) {
      parts.push('{');
      depth++;
      seen.clear();
    }
    for (const name of unit?.declared ?? []) seen.add(name);
    const code = unit?.shift
      ? `${unit.text.slice(0, -2)}${unit.text.includes('//') ? '\n' : ''})`
      : example.source.text;
    parts.push(/^[[(`+/-]/.test(code) && !/^\/[/*]/.test(code) ? `;${code}` : code);
    if (example.kind === 'prompt' && example.want.text !== '')
      parts.push(`// Expected:\n${commented(example.want.text, '//   ')}`);
  }

  function addProse(from: number, to?: number): void {
    const prose = content.text
      .slice(from, to)
      .replace(/^\s*(?:```|~~~).*$|@example\b/gm, '')
      .trim();
    if (prose !== '') parts.push(commented(prose));
  }

  if (isDocument(analysis)) for (const unit of units) if (unit.passage !== passage) addCode(unit.example);
  let position = 0;
  for (const example of examples.filter(({ language }) => language !== 'python')) {
    addProse(position, content.fromFile(example.span.start));
    addCode(example);
    position = content.fromFile(example.span.end);
  }
  addProse(position);
  return `${[...parts, teardown, '}'.repeat(depth)].filter((part) => part !== '').join('\n')}\n`;
}

/** Imports what the examples use of the module's exports, and names what a script cannot reach. */
function importLine(analysis: Analysis, units: readonly Unit[]): string {
  const statements = analysis.host === 'javascript' ? hostStatements(analysis) : [];
  const given = readCode(analysis.project.settings.javascript.setup, 'typescript').declared;
  const declared = new Set([...given, ...units.flatMap((unit) => [...unit.declared])]);
  const needed = new Set(units.flatMap(namesNeeded).filter((name) => !declared.has(name)));
  const specifiers = new Map<string, string>();
  for (const statement of statements) {
    const node = unexported(statement);
    if (statement.type === 'ExportDefaultDeclaration') {
      for (const name of node.type === 'Identifier' ? [node.name] : valuesDeclared(node))
        specifiers.set(name, `default as ${name}`);
    } else {
      for (const name of node === statement ? exportedNames(node) : valuesDeclared(node)) specifiers.set(name, name);
    }
  }
  const imported = [...needed].flatMap((name) => specifiers.get(name) ?? []);
  const hidden = statements.flatMap(valuesDeclared).filter((name) => needed.has(name) && !specifiers.has(name));
  const file = JSON.stringify(`./${basename(analysis.path)}`);
  return [
    imported.length > 0 ? `import { ${imported.join(', ')} } from ${file};` : '',
    hidden.length > 0 ? commented(`Not exported by ${file}: ${hidden.join(', ')}`) : '',
  ]
    .filter(Boolean)
    .join('\n');
}
