import { isChangelog } from '../../files/kinds.js';
import type { Document, Project } from '../../model/index.js';
import { contentStart } from '../../text/lines.js';
import { docText } from '../../text/split.js';
import type { Extraction } from '../excerpt.js';
import { rstRegions } from './rst.js';

/** A reST or plain text file is one passage. */
export function extractText({ path, text }: Document, project: Project): Extraction {
  const span = { start: contentStart(text), end: text.length };
  const content = docText(text, span.start, span.end);
  const regions = rstRegions(content, project.settings.language ?? 'python').map((region) =>
    isChangelog(path) ? { ...region, showsError: true } : region,
  );
  return { excerpts: [{ kind: 'text', span, name: '', content, regions }] };
}
