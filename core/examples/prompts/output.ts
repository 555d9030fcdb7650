import type { Fault, Language } from '../../model/index.js';
import { editDistance } from '../../text/nearest.js';
import type { Line } from '../../text/split.js';
import { codeOf, lineSpan, type Entry, type Sheet } from './prompt-lines.js';

const header = 'Traceback (most recent call last):';
const validHeader = /^Traceback \((?:most recent call last|innermost last)\):\s*$/;
const exceptionLine =
  /^\s*[A-Za-z_][\w.]*(?:Error|Exception|Warning|Exit|Interrupt|Iteration|Group)\b|^\s*[A-Za-z_][\w.]*: /;

function isMistypedHeader(text: string): boolean {
  const letters = text.toLowerCase().replace(/[^a-z]/g, '');
  return letters === 'traceback' || (letters.length < 40 && editDistance(letters, 'tracebackmostrecentcalllast') <= 4);
}

/** What keeps `doctest` from reading the output as the exception that it shows. */
function tracebackFault(sheet: Sheet, { source, output }: Entry): Fault | undefined {
  const first = output[0]!;
  if (!/tr|most recent/i.test(first.text)) return undefined;
  const { indent } = source[0]!;
  const text = first.text.slice(indent);
  const span = lineSpan(sheet, first);
  // Code that prints may print a traceback, and that is compared as plain text.
  const mayPrint = /print|traceback|write|log/i.test(codeOf(source));
  const rest = output.slice(1);
  const hasMessage = rest.some((line) => /^[\p{L}\p{N}_]/u.test(line.text.slice(indent)));
  if (validHeader.test(text)) {
    const message = rest.findLast((line) => exceptionLine.test(line.text));
    return hasMessage || mayPrint || !message
      ? undefined
      : { kind: 'no-exception-line', span: lineSpan(sheet, message) };
  }
  if (/^[\s+|]*Exception Group Traceback \(/.test(text)) return mayPrint ? undefined : { kind: 'group-header', span };
  if (mayPrint || !isMistypedHeader(text) || !rest.some((line) => exceptionLine.test(line.text))) return undefined;
  const repair = [{ start: sheet.text.toFile(first.start + indent), end: span.end, text: header }];
  return {
    kind: 'traceback-header',
    span,
    subject: text,
    meant: header,
    repair,
    certain: hasMessage && first.indent === indent,
  };
}

function blanklineFault(sheet: Sheet, line: Line, indent: number, code: string): Fault | undefined {
  const written = line.text.slice(indent).trimEnd();
  // Further right than the prompt, the marker is text, which code may well print.
  if (written.trim() === '<BLANKLINE>' || written.length > 40 || !/^\s*[<[(]|>$|BLANK/.test(written)) return undefined;
  if (!/^[\s<[(]*[A-Za-z _/-]+[\s>\])]*$/.test(written)) return undefined;
  const letters = written.toUpperCase().replace(/[^A-Z]/g, '');
  if (editDistance(letters, 'BLANKLINE') > 2 || code.includes(written.trim())) return undefined;
  const span = lineSpan(sheet, line);
  const repair = [{ start: sheet.text.toFile(line.start + indent), end: span.end, text: '<BLANKLINE>' }];
  const certain = /^<.*>$/.test(written) && line.indent === indent;
  return { kind: 'blankline', span, subject: written, meant: '<BLANKLINE>', repair, certain };
}

/** The places where expected output cannot match, whatever the code does. */
export function outputFaults(
  sheet: Sheet,
  entry: Entry,
  language: Language,
  flags: Readonly<Record<string, boolean>>,
): Fault[] {
  if (entry.output.length === 0) return [];
  const traceback = language === 'python' ? tracebackFault(sheet, entry) : undefined;
  if (flags.DONT_ACCEPT_BLANKLINE) return traceback ? [traceback] : [];
  const code = codeOf(entry.source);
  const blanklines = entry.output.map((line) => blanklineFault(sheet, line, entry.source[0]!.indent, code));
  return [traceback, ...blanklines].filter((fault) => fault !== undefined);
}
