import { analyse, type AnalyseOptions } from '../examples/analyse.js';
import type { Excerpt } from '../hosts/excerpt.js';
import { lineStartAt } from '../hosts/write-back.js';
import type { Analysis, Document, Passage, Project } from '../model/index.js';
import type { Span } from '../text/span.js';
import { movedExample, movedFault } from './moved.js';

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

export function createReader(options: AnalyseOptions): Reader {
  /** Each passage as it was first read, and not as it was last moved, so that the copies die young. */
  let kept = new Map<string, Passage>();
  let places: Span[] = [];
  let drafts = 0;

  function readWith(known: ReadonlyMap<string, Passage>, document: Document, project: Project): Analysis {
    kept = new Map();
    places = [];
    const recall = (excerpt: Excerpt, read: () => Passage): Passage => {
      const key = keyOf(document.text, excerpt);
      const original = known.get(key);
      const passage = original ? placed(original, excerpt) : read();
      kept.set(key, original ?? passage);
      places.push(excerpt.span);
      return passage;
    };
    return analyse(document, project, { ...options, recall });
  }

  function read(document: Document, project: Project): Analysis {
    drafts = 0;
    return readWith(new Map(), document, project);
  }

  return {
    read,
    draft: (document, project) => (++drafts > maxDrafts ? read(document, project) : readWith(kept, document, project)),
    isInDocText: (offset) => places.some(({ start, end }) => start <= offset && offset <= end),
  };
}

/** The marks on a passage, and its text with the margin before it. */
function keyOf(text: string, { span, regions, faultsOnly }: Excerpt): string {
  const marks = regions.map((region) => ({ ...region, text: undefined, want: undefined }));
  return JSON.stringify([faultsOnly, marks]) + text.slice(lineStartAt(text, span.start), span.end);
}

function placed(original: Passage, { kind, span, name, content, docstring }: Excerpt): Passage {
  const distance = span.start - original.span.start;
  const { examples, faults } = original;
  return {
    ...original,
    ...{ kind, span, name, content, docstring },
    examples: distance === 0 ? examples : examples.map((example) => movedExample(example, distance)),
    faults: distance === 0 ? faults : faults.map((fault) => movedFault(fault, distance)),
  };
}
