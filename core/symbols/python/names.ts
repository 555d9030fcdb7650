import type { Diagnostic } from '@astral-sh/ruff-wasm-nodejs';
import type { Analysis, Example } from '../../model/index.js';
import { contentStart, indexLines } from '../../text/lines.js';
import { lastAtMost, type Span } from '../../text/span.js';
import { withRuff } from '../../languages/python/ruff.js';
import { groupUses, isChecked, namesInListings, scopesOf, wordsOf, type UndefinedName } from '../scopes.js';
import { createSpeller } from '../spelling.js';

const unboundNameRule = ['F821'];

/** What the interpreter, the import system, pytest and type checkers add to Python's builtins. */
const implicitNames = new Set(['_', '__path__', '__builtins__', 'getfixture', 'reveal_type', 'reveal_locals']);
const commonBuiltins = wordsOf(
  'enumerate filter float getattr hasattr isinstance list dict print range repr reversed round sorted tuple True False None',
);
/** Code that can bind names that it does not spell out, or that hands `doctest` some of its own. */
const bindsDynamically =
  /\bexec\(|\b(?:globals|locals|vars)\(\)(?:\.update\(|\[[^\n]*\] *=(?!=))|\b_convert_\(|global_enum|\bmodules\[__name__\]|\b(?:extra)?globs *=|\bbuiltins\.\w+ *=(?!=)|\bsetattr\(builtins\b/;
const starImport = /\bimport\s+\*/;

/** The names that Python examples use and that nothing in their scope defines. */
export function undefinedPythonNames(analysis: Analysis): UndefinedName[] {
  const scopes = scopesOf(analysis, 'python');
  if (scopes.length === 0 || analysis.project.python().suppliesNames) return [];
  const { setup } = analysis.project.settings.python;
  const module = moduleOf(analysis);
  if (bindsDynamically.test(setup)) return [];

  // Most names are the examples' own, so the module, which is far longer, is read once and only for the others.
  const open = scopes.map((scope) => {
    const uses = [...unboundUses(setup, scope)];
    const listed = uses.length > 0 ? namesInListings(analysis, scope) : new Set();
    return { scope, uses: groupUses(uses.filter(({ name }) => !listed.has(name) && !listed.has('*'))) };
  });
  const missing = notDefinedBy(module, [...new Set(open.flatMap(({ uses }) => [...uses.keys()]))]);
  if (missing.size === 0 || bindsDynamically.test(withoutProse(module))) return [];

  const moduleNames = definedBy(module);
  const spell = createSpeller(commonBuiltins);
  return open.flatMap(({ scope, uses }) => {
    const names = [...uses].filter(([name]) => missing.has(name));
    if (names.length === 0) return [];
    const code = [setup, ...scope.filter(isChecked).map(({ source }) => source.text)].join('\n');
    const defined = new Set(definedBy(code));
    return names.map(([name, spans]) => {
      const isMisplaced = defined.has(name);
      const meant = isMisplaced ? undefined : spell(name, () => [...defined, ...moduleNames]);
      return { name, uses: spans, isMisplaced, meant };
    });
  });
}

/** The code whose names a docstring sees. In a stub, `name: type` stands for a name that has a value. */
function moduleOf({ host, path, text }: Analysis): string {
  if (host !== 'python') return '';
  const code = text.slice(contentStart(text));
  const annotated = /\.pyi$/i.test(path) ? code.match(/^[ \t]*\p{ID_Continue}+(?= *:)/gmu) : null;
  return annotated ? `${code}\n${standIn(annotated.join(' '))}` : code;
}

/** Joins a scope into one program, and maps the names that it leaves unbound back to the file. */
function* unboundUses(setup: string, scope: readonly Example[]): Generator<{ name: string; span: Span }> {
  // Sphinx runs set-up first, wherever it stands.
  const isSetup = (example: Example): boolean => example.kind === 'prompt' && example.style === 'testsetup';
  const examples = [...scope.filter(isSetup), ...scope.filter((example) => !isSetup(example))];
  const starts: number[] = [];
  let program = `${setup}\n`;
  for (const example of examples) {
    starts.push(program.length);
    const { text } = example.source;
    program += `${isChecked(example) ? text : standIn(text)}\n`;
    if (bindsDynamically.test(text)) program += 'from anywhere import *\n';
  }
  for (const { start, end } of unboundIn(program) ?? []) {
    const index = lastAtMost(starts, start);
    const example = examples[index];
    const name = program.slice(start, end);
    if (!example || !isChecked(example) || implicitNames.has(name)) continue;
    if (example.kind === 'prompt' && /\bNameError\b/.test(example.want.text)) continue;
    const offset = start - starts[index]!;
    if (!isInString(example.source.text, offset))
      yield { name, span: example.source.spanOf(offset, offset + name.length) };
  }
}

const keywords = new Set(
  wordsOf(`False None True and as assert async await break class continue def del elif else except finally for from
    global if import in is lambda nonlocal not or pass raise return try while with yield __debug__`),
);
const namesIn = (text: string): string[] =>
  [...new Set(wordsOf(text))].filter((word) => !keywords.has(word) && !word.includes('$'));

/** Valid code that defines every name that `code`, which may not parse, could. */
function standIn(code: string): string {
  return starImport.test(code) ? 'from anywhere import *' : [...namesIn(code), 'None'].join(' = ');
}

const commentOrString = /#.*|(?<!\w)(\w{0,2})("""|'''|"|')(?:\\[^]|[^\\])*?\2/g;

/** Ruff looks into quoted annotations, which Python never evaluates. */
function isInString(code: string, offset: number): boolean {
  for (const match of code.matchAll(commentOrString)) {
    if (match.index > offset) break;
    if (offset < match.index + match[0].length) return !/[ft]/i.test(match[1] ?? '');
  }
  return false;
}

const withoutProse = (code: string): string => code.replace(commentOrString, '""');

function definedBy(code: string): string[] {
  const words = namesIn(withoutProse(code));
  const missing = notDefinedBy(code, words);
  return words.filter((word) => !missing.has(word));
}

/** Those of `names` that are certainly unbound once `code` has run. */
function notDefinedBy(code: string, names: readonly string[]): Set<string> {
  if (names.length === 0) return new Set();
  const program = `${code}\n\n${names.join('\n')}\n`;
  const unbound = (unboundIn(program) ?? []).filter(({ start }) => start > code.length);
  return new Set(unbound.map(({ start, end }) => program.slice(start, end)));
}

/** Where a program uses an unbound name; nowhere after a star import, and undefined if it does not parse. */
function unboundIn(program: string): Span[] | undefined {
  // A `noqa` comment speaks to Ruff about the module, not to us about its examples.
  const code = program.replace(/\bnoqa\b/gi, 'note');
  const diagnostics = withRuff((ruff) => ruff.check(code) as Diagnostic[], unboundNameRule);
  if (!diagnostics?.every((found) => found.code === 'F821')) return undefined;
  const lines = indexLines(program);
  const offsetOf = ({ row, column }: Diagnostic['start_location']): number => lines.lineSpan(row).start + column - 1;
  return diagnostics.map((found) => ({ start: offsetOf(found.start_location), end: offsetOf(found.end_location) }));
}
