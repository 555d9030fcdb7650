import type { Fix } from '../text/edits.js';
import type { Span } from '../text/span.js';
import type { RuleId } from './rule-ids.js';

export type Severity = 'error' | 'warn';

export interface Finding {
  readonly rule: RuleId;
  readonly severity: Severity;
  readonly span: Span;
  readonly message: string;
  readonly expected?: string | undefined;
  readonly actual?: string | undefined;
  readonly detail?: string | undefined;
  /** As in `Failure`. */
  readonly cause?: string | undefined;
  /** Safe to apply without asking. */
  readonly fix?: Fix | undefined;
  /** Each needs a person's choice. */
  readonly suggestions?: readonly Fix[] | undefined;
  /** Accepts the actual output. Applied only on an explicit request. */
  readonly update?: Fix | undefined;
}
