// A page that no runner collects uses `>>>` more freely than `doctest` allows.
import type { Region } from '../../hosts/excerpt.js';
import { pythonParts } from '../../languages/python/parts.js';
import type { MappedText } from '../../text/mapped-text.js';
import type { Reading } from '../reading.js';
import { fillPlaceholders } from '../sketches/placeholders.js';
import { readsAsCommand } from '../sketches/prose.js';
import { readSketch } from '../sketches/sketch.js';

/** Whether code has a placeholder, and no other fault. */
const leavesOut = (source: MappedText): boolean =>
  fillPlaceholders(source, pythonParts).text !== source.text && readSketch(source, pythonParts).kind === 'sketch';

/** Why a Python prompt that does not parse is no fault, if it is for readers alone and they understand it. */
export function forReaders({ excerpt, project }: Reading, region: Region, source: MappedText): string | undefined {
  if (region.language !== 'python' || excerpt.docstring || region.directive?.name === 'doctest') return undefined;
  const shown = readsAsCommand(source.text)
    ? 'it is a shell command'
    : leavesOut(source)
      ? 'it is a sketch'
      : undefined;
  return shown && !project.python().collected ? shown : undefined;
}
