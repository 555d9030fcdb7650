import { entriesFor, FileError, rules, writeBaseline, type BaselineEntry, type BaselineFile } from '../core/index.js';
import { displayPath } from './display-path.js';
import type { Messages } from './messages.js';
import { plural } from './reporters/plural.js';
import type { Target } from './targets.js';

export interface Recorder {
  /** @param hasRun whether the examples were run, without which the recorded findings of runs stay */
  add(target: Target, entries: readonly BaselineEntry[], hasRun: boolean): void;
  /** Writes each baseline, and returns a sentence on each. */
  write(messages: Messages): string[];
}

const isOfRun = ({ rule }: BaselineEntry): boolean => rules.some(({ id, needsRun }) => id === rule && needsRun);

/** Gathers findings for `--write-baseline`. A file that is never added keeps what was recorded of it. */
export function createRecorder(): Recorder {
  const changes = new Map<BaselineFile, Map<string, readonly BaselineEntry[]>>();
  return {
    add({ path, baselineToWrite }, entries, hasRun) {
      const baseline = baselineToWrite();
      const kept = hasRun ? [] : entriesFor(baseline, path).filter(isOfRun);
      if (!changes.has(baseline)) changes.set(baseline, new Map());
      changes.get(baseline)!.set(path, [...kept, ...entries]);
    },
    write: (messages) =>
      [...changes].flatMap(([baseline, files]) => {
        const count = [...files.values()].flat().reduce((sum, entry) => sum + entry.count, 0);
        // A package of a workspace that has nothing to record needs no file.
        if (count === 0 && !baseline.source && changes.size > 1) return [];
        try {
          writeBaseline(baseline, files);
          return [`Recorded ${plural(count, 'finding')} in ${displayPath(baseline.file)}.`];
        } catch (error) {
          if (!(error instanceof FileError)) throw error;
          messages.failure(error);
          return [];
        }
      }),
  };
}
