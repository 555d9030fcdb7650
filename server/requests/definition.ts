import { pathToFileURL } from 'node:url';
import type { DefinitionParams, Location } from 'vscode-languageserver';
import { contentStart, movedSpan, nameAt } from '../../core/index.js';
import { createBuffer } from '../buffer.js';
import { answerAt } from '../cursor.js';
import type { Session } from '../session.js';

export function definition(session: Session, params: DefinitionParams): Location[] | null {
  const referent = answerAt(session, params, ({ analysis, offset }) => nameAt(analysis, offset));
  if (!referent?.definitions.length) return null;
  return referent.definitions.map(({ path, text, span }) => {
    const open = [...session.documents.values()].find((document) => document.path === path);
    // An editor takes the byte-order mark off a file that it opens.
    const mark = open?.buffer.text === text ? 0 : contentStart(text);
    const buffer = createBuffer(text.slice(mark), 0, session.client.encoding);
    return { uri: open?.uri ?? pathToFileURL(path).href, range: buffer.rangeOf(movedSpan(span, -mark)) };
  });
}
