import { hostOf } from '../files/kinds.js';
import type { Document, HostKind, Project } from '../model/index.js';
import type { Extraction } from './excerpt.js';
import { extractJavaScript } from './javascript/index.js';
import { extractMarkdown } from './markdown/index.js';
import { extractPython, pythonMarker } from './python/index.js';
import { extractText } from './text/index.js';

interface Host {
  readonly kind: HostKind;
  /** Found in every file that has an example. It is tried on raw bytes too, so it names only ASCII. */
  readonly marker: RegExp;
  /** `marker` as plain texts, if it can be written so. They are found in bytes without making a string of those. */
  readonly needles?: readonly string[];
  extract(document: Document, project: Project): Extraction;
}

const hosts: readonly Host[] = [
  {
    kind: 'javascript',
    marker: />>>|@example|```|~~~|Examples?(?::|\**[ \t]*[\r\n])|(?:\/\/[^\w\s]?|[\r\n][ \t]*\/?\*+)[ \t]*>/,
    extract: extractJavaScript,
  },
  {
    kind: 'python',
    marker: pythonMarker,
    needles: ['>>>', '::', '```', '~~~py', 'code-block:'],
    extract: extractPython,
  },
  { kind: 'markdown', marker: />>>|```|~~~|:::|code-block:/, extract: extractMarkdown },
  {
    kind: 'text',
    marker: />>>|code-block:|(?:code|code-cell|code-tab|testsetup)::|::[ \t]*[\r\n]/,
    extract: extractText,
  },
];

export function hostFor(path: string): Host | undefined {
  const kind = hostOf(path);
  return hosts.find((host) => host.kind === kind);
}

/** A quick test that is false only if the file has no example, so that it need not be decoded or parsed. */
export function mayHoldExamples(path: string, content: string | Buffer): boolean {
  const host = hostFor(path);
  if (!host) return false;
  if (typeof content === 'string') return host.marker.test(content);
  // UTF-16 and UTF-32 put zero bytes between the characters of a marker.
  if (content.includes(0)) return true;
  return host.needles?.some((needle) => content.includes(needle)) ?? host.marker.test(content.toString('latin1'));
}
