import { analyse, type AnalyseOptions } from '../examples/analyse.js';
import type { Excerpt } from '../hosts/excerpt.js';
import { lineStartAt } from '../hosts/write-back.js';
import type { Analysis, Document, Passage, Project } from '../model/index.js';
import { editBetween } from './changes.js';
import { passageAt } from './moved.js';

/** A kept passage holds on to the whole text that it was read from, so none is kept for ever. */
const maxDrafts = 200;

/** Analyses the versions of one document. */
export interface Reader {
  /** Exactly as `analyse`. */
  read(document: Document, project: Project): Analysis;
  /**
   * Reads only the passages that have changed. The few things that a passage takes from the rest of its page, such as
   * its title, may lag behind: a draft is for showing between keys, and nothing is run or written from it.
   */
  draft(document: Document, project: Project): Analysis;
  /** Whether a place in the latest text is in doc text that has a marker, even if no example could be read from it. */
  isInDocText(offset: number): boolean;
}

/** A passage, whether or not it turned out to hold anything. */
interface Entry {
  /** The marks on it, and its text with the margin before it. */
  readonly key: string;
  /** As it was first read. Copies are made of this and not of one another, so that they die young. */
  readonly original: Passage;
  readonly passage: Passage;
}

interface Version {
  readonly analysis: Analysis;
  readonly entries: readonly Entry[];
}

export function createReader(options: AnalyseOptions): Reader {
  let last: Version | undefined;
  let drafts = 0;

  function read(document: Document, project: Project): Analysis {
    drafts = 0;
    return (last = readWhole(document, project, options, [])).analysis;
  }

  return {
    read,
    draft(document, project) {
      if (!last || ++drafts > maxDrafts) return read(document, project);
      last = readAround(last, document, project) ?? readWhole(document, project, options, last.entries);
      return last.analysis;
    },
    isInDocText: (offset) =>
      last?.entries.some(({ passage: { span } }) => span.start <= offset && offset <= span.end) ?? false,
  };
}

function keyOf(text: string, { span, regions }: Excerpt): string {
  const marks = regions.map((region) => ({ ...region, text: undefined, want: undefined }));
  return JSON.stringify(marks) + text.slice(lineStartAt(text, span.start), span.end);
}

/** Finds all passages anew, and reads those that are not among the `known`. */
function readWhole(document: Document, project: Project, options: AnalyseOptions, known: readonly Entry[]): Version {
  const originals = new Map(known.map(({ key, original }) => [key, original]));
  const entries: Entry[] = [];
  function recall(excerpt: Excerpt, read: () => Passage): Passage {
    const { span, name, docstring } = excerpt;
    const key = keyOf(document.text, excerpt);
    const kept = originals.get(key);
    const original = kept ?? read();
    const passage = kept ? { ...passageAt(kept, span.start), name, docstring } : original;
    entries.push({ key, original, passage });
    return passage;
  }
  return { analysis: analyse(document, project, { ...options, recall }), entries };
}

/**
 * Looks only at a window: the passages that the change touches, and one more on either side. That holds if the window of
 * the old text, read alone, is what it was in the whole file, and if the passage below comes out of the change the same.
 */
function readAround({ analysis, entries }: Version, document: Document, project: Project): Version | undefined {
  const { path, text } = document;
  const edit = editBetween(analysis.text, text);
  const growth = text.length - analysis.text.length;
  const from = Math.max(
    0,
    entries.findLastIndex(({ passage }) => passage.span.end < edit.start),
  );
  const below = entries.findIndex(({ passage }) => passage.span.start > edit.end);
  const to = below < 0 ? entries.length : below + 1;
  const known = entries.slice(from, to);
  if (known.length === entries.length) return undefined;

  const start = entries[from - 1]?.passage.span.end ?? 0;
  const end = entries[to]?.passage.span.start ?? analysis.text.length;
  const [before, after] = [analysis.text.slice(start, end), text.slice(start, end + growth)].map(
    (part) => readWhole({ path, text: part }, project, {}, known).entries,
  ) as [Entry[], Entry[]];
  const isAsKnown = ({ key, passage }: Entry, index: number, distance: number): boolean =>
    key === known[index]!.key && start + passage.span.start === known[index]!.passage.span.start + distance;
  const holds =
    before.length === known.length &&
    after.length === known.length &&
    before.every((entry, index) => isAsKnown(entry, index, 0) && entry.passage.name === after[index]!.passage.name) &&
    (below < 0 || isAsKnown(after.at(-1)!, known.length - 1, growth));
  if (!holds) return undefined;

  /** A window does not show the class or the heading that a passage is under, so those come from the old entry. */
  function placed({ key, original }: Entry, at: number, { passage: { name, docstring: old } }: Entry): Entry {
    const passage = passageAt(original, at);
    const ownerStart = old && old.ownerStart + (old.ownerStart > edit.start ? growth : 0);
    const docstring = old && { ...passage.docstring!, owner: old.owner, nested: old.nested, ownerStart: ownerStart! };
    return { key, original, passage: { ...passage, name, docstring } };
  }
  const next = [
    ...entries.slice(0, from),
    ...after.map((entry, index) => placed(entry, start + entry.passage.span.start, known[index]!)),
    ...entries.slice(to).map((entry) => placed(entry, entry.passage.span.start + growth, entry)),
  ];
  const passages = next
    .map(({ passage }) => passage)
    .filter(({ examples, faults }) => examples.length + faults.length > 0);
  return { analysis: { ...analysis, text, project, passages }, entries: next };
}
