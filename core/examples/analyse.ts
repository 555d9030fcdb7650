import { looksLikeCode } from './prompts/doctest-style.js';
import { blameEscapes } from './escapes.js';
import type { Reading } from './reading.js';
import { readRegions } from './regions.js';
import { newAllowance, type Allowance } from './repair/allowance.js';
import type { Excerpt } from '../hosts/excerpt.js';
import { hostFor } from '../hosts/index.js';
import { LimitError, maxMarkers } from '../model/limits.js';
import type { Analysis, Document, Passage, Project } from '../model/index.js';

export interface AnalyseOptions {
  /** Whether the file was found by walking a folder, and not named by the user. */
  readonly walked?: boolean | undefined;
  /** Lets an editor give a passage that it has read before, in place of calling `read`. */
  readonly recall?: ((excerpt: Excerpt, read: () => Passage) => Passage) | undefined;
}

function readPassage(document: Document, project: Project, excerpt: Excerpt, allowance: Allowance): Passage {
  const reading: Reading = { document, project, excerpt, faults: [], allowance };
  const { regions, ...place } = excerpt;
  const examples = readRegions(reading, regions);
  const found = blameEscapes(reading, { examples, faults: reading.faults });
  return { ...place, ...found };
}

function hasMarkers(text: string, marker: RegExp): boolean {
  // No marker is shorter than three characters.
  if (text.length <= maxMarkers * 3) return marker.test(text);
  let count = 0;
  for (const each = new RegExp(marker, 'g'); count <= maxMarkers && each.test(text);) count++;
  if (count <= maxMarkers) return count > 0;
  throw new LimitError(
    `More than ${maxMarkers} prompts, fences and example tags are in one file. Split it, or list it in \`exclude\`.`,
  );
}

const hasSoundExample = ({ examples }: Passage): boolean =>
  examples.some(
    (example) => !example.broken && (example.kind === 'block' ? !example.unlabelled : looksLikeCode(example)),
  );

/**
 * Finds the examples of a document and their faults. It runs nothing. A file of an unknown kind has no examples.
 * @throws LimitError
 */
export function analyse(
  document: Document,
  project: Project,
  { walked, recall = (_excerpt, read) => read() }: AnalyseOptions = {},
): Analysis {
  const { path, text } = document;
  const host = hostFor(path);
  const { excerpts = [], whyNotRunnable } =
    host && hasMarkers(text, host.marker) ? host.extract(document, project) : {};
  const allowance = newAllowance();
  let passages = excerpts
    .map((excerpt) => recall(excerpt, () => readPassage(document, project, excerpt, allowance)))
    .filter(({ examples, faults }) => examples.length > 0 || faults.length > 0);
  // Mail quotes with `>>>` too.
  if (walked && /\.txt$/i.test(path)) passages = passages.filter(hasSoundExample);
  return {
    path,
    text,
    host: host?.kind ?? 'text',
    project,
    passages,
    whyNotRunnable: whyNotRunnable ?? (() => undefined),
  };
}
