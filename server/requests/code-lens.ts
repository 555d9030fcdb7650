import type { CodeLens, CodeLensParams } from 'vscode-languageserver';
import { isRunnable } from '../../core/index.js';
import { draftOf } from '../document.js';
import { documentIn } from '../params.js';
import { commands } from '../protocol.js';
import { resultsOf } from '../results.js';
import type { KeptResult, Session } from '../session.js';
import { keyOf } from '../uris.js';
import { describeVerdicts, outdatedMark } from '../verdicts.js';

export function codeLens(session: Session, params: CodeLensParams): CodeLens[] {
  const document = documentIn(session, params);
  if (!document) return [];
  const revision = draftOf(session, document);
  const { analysis } = revision;
  if (!analysis) return [];
  const runs = [...session.runs].filter((run) => keyOf(run.document.uri) === keyOf(document.uri));
  const byPassage = analysis.passages.map((): KeptResult[] => []);
  for (const result of resultsOf(session, document, revision)) byPassage[result.passage]!.push(result);

  return analysis.passages.flatMap(({ examples }, index) => {
    if (!isRunnable(analysis, index)) return [];
    const { start } = examples[0]!.span;
    const range = document.buffer.rangeOf({ start, end: start });
    const lens = (title: string, command: string): CodeLens => ({
      range,
      command: { title, command, arguments: [document.uri, range.start.line] },
    });
    if (runs.some(({ passage = index }) => passage === index)) return [lens('Running… (cancel)', commands.cancel)];
    const own = byPassage[index]!;
    const mark = own.some(({ isOutdated }) => isOutdated) ? outdatedMark : '';
    return [
      lens('Run', commands.run),
      ...(own.length > 0 ? [lens(describeVerdicts(own) + mark, commands.run)] : []),
      ...(own.some(({ isStale }) => isStale) ? [lens('Update', commands.update)] : []),
    ];
  });
}
