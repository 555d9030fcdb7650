import type { Document, Project } from '../../model/index.js';
import type { MappedText } from '../../text/mapped-text.js';
import { isBlank, joinLines, splitLines } from '../../text/split.js';
import type { Excerpt, Extraction, Region } from '../excerpt.js';
import { rstRegions } from '../text/rst.js';
import { findDocstrings, isTemplate } from './docstrings.js';
import { pythonFences } from './fences.js';
import { decodeString } from './strings.js';

export const pythonMarker = />>>|```|~~~py|code-block:|code::|::[ \t]*[\r\n]/;

const isPlainBlock = ({ kind, language }: Region): boolean =>
  language === 'python' && (kind === 'fence' || kind === 'literal');

/** Where nothing names a runner, `testcode` does. */
function mayRunSphinx(project: Project, docstring: string): boolean {
  const { runner } = project.python();
  return (
    runner === 'sphinx' || (runner === 'doctest' && !project.settings.python.runner && docstring.includes('testcode::'))
  );
}

/** A docstring as Python 3.13 and later keep it. That matters only to an example that starts on the line of the quotes. */
function asCompiled(docstring: MappedText): MappedText {
  const [first, ...rest] = splitLines(docstring.text);
  const margin = rest.reduce((least, line) => (isBlank(line) ? least : Math.min(least, line.indent)), Infinity);
  const cut = rest.map(({ start, end, indent }) => ({ start: start + Math.min(indent, margin), end }));
  return joinLines(docstring, [{ start: first!.indent, end: first!.end }, ...cut]);
}

export function extractPython({ path, text }: Document, project: Project): Extraction {
  const excerpts: Excerpt[] = [];
  for (const { literals, name, ...whose } of findDocstrings(text)) {
    const first = literals[0]!;
    const span = { start: first.start, end: literals.at(-1)!.end };
    if (!pythonMarker.test(text.slice(span.start, span.end))) continue;
    const decoded = decodeString(text, literals);
    const isDedented =
      /^ *>>>/.test(decoded.text) &&
      /^(?:module|class|function)$/.test(whose.owner) &&
      !project.python().supportsBefore313;
    const content = isDedented ? asCompiled(decoded) : decoded;
    // Only Sphinx reads the markup in a docstring. To the other runners every prompt in it is an example.
    const readsMarkup = /\.\. (?:doctest|test[a-z]+)::/.test(content.text) && mayRunSphinx(project, content.text);
    const marked = /::|code-block:/.test(content.text) ? rstRegions(content, 'python') : [];
    const regions: Region[] = [
      ...(readsMarkup
        ? marked
        : [{ kind: 'prose', language: 'python', text: content } as const, ...marked.filter(isPlainBlock)]),
      ...pythonFences(content),
    ];
    const docstring = { ...whose, raw: literals.every(({ raw }) => raw), quotes: first.quotes };
    const skip = whose.owner === 'variable' && isTemplate(content.text) ? 'its docstring is a template' : undefined;
    const shown = skip ? regions.map((region) => ({ ...region, skip })) : regions;
    excerpts.push({ kind: 'docstring', span, name, content, docstring, regions: shown });
  }
  const compiled = /\.pyx$/i.test(path) ? 'a Cython file cannot be run' : undefined;
  return { excerpts, whyNotRunnable: () => (/\.pyi$/i.test(path) ? 'a stub file cannot be run' : compiled) };
}
