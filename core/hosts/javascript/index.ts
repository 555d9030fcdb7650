import type { Document, Language } from '../../model/index.js';
import type { MappedText } from '../../text/mapped-text.js';
import type { Span } from '../../text/span.js';
import { docText, isBlank, joinLines, splitLines } from '../../text/split.js';
import type { Excerpt, Extraction } from '../excerpt.js';
import { findComments } from './comments.js';
import { plainComments } from './plain-comments.js';
import { commentRegions } from './regions.js';

const marker = />>>|@example|```|~~~|\bExamples?\b:?[* \t]*$|^[ \t]*(?:\/\/[^\w\s]?|\/?\*+)?[ \t]*>/m;
/** `//` lines that hold a doc comment, which has been put aside with its code. */
const commentedOut = /\/\/ *\/\*\*\s+\/\/ +\*/;
const declaration =
  /\s*(?:@[\w.]+(?:\([^)\n]*\))?\s+)*(?:(?:export|default|declare|async|static|public|private|protected|readonly|abstract|override|get|set|const|let|var|function|class|interface|type|enum|namespace)\b[\s*]*)*(#?[\p{ID_Start}_$][\p{ID_Continue}$.]*)/uy;

/** The name that is declared right after a comment. A blank line in between makes it a comment on the file. */
function documentedName(text: string, end: number): string {
  if (/^[ \t]*(?:\r\n|\r(?!\n)|\n)[ \t]*[\r\n]/.test(text.slice(end, end + 200))) return '';
  declaration.lastIndex = 0;
  const name = declaration.exec(text.slice(end, end + 400))?.[1] ?? '';
  return /^(?:import|export|return|if|for|while|const|function|class)$/.test(name) ? '' : name;
}

/** A block comment without its delimiters and its margin of stars, or else of the spaces that its lines share. */
function blockContent(text: string, { start, end }: Span): MappedText {
  const inner = docText(text, start + 2, text.startsWith('*/', end - 2) && end - start >= 4 ? end - 2 : end);
  const [first, ...rest] = splitLines(inner.text);
  const filled = rest.filter((line) => !isBlank(line));
  const starred = filled.filter((line) => line.text[line.indent] === '*').length * 2 > filled.length;
  const shared = filled.reduce((least, line) => Math.min(least, line.indent), Infinity);
  const parts = [{ start: /^[*!]*[ \t]?/.exec(first!.text)![0].length, end: first!.end }];
  for (const line of rest) {
    const star = starred && line.text[line.indent] === '*';
    const margin = star ? line.indent + (line.text[line.indent + 1] === ' ' ? 2 : 1) : Math.min(shared, line.indent);
    parts.push({ start: line.start + margin, end: line.end });
  }
  const last = parts.at(-1)!;
  while (last.end > last.start && /[ \t]/.test(inner.text[last.end - 1]!)) last.end--;
  return joinLines(inner, parts);
}

/** The `//` of a line comment with the marker that some projects add, as in `//.` and `///`. */
const lineOpener = (text: string, start: number): string =>
  /^\/\/(?:[/!]+|[.#:|](?=\s|$))?/.exec(text.slice(start, start + 8))![0];

function lineContent(text: string, { start, end }: Span, opener: string): MappedText {
  const run = docText(text, start, end);
  const parts = splitLines(run.text).map((line) => {
    const margin = line.indent + opener.length;
    return { start: line.start + margin + (line.text[margin] === ' ' ? 1 : 0), end: line.end };
  });
  return joinLines(run, parts);
}

function startsLine(text: string, offset: number): boolean {
  let at = offset - 1;
  while (text[at] === ' ' || text[at] === '\t') at--;
  return at < 0 || text[at] === '\n' || text[at] === '\r' || text[at] === '\ufeff';
}

/** Block comments, and runs of `//` lines that have one opener. A `//` after code is no documentation. */
function groupComments(text: string, comments: readonly Span[]): (Span & { opener: string })[] {
  const groups: { start: number; end: number; opener: string }[] = [];
  for (const { start, end } of comments) {
    if (text[start + 1] === '*') groups.push({ start, end, opener: '/*' });
    else if (startsLine(text, start)) {
      const opener = lineOpener(text, start);
      const last = groups.at(-1);
      if (last?.opener === opener && /^(?:\r\n?|\n)[ \t]*$/.test(text.slice(last.end, start))) last.end = end;
      else groups.push({ start, end, opener });
    }
  }
  return groups;
}

const printing = /\bconsole\.\w+\([^;]*\);?[ \t]*(?:\r\n|\r|\n)[ \t]*$/;

/** Whether `// >>> value` shows what the call above it prints. A prompt there would stand above what it documents. */
function showsOutput(text: string, { start, end }: Span): boolean {
  const followsCall = printing.test(text.slice(Math.max(0, start - 200), start));
  const documents = /^\s*(?:export|exports|module|function|async|class)\b/.test(text.slice(end, end + 200));
  return followsCall && /^\/\/ *>>>/.test(text.slice(start, end)) && !documents;
}

export function extractJavaScript({ path, text, comments: known }: Document): Extraction {
  const language: Language = /\.[mc]?tsx?$/i.test(path) ? 'typescript' : 'javascript';
  const top = known ? undefined : plainComments(text);
  const comments = known ?? (top && !marker.test(text.slice(top.end)) ? top : findComments(path, text)).comments;
  const excerpts = groupComments(text, comments)
    .filter(({ start, end }) => marker.test(text.slice(start, end)) && !commentedOut.test(text.slice(start, end)))
    .filter((span) => !showsOutput(text, span))
    .map(({ opener, ...span }): Excerpt => {
      const kind = opener === '/*' ? 'block-comment' : 'line-comments';
      const content = kind === 'block-comment' ? blockContent(text, span) : lineContent(text, span, opener);
      return {
        kind,
        span,
        name: documentedName(text, span.end),
        content,
        regions: commentRegions(content, kind, language),
      };
    });
  return { excerpts };
}
