import type { Region } from '../hosts/excerpt.js';
import { syntaxOf } from '../languages/syntax.js';
import type { CodeBlock } from '../model/index.js';
import { dedent } from '../text/split.js';
import { readDirectives } from './directives.js';
import { skipMark } from './exemptions.js';
import type { Reading } from './reading.js';

/** Reads Python without prompts as a module. A block without a label that does not parse is no example. */
export function readPythonBlock(reading: Reading, region: Region): CodeBlock[] {
  const source = dedent(region.text);
  const unlabelled = region.kind === 'literal';
  const parses = source.text !== '' && !syntaxOf('python').check(source.text);
  if (source.text === '' || (unlabelled && !parses)) return [];
  const flags = { ...region.flags, ...readDirectives(source, 'python', reading.project).flags };
  const mark = skipMark(region, flags, true);
  const skip = mark ?? (parses ? region.noRun : 'it is not understood');
  return [
    {
      kind: 'block',
      language: 'python',
      span: source.spanOf(),
      source,
      flags,
      unlabelled,
      info: region.info,
      directive: region.directive,
      readable: parses && mark === undefined ? { source, language: 'python' } : undefined,
      claims: () => [],
      skip,
      noRun: parses && skip !== mark,
      notUnderstood: !parses && mark === undefined,
      broken: false,
    },
  ];
}
