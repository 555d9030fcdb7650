import { languageOfLabel } from '../languages/labels.js';
import type { Directive, Language } from '../model/index.js';
import type { MappedText } from '../text/mapped-text.js';
import { dedent, type Line } from '../text/split.js';
import type { Marks, Region } from './excerpt.js';
import { pythonKind } from './listings.js';
import { flagsIn } from './skip-marks.js';

const codeBlocks = new Set(['code-block', 'code', 'sourcecode', 'code-cell', 'code-tab', 'invisible-code-block']);
const promptBlocks = new Set(['doctest', 'doctest-skip', 'doctest-requires', 'doctest-remote-data', 'literal-block']);
const testBlocks = new Set(['testcode', 'testsetup', 'testcleanup', 'testoutput']);
/** Their bodies are in some other notation. */
const opaque = new Set(['parsed-literal', 'raw', 'math', 'graphviz', 'mermaid', 'productionlist']);

/** Whether the body of a reST or MyST directive is verbatim text, and not more markup. */
export const isVerbatim = (name: string): boolean =>
  codeBlocks.has(name) || promptBlocks.has(name) || testBlocks.has(name) || opaque.has(name);

/** Splits the lines under a directive into its options, as fields or as a YAML block, and its body. */
export function splitOptions(lines: readonly Line[]): { options: Record<string, string>; body: readonly Line[] } {
  const yamlEnd = lines[0]?.text.trim() === '---' ? lines.findIndex((l, i) => i > 0 && l.text.trim() === '---') : -1;
  const field = yamlEnd > 0 ? /^\s*([\w-]+): *(.*)/ : /^\s*:([\w-]+):(?: +(.*))?$/;
  const entries: [string, string][] = [];
  let index = yamlEnd > 0 ? 1 : 0;
  for (let fieldIndent = 0; index < (yamlEnd > 0 ? yamlEnd : lines.length); index++) {
    const { text, indent } = lines[index]!;
    const match = field.exec(text);
    const last = entries.at(-1);
    if (match) {
      entries.push([match[1]!, match[2]?.trim() ?? '']);
      fieldIndent = indent;
    } else if (last && indent > fieldIndent && indent < text.length) last[1] += ` ${text.trim()}`;
    else if (yamlEnd < 0) break;
  }
  return { options: Object.fromEntries(entries), body: lines.slice(yamlEnd > 0 ? yamlEnd + 1 : index) };
}

const groupsOf = (directive: Directive | undefined): string[] =>
  (directive?.argument || 'default').split(',').map((group) => group.trim());

/** Gives a `testoutput` to the latest `testcode` of its group, unless that has one. */
function attachOutput(regions: Region[], output: Directive, want: MappedText): void {
  const groups = groupsOf(output);
  const index = regions.findLastIndex(
    ({ kind, directive }) =>
      kind === 'testcode' && groupsOf(directive).some((group) => [group, '*'].some((g) => groups.includes(g))),
  );
  const code = regions[index];
  if (!code?.directive || code.want) return;
  regions[index] = {
    ...code,
    want,
    flags: { ...code.flags, ...flagsIn(output.options.options ?? '') },
    directive: { ...code.directive, options: { ...output.options, ...code.directive.options } },
  };
}

export interface DirectiveBody {
  readonly directive: Directive;
  readonly source: MappedText;
  /** The lines of `source` that are its body. */
  readonly body: readonly Line[];
  readonly marks: Marks;
}

/** Adds what a verbatim directive holds to the `regions` of its document so far. */
export function addDirective(
  regions: Region[],
  { directive, source, body, marks }: DirectiveBody,
  fallback: Language,
): void {
  const { name, argument, options } = directive;
  if (opaque.has(name)) return;
  if (name === 'testoutput') return attachOutput(regions, directive, dedent(source, body));
  if (body.length === 0) return;
  const shared = { ...marks, directive, flags: { ...marks.flags, ...flagsIn(options.options ?? '') } };
  if (name === 'testcode' || name === 'testsetup' || name === 'testcleanup') {
    // doctestplus writes its set-up with prompts.
    const kind = dedent(source, body).text.startsWith('>>>') ? 'prose' : name;
    regions.push({ ...shared, kind, language: 'python', text: dedent(source, body) });
    return;
  }
  const label = codeBlocks.has(name) ? argument.split(/\s/)[0]! : '';
  const isLabelled = label !== '' && label !== 'default';
  const language = isLabelled ? languageOfLabel(label) : name.startsWith('doctest') ? 'python' : fallback;
  if (!language) return;
  const text = source.slice(body[0]!.start, body.at(-1)!.end);
  const isPlain = language === 'python' && !name.startsWith('doctest');
  const kind = isPlain ? pythonKind(text.text, isLabelled ? label : undefined) : isLabelled ? 'fence' : 'prose';
  if (kind === 'literal' && isLabelled) return;
  const skip = name === 'doctest-skip' ? { skip: 'it is under `doctest-skip`', skipsFirstOnly: false } : {};
  regions.push({ ...shared, ...skip, kind, language, text });
}
