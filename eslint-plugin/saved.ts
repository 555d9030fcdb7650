import { readFileSync } from 'node:fs';
import { contentStart } from '../core/index.js';

/** The files that were found saved since control last returned to the event loop. */
const justSaved = new Set<string>();

/**
 * Whether a text is the saved file, or came from it through `--fix`. Half-typed code in an editor must not run.
 *
 * ESLint lints a file again after each round of fixes, writes it only at the end, and reports the last round alone. To
 * skip those rounds would lose the run's findings. They follow the first without a pause, which a keystroke cannot.
 */
export function isSaved(path: string, text: string): boolean {
  if (justSaved.has(path)) return true;
  if (textOnDisk(path) !== text) return false;
  justSaved.add(path);
  queueMicrotask(() => justSaved.delete(path));
  return true;
}

function textOnDisk(path: string): string | undefined {
  try {
    const text = readFileSync(path, 'utf8');
    return text.slice(contentStart(text));
  } catch {
    return undefined;
  }
}
