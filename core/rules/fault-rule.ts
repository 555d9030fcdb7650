import type { Fault, FaultKind } from '../model/index.js';
import type { Report, Rule } from './rule.js';

export interface Wording {
  readonly message: string;
  /** The title of the fault's repair. */
  readonly repair?: string;
  /** The title of its alternative. */
  readonly alternative?: string;
}

/** A rule's `check` for the kinds of fault that it owns. A certain repair is its fix; any other is a suggestion. */
export function reportFaults(wordings: Partial<Record<FaultKind, (fault: Fault) => Wording>>): Rule['check'] {
  return function* (analysis): Generator<Report> {
    for (const { faults } of analysis.passages) {
      for (const fault of faults) {
        const wording = wordings[fault.kind]?.(fault);
        if (!wording) continue;
        const repair = fault.repair && wording.repair ? { title: wording.repair, edits: fault.repair } : undefined;
        const other =
          fault.alternative && wording.alternative
            ? { title: wording.alternative, edits: fault.alternative }
            : undefined;
        const suggestions = [fault.certain ? undefined : repair, other].filter((fix) => fix !== undefined);
        yield { span: fault.span, message: wording.message, fix: fault.certain ? repair : undefined, suggestions };
      }
    }
  };
}
