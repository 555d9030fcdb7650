import type { Finding } from '../../core/index.js';

export interface Section {
  readonly label: 'expected' | 'actual' | 'diff' | 'detail';
  readonly text: string;
}

/** What a finding has to show beyond its message, with nothing said twice. */
export function sectionsOf({ rule, message, expected, actual, detail }: Finding): Section[] {
  if (detail && rule === 'stale-output' && /^[-+!]/m.test(detail)) return [{ label: 'diff', text: detail }];
  const sections: Section[] = [];
  const isSaid = (text: string | undefined): boolean => !text || message.includes(`\`${text}\``);
  if (!isSaid(expected) || !isSaid(actual)) {
    if (expected !== undefined) sections.push({ label: 'expected', text: expected });
    if (actual !== undefined) sections.push({ label: 'actual', text: actual });
  }
  if (detail) sections.push({ label: 'detail', text: detail });
  return sections;
}

/** The message and its sections as plain lines, for a format that has one field of text. */
export function explain(finding: Finding): string {
  const headings = { expected: 'Expected:\n', actual: 'Actual:\n', diff: '', detail: '' };
  return [finding.message, ...sectionsOf(finding).map(({ label, text }) => headings[label] + text)].join('\n');
}
