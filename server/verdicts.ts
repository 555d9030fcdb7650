import type { Result } from '../core/index.js';

/** Such as `1 failed, 2 passed`. */
export function describeVerdicts(results: readonly Result[]): string {
  const counts = (['failed', 'passed', 'unchecked', 'skipped'] as const).flatMap((verdict) => {
    const count = results.filter((result) => result.verdict === verdict).length;
    return count > 0 ? [`${count} ${verdict}`] : [];
  });
  return counts.join(', ') || 'no examples';
}
