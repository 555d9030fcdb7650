import { lazy } from '../../installation.js';
import type { Analysis, Example } from '../../model.js';
import { MappedText } from '../../text/mapped-text.js';
import { nearest } from '../../text/nearest.js';
import type { Span } from '../../text/span.js';

const levenshtein = lazy<typeof import('fastest-levenshtein')>('fastest-levenshtein');

/** A name that nothing defines, with all its uses in one scope. */
export interface UndefinedName {
  readonly name: string;
  /** In file order; never empty. */
  readonly uses: readonly Span[];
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
  return (example.skip === undefined || example.noRun === true) && (example.kind === 'prompt' || example.complete);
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

/**
 * The names that are defined around a scope in code that is not an example, such as a listing without prompts.
 * Its reader takes them as given, and some runners execute that code. The set holds `*` after a star import.
 */
export function namesInListings(analysis: Analysis, scope: readonly Example[]): Set<string> {
  const names = new Set<string>();
  const rest = textAround(analysis, scope);
  for (const pattern of [assignment, declaration, binding]) {
    for (const match of rest.matchAll(pattern)) for (const word of wordsOf(match[1]!)) names.add(word);
  }
  if (/^[ \t>]*from +\S+ +import +\*/m.test(rest)) names.add('*');
  return names;
}

/** The text of the document or passage that holds a scope, without the scope's examples. */
function textAround(analysis: Analysis, scope: readonly Example[]): string {
  const content = isDocument(analysis)
    ? MappedText.verbatim(analysis.text, 0)
    : analysis.passages.find(({ span }) => span.end > scope[0]!.span.start)!.content;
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

/**
 * The known name that `name` is a slip for. A scope offers hundreds, so the likeness must be close.
 *
 * @example
 * likelyMeant('totla', ['total']) // => 'total'
 * likelyMeant('self', ['set']) // => undefined
 */
export function likelyMeant(name: string, known: readonly string[]): string | undefined {
  const isCandidate = (other: string): boolean => other !== name && (name.length > 4 || other[0] === name[0]);
  const meant = name.length > 2 ? nearest(name, known.filter(isCandidate)) : undefined;
  if (meant === undefined) return undefined;
  const letters = (word: string): string => [...word].sort().join('');
  const allowed = name.length < 7 ? 1 : name.length < 12 ? 2 : 3;
  const distance = levenshtein().distance(name.toLowerCase(), meant.toLowerCase());
  return distance <= allowed || letters(name) === letters(meant) ? meant : undefined;
}
