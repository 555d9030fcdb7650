import type { Result } from '../core/index.js';
import type { TextBuffer } from './buffer.js';
import type { ExampleReport } from './protocol.js';

/** Follows whatever shows a result of an earlier text. */
export const outdatedMark = ' (outdated)';

/** Such as `1 failed, 2 passed`. */
export function describeVerdicts(results: readonly Result[]): string {
  const counts = (['failed', 'passed', 'unchecked', 'skipped'] as const).flatMap((verdict) => {
    const count = results.filter((result) => result.verdict === verdict).length;
    return count > 0 ? [`${count} ${verdict}`] : [];
  });
  return counts.join(', ') || 'no examples';
}

export function reportOn(buffer: TextBuffer, { span, verdict, reason, failure }: Result): ExampleReport {
  return {
    range: buffer.rangeOf(span),
    verdict,
    message: failure?.message ?? reason,
    expected: failure?.expected,
    actual: failure?.actual,
    detail: failure?.detail,
  };
}
