import type { Analysis, Example, Passage } from '../model/index.js';
import { MappedText } from '../text/mapped-text.js';
import type { Span } from '../text/span.js';

/** A name that nothing defines, with all its uses in one scope. */
export interface UndefinedName {
  readonly name: string;
  /** In file order; never empty. */
  readonly uses: readonly Span[];
  /** Whether the scope does define it, but too late. */
  readonly isMisplaced: boolean;
  /** The defined name that it is most likely a misspelling of. */
  readonly meant: string | undefined;
}

const isDocument = (analysis: Analysis): boolean => analysis.host === 'markdown' || analysis.host === 'text';

/** The examples that share their names, in file order: each passage of a source file, or the whole of a document. */
export function scopesOf(analysis: Analysis, family: 'javascript' | 'python'): Example[][] {
  const scopes = analysis.passages
    // A nested function's examples may use the names of the function around it.
    .filter((passage) => !passage.docstring?.nested)
    .map((passage) => passage.examples.filter(({ language }) => (language === 'python') === (family === 'python')));
  return (isDocument(analysis) ? [scopes.flat()] : scopes).filter((scope) => scope.length > 0);
}

/** Whether faults in an example's names and types are reported. */
export function isChecked(example: Example): boolean {
  return (
    (example.skip === undefined || example.noRun === true) &&
    (example.kind === 'prompt' || example.parsed !== undefined)
  );
}

/**
 * Everything in a text that could be a name. It stands in for the names that code defines when it cannot be parsed.
 *
 * @example
 * wordsOf('total = café(1') // => ['total', 'café']
 */
export function wordsOf(text: string): string[] {
  return text.match(/[\p{ID_Start}_$][\p{ID_Continue}$]*/gu) ?? [];
}

const assignment = /^[ \t>]*((?:[\p{ID_Continue}$]+, *)*[\p{ID_Continue}$]+) *(?::[^=\n]{1,80})?=(?!=)/gmu;
const declaration = /^[ \t>]*(?:(?:export|default|async) +)*(?:def|class|function\*?) +([\p{ID_Continue}$]+)/gmu;
const binding =
  /^[ \t>]*(?:from +\S+ +import|import|(?:export +)?(?:const|let|var)) +(\([^()]*\)|\{[^{}]*\}|[^=\n]+)/gmu;
/** What a page of a Python manual describes: `heapq` in `.. module:: heapq`, `Path` in `.. class:: Path(name)`. */
const described =
  /^[ \t]*(?:\.\. +|[`:]{3,}\{)(?:py:)?(?:auto|current)?(?:module|function|class|exception|data|decorator)(?:::|\}) +([\p{ID_Continue}.]+)/gmu;

/**
 * The names that are defined around a scope in code that is not an example, such as a listing without prompts,
 * or that its page describes. Its reader takes them as given, and some runners execute that code.
 * The set holds `*` after a star import.
 */
export function namesInListings(analysis: Analysis, scope: readonly Example[]): Set<string> {
  const names = new Set<string>();
  const rest = textAround(analysis, scope);
  for (const pattern of [assignment, declaration, binding, described]) {
    for (const match of rest.matchAll(pattern)) for (const word of wordsOf(match[1]!)) names.add(word);
  }
  if (/^[ \t>]*from +\S+ +import +\*/m.test(rest)) names.add('*');
  return names;
}

const passagesByExample = new WeakMap<Example, Passage>();

function passageOf({ passages }: Analysis, example: Example): Passage {
  if (!passagesByExample.has(example)) {
    for (const passage of passages) for (const own of passage.examples) passagesByExample.set(own, passage);
  }
  return passagesByExample.get(example)!;
}

/** The text of the document or passage that holds a scope, without the scope's examples. */
function textAround(analysis: Analysis, scope: readonly Example[]): string {
  const content = isDocument(analysis) ? MappedText.verbatim(analysis.text, 0) : passageOf(analysis, scope[0]!).content;
  const starts = [0, ...scope.map(({ span }) => content.fromFile(span.end))];
  const ends = scope.map(({ span }) => content.fromFile(span.start));
  return starts.map((start, index) => content.text.slice(start, ends[index])).join('\n');
}

/** Gathers the uses of each name. */
export function groupUses(uses: Iterable<{ readonly name: string; readonly span: Span }>): Map<string, Span[]> {
  const groups = new Map<string, Span[]>();
  for (const { name, span } of uses) {
    const spans = groups.get(name);
    if (spans) spans.push(span);
    else groups.set(name, [span]);
  }
  for (const spans of groups.values()) spans.sort((a, b) => a.start - b.start);
  return groups;
}
