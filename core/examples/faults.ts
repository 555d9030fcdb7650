import type { Span } from '../text/span.js';

export interface Fault {
  readonly span: Span;
}
