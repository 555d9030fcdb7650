import { writeBack } from '../hosts/write-back.js';
import { logicalLines } from '../languages/python/lexical.js';
import type { Analysis, CodeBlock, Example, Passage } from '../model/index.js';
import type { Edit } from '../text/edits.js';
import type { Span } from '../text/span.js';
import { lexemesOf } from './lexemes.js';

/** A place where Fill can write a result. */
export interface Blank {
  /** The prompt or the statement. */
  readonly span: Span;
  /** Adds an empty claim, if the statement has none. */
  readonly marker?: Edit | undefined;
}

const overlap = (a: Span, b: Span): boolean => a.start <= b.end && b.start <= a.end;

/** The prompt or statement on a line of the file, if it can run and nothing says what it gives. */
export function blankOn(analysis: Analysis, line: Span): Blank | undefined {
  const passage = analysis.passages.find(({ span }) => overlap(span, line));
  const example = passage?.examples.find(({ span }: Example) => overlap(span, line));
  if (!passage || !example || example.skip) return undefined;
  if (example.kind === 'prompt') {
    return example.prompts.length > 0 && example.want.text === '' ? { span: example.span } : undefined;
  }
  const claim = example.claims().find(({ span }) => overlap(span, line));
  if (claim) return claim.kind === 'value' && claim.want.text === '' ? { span: claim.span } : undefined;
  const { source } = example;
  const statement = statementsOf(example).findLast(({ start, end }) => overlap(source.spanOf(start, end), line));
  const marker = statement && markerAfter(analysis, passage, example, statement);
  return marker && { span: source.spanOf(statement.start, statement.end), marker };
}

/** The top-level statements that have a value. Their offsets count in the block's source. */
function statementsOf({ source: { text }, language, parsed }: CodeBlock): readonly Span[] {
  if (language !== 'python') {
    return parsed?.program.body.filter(({ type }) => /^(?:ExpressionStatement|VariableDeclaration)$/.test(type)) ?? [];
  }
  const statementWord = /^(?:@|(?:import|from|assert|del|raise|pass|global)\b)/;
  return logicalLines(text).filter(
    ({ start, end, indent, colon }) => indent === 0 && colon < 0 && !statementWord.test(text.slice(start, end)),
  );
}

/** The marker goes on the statement's line, or below a remark that stands there. */
function markerAfter(analysis: Analysis, passage: Passage, block: CodeBlock, statement: Span): Edit | undefined {
  const { source, language } = block;
  const rest = /.*/.exec(source.text.slice(statement.end))![0];
  const following = lexemesOf(rest, language);
  if (following.some(({ kind }) => kind !== 'comment')) return undefined;
  const [gap, marker] = language === 'python' ? ['  ', '# =>'] : [' ', '// =>'];
  const end = source.toFileEnd(statement.end + rest.trimEnd().length);
  const text = (following.length > 0 ? '\n' : gap) + marker;
  return writeBack(analysis, passage, { start: end, end }, text, source.toFile(statement.start));
}
