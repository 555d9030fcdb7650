import type { Failure, Result } from '../model/index.js';
import type { Report } from './rule.js';

/** The reports on the failures of one kind. */
export function* reportsOf(results: readonly Result[], kind: Failure['kind']): Iterable<Report> {
  for (const { failure, update } of results) {
    if (failure?.kind !== kind) continue;
    const { span, message, expected, actual, detail, cause } = failure;
    yield { span, message, expected, actual, detail, cause, update };
  }
}
