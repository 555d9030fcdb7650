import type { CodeLens, CodeLensParams } from 'vscode-languageserver';
import { isRunnable, type Result } from '../../core/index.js';
import { revisionOf } from '../document.js';
import { documentIn } from '../params.js';
import { commands } from '../protocol.js';
import type { Session } from '../session.js';
import { describeVerdicts } from '../verdicts.js';

export function codeLens(session: Session, params: CodeLensParams): CodeLens[] {
  const document = documentIn(session, params);
  if (!document) return [];
  const { analysis, results } = revisionOf(session, document);
  if (!analysis) return [];
  const runs = [...session.runs].filter((run) => run.document === document);
  const byPassage = analysis.passages.map((): Result[] => []);
  for (const result of results) byPassage[result.passage]!.push(result);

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
    const isStale = own.some(({ verdict, update }) => verdict === 'failed' && update);
    return [
      lens('Run', commands.run),
      ...(own.length > 0 ? [lens(describeVerdicts(own), commands.run)] : []),
      ...(isStale ? [lens('Update', commands.update)] : []),
    ];
  });
}
