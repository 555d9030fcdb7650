import { writeBack } from '../../hosts/write-back.js';
import type { Fault } from '../../model/index.js';
import type { MappedText } from '../../text/mapped-text.js';
import type { Reading } from '../reading.js';
import type { Step } from './search.js';

/** One fault for all the steps of a repair. It stands where the parser first stopped, and says where each edit is. */
export function typoFault({ document, excerpt }: Reading, source: MappedText, steps: readonly Step[]): Fault {
  const { span, title } = steps[0]!;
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
