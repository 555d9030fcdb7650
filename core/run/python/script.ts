import { readTraceback, terminated } from '../../compare/python.js';
import type { Analysis, Passage } from '../../model/index.js';
import type { Entry } from './conventions.js';
import { importsOf } from './environment.js';
import { planOfPassage } from './plan.js';
import type { Step } from './scopes.js';

/** A JSON string is a Python string too. */
const literal = (text: string): string => JSON.stringify(text);

const commented = (text: string, mark = '#'): string[] =>
  text.split(/\r\n?|\n/).map((line) => `${mark} ${line.replaceAll('\0', '\\0')}`.trimEnd());

function proseLines(text: string): string[] {
  const lines = text.split('\n').map((line) => line.trimEnd());
  const written = lines.slice(lines.findIndex(Boolean), lines.findLastIndex(Boolean) + 1);
  if (!lines.some(Boolean)) return [];
  // The first line of a docstring stands right after its quotes.
  const indents = lines.flatMap((line, index) => (line && index > 0 ? [line.search(/\S/)] : []));
  const margin = new RegExp(`^\\s{0,${indents.reduce((least, indent) => Math.min(least, indent), 1000)}}`);
  return commented(written.map((line) => line.replace(margin, '')).join('\n'));
}

/** An example that shows an exception must not end the script. */
function guarded(code: string): string[] {
  // Indenting would change a string that spans lines.
  const body = /"""|'''|\\\n/.test(code) ? [`exec(${literal(code)})`] : code.split('\n');
  return [
    'try:',
    ...body.map((line) => `    ${line}`.trimEnd()),
    'except BaseException as _error:',
    '    print(repr(_error))',
  ];
}

function exampleLines({ example, skip }: Entry): string[] {
  const { source } = example;
  const want = example.kind === 'prompt' ? example.want : { text: '' };
  const expected = want.text ? ['# Expected:', ...commented(want.text, '##')] : [];
  if (skip) return [...commented(`Skipped, because ${skip}:`), ...commented(source.text), ...expected];
  const code = source.text.trimEnd();
  if (!readTraceback(terminated(want.text))) return [code, ...expected];
  return [...(/SyntaxError|IndentationError|TabError/.test(want.text) ? commented(code) : guarded(code)), ...expected];
}

function passageLines({ content }: Passage, entries: readonly Entry[]): string[] {
  let position = 0;
  const lines = entries.flatMap((entry) => {
    const { start, end } = entry.example.span;
    const prose = proseLines(content.text.slice(position, content.fromFile(start)));
    position = content.fromFile(end);
    return [...prose, ...exampleLines(entry)];
  });
  return [...lines, ...proseLines(content.text.slice(position))];
}

/** A passage as a program: what gives it its names, then its code, with its prose and expected output as comments. */
export function toScript(analysis: Analysis, passage: number): string {
  const { surroundings, entries, scopes } = planOfPassage(analysis, passage);
  const { module, firstPaths, lastPaths } = importsOf(analysis, surroundings);
  const others = lastPaths.filter((path) => !firstPaths.includes(path));
  const opening = [
    module ? 'import importlib, sys' : 'import sys',
    `sys.path = [${[...firstPaths.map(literal), '*sys.path', ...others.map(literal)].join(', ')}]`,
    ...(module ? [`globals().update(vars(importlib.import_module(${literal(module)})))`] : []),
  ];
  const around = (scopes[0]?.steps ?? []).filter(({ entry }) => entry?.passage !== passage);
  const codeOf = (steps: readonly Step[]): string[] =>
    steps.flatMap(({ entry, request }) =>
      entry
        ? exampleLines(entry)
        : request.role === 'context'
          ? guarded(request.source.trimEnd())
          : [request.source.trimEnd()],
    );
  const parts = [
    opening,
    codeOf(around.filter(({ request }) => request.role !== 'cleanup')),
    passageLines(
      analysis.passages[passage]!,
      entries.filter((entry) => entry.passage === passage),
    ),
    codeOf(around.filter(({ request }) => request.role === 'cleanup')),
  ];
  return `${parts
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.join('\n'))
    .join('\n\n')}\n`;
}
