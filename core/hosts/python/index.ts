import type { Document, Project } from '../../model/index.js';
import type { Excerpt, Extraction, Region } from '../excerpt.js';
import { rstRegions } from '../text/rst.js';
import { findDocstrings } from './docstrings.js';
import { pythonFences } from './fences.js';
import { decodeString } from './strings.js';

export const pythonMarker = />>>|```|~~~py|(?:code|code-block)::|::[ \t]*[\r\n]/;

const isPlainBlock = ({ kind, language }: Region): boolean =>
  language === 'python' && (kind === 'fence' || kind === 'literal');

export function extractPython({ path, text }: Document, project: Project): Extraction {
  const excerpts: Excerpt[] = [];
  for (const { literals, name, assigned, ...whose } of findDocstrings(text)) {
    const first = literals[0]!;
    const span = { start: first.start, end: literals.at(-1)!.end };
    if (!pythonMarker.test(text.slice(span.start, span.end))) continue;
    const content = decodeString(text, literals);
    // Only Sphinx reads the markup in a docstring. To the other runners every prompt in it is an example.
    const readsMarkup = /\.\. (?:doctest|test[a-z]+)::/.test(content.text) && project.python().runner === 'sphinx';
    const marked = content.text.includes('::') ? rstRegions(content, 'python') : [];
    const regions: Region[] = [
      ...(readsMarkup
        ? marked
        : [{ kind: 'prose', language: 'python', text: content } as const, ...marked.filter(isPlainBlock)]),
      ...pythonFences(content),
    ];
    const docstring = { ...whose, raw: literals.every(({ raw }) => raw), quotes: first.quotes };
    excerpts.push({ kind: 'docstring', span, name, content, docstring, regions, faultsOnly: assigned });
  }
  return { excerpts, whyNotRunnable: () => (/\.pyi$/i.test(path) ? 'a stub file cannot be run' : undefined) };
}
