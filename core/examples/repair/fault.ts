import { writeBack } from '../../hosts/write-back.js';
import type { Fault, Language } from '../../model/index.js';
import type { MappedText } from '../../text/mapped-text.js';
import type { Span } from '../../text/span.js';
import type { Reading } from '../reading.js';
import type { Step } from './search.js';

/** Where the parser first stopped. Python reads past line ends while a bracket is open, so there it is the bracket's line. */
function placeOf({ span, edits: [edit] }: Step, source: MappedText, language: Language): Span {
  const between = source.text.slice(source.fromFile(edit!.start), source.fromFile(span.start));
  const isOverrun = language === 'python' && /^[)\]}]$/.test(edit!.text) && between.includes('\n');
  return isOverrun ? { start: edit!.start - 1, end: edit!.start } : span;
}

/** One fault for all the steps of a repair. It says where each edit is. */
export function typoFault(
  { document, excerpt }: Reading,
  source: MappedText,
  steps: readonly Step[],
  language: Language,
): Fault {
  const { title } = steps[0]!;
  const span = placeOf(steps[0]!, source, language);
  const sentences = steps.map(({ fault, edits: [edit] }) => {
    const [from, to] = [edit!.start, span.start].map((offset) => source.fromFile(offset)).sort((a, b) => a - b);
    const between = source.text.slice(from, to);
    const lines = between.split('\n').length - 1;
    if (lines === 0 || between.trim() === '') return fault;
    return `${fault}, ${lines} ${lines === 1 ? 'line' : 'lines'} ${edit!.start < span.start ? 'above' : 'below'}`;
  });
  const edits = steps
    .flatMap((step) => step.edits)
    .map((edit) => writeBack(document, excerpt, edit, edit.text, source.toFile(0)));
  return {
    kind: 'typo',
    span,
    subject: sentences.join('. '),
    meant: steps.length === 1 ? title : `Make the ${steps.length} edits`,
    repair: edits.every((edit) => edit !== undefined) ? edits : undefined,
  };
}
