import { inertJson } from '../terminal/escape.js';
import type { Output } from '../terminal/output.js';

export interface JsonList {
  add(items: readonly unknown[]): void;
  /** Closes the array, and then the document with `rest`. */
  end(rest: string): void;
}

/** Writes a JSON document whose one long array is not held in memory. `opening` is the text before that array. */
export function createJsonList(output: Output, opening: string): JsonList {
  let isOpen = false;
  return {
    add(items) {
      if (items.length === 0) return;
      output.write((isOpen ? ',' : `${opening}[`) + items.map((item) => `\n    ${inertJson(item)}`).join(','));
      isOpen = true;
    },
    end: (rest) => output.write((isOpen ? '\n  ]' : `${opening}[]`) + rest),
  };
}
