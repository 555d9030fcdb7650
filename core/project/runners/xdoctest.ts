// xdoctest. `compare/xdoctest.ts` has its comparison.
import { dirname } from 'node:path';
import type { Example, Passage } from '../../model/index.js';
import { isPackage } from '../python/module-name.js';
import { collectsPage, conftestsOf, isIgnored, reachesModule } from './pytest.js';
import { optionsOf } from './reading.js';
import type { Conventions, Place, Runner, Sheet } from './runner.js';

interface State {
  skip?: string | undefined;
  flags: Record<string, boolean>;
  requirements: Set<string>;
}

const directiveComment = /#[ \t]*x?doc(?:test)?:[ \t]*(.*)/gi;
const option = /([+-]?)[ \t]*(\w+)(?:[ \t]*\(([^)]*)\))?:?[ \t]*(?:,[ \t]*|$)/gy;
const knownFlag =
  /^(?:SKIP|ELLIPSIS|IGNORE_(?:WANT|WHITESPACE|EXCEPTION_DETAIL)|NORMALIZE_(?:WHITESPACE|REPR)|DONT_ACCEPT_BLANKLINE|REPORT_\w+|ASYNC)$/;
const disablingComment = /^[ \t]*>>>[ \t]*#[ \t]*(DISABLE|UNSTABLE|FAILING|SCRIPT|SLOW_DOCTEST|pytest\.skip)/i;
const exampleHeading = /^[ \t]*(?:Examples?|Doctest) ?::?[ \t]*$/;
const ignoredHeading = /(?:DisableDoctest|DisableExample|SkipDoctest|Ignore|Script|Benchmark|Sympy):[ \t]*$/i;

function apply(state: State, code: string): void {
  for (const [, list] of code.matchAll(directiveComment)) {
    const options = [...list!.trim().matchAll(option)];
    if (options.length === 0) state.skip = `the directive \`${list!.trim()}\` is not supported`;
    for (const [, sign, word, argument = ''] of options) {
      const name = word!.toUpperCase();
      if (name === 'REQUIRES') {
        for (const each of argument.replace(/\s/g, '').split(',').filter(Boolean)) {
          state.requirements[sign === '-' ? 'delete' : 'add'](each);
        }
      } else if (knownFlag.test(name)) state.flags[name] = sign !== '-';
      else state.skip = `the directive \`${word}\` is not supported`;
    }
  }
}

/**
 * Reads xdoctest's directives, which hold from a line of their own to the end of the docstring, and its headings.
 * Where its two styles of reading a docstring differ, an example runs only if both would run it.
 * @param isGoogle whether the project asks for the style that reads nothing but sections
 */
function marksIn({ content, docstring }: Passage, examples: readonly Example[], isGoogle: boolean): Conventions[] {
  const hasHeadings =
    docstring !== undefined && (isGoogle || content.text.split('\n').some((line) => exampleHeading.test(line)));
  const lasting: State = { flags: {}, requirements: new Set() };
  let sectionIndent: number | undefined;
  let ignoredBy: string | undefined;
  let opensBlock = true;
  let position = 0;

  const readLine = (line: string): void => {
    const indent = line.search(/\S/);
    if (indent < 0) return;
    if (/^\s*>>>/.test(line)) {
      const word = opensBlock ? disablingComment.exec(line)?.[1] : undefined;
      if (word) lasting.skip = `xdoctest leaves out an example that starts with \`# ${word}\``;
      if (/^\s*>>>\s*#/.test(line)) apply(lasting, line);
      opensBlock = false;
    } else if (!/^\s*\.\.\./.test(line)) {
      if (sectionIndent !== undefined && indent <= sectionIndent) sectionIndent = undefined;
      if (exampleHeading.test(line)) [sectionIndent, opensBlock] = [indent, true];
      ignoredBy = ignoredHeading.exec(line)?.[0].trim();
    }
  };

  return examples.map((example) => {
    if (example.kind === 'block') return {};
    content.text.slice(position, content.fromFile(example.span.start)).split('\n').forEach(readLine);
    position = content.fromFile(example.span.end);
    opensBlock = false;
    const own: State = { skip: lasting.skip, flags: { ...lasting.flags }, requirements: new Set(lasting.requirements) };
    apply(own, example.source.text);
    const place = ignoredBy
      ? `xdoctest leaves out what stands under \`${ignoredBy}\``
      : hasHeadings && sectionIndent === undefined
        ? 'it stands outside the `Example:` sections of its docstring'
        : undefined;
    return {
      skip: own.skip ?? place,
      flags: own.flags,
      conditions: [...own.requirements].map((text) => ({ kind: 'xdoctest', text })),
    };
  });
}

function marks({ place, examples }: Sheet): Conventions[] {
  if (place.isModule && isIgnored(place)) return examples.map(() => ({ skip: 'pytest is set to ignore this file' }));
  const byPassage = new Map<Passage, Example[]>();
  for (const { example, passage } of examples)
    (byPassage.get(passage) ?? byPassage.set(passage, []).get(passage)!).push(example);
  const isGoogle = /xdoc.*-style[ ="',]+google/.test(optionsOf(place));
  return [...byPassage].flatMap(([passage, own]) => marksIn(passage, own, isGoogle));
}

function defaultFlags(place: Place): string[] {
  const flags = new Set(['ELLIPSIS', 'NORMALIZE_WHITESPACE', 'NORMALIZE_REPR']);
  const options = /--xdoc(?:test)?-options[= ]["']?([-+\w,]+)/.exec(optionsOf(place))?.[1];
  for (const each of options?.toUpperCase().split(',') ?? []) {
    if (each.startsWith('-')) flags.delete(each.slice(1));
    else flags.add(each.replace('+', ''));
  }
  return [...flags];
}

export const xdoctest: Runner = {
  name: 'xdoctest',
  flags: ['IGNORE_WANT', 'IGNORE_WHITESPACE', 'NORMALIZE_REPR', 'REQUIRES', 'ASYNC'],
  sign: /--xdoc|xdoctest_namespace|-m xdoctest\b/,
  // A bare mention, as among dependencies.
  weakSign: /(?<!no:)\bxdoctest\b/,
  collectsPrompts(place) {
    if (!place.isModule) return collectsPage(place, /--xdoc(?:test)?-glob/);
    // Its own command takes the name of a package.
    return isPackage(dirname(place.path)) || reachesModule(place, /--xdoc/);
  },
  defaultFlags,
  suppliesNames: (place) =>
    optionsOf(place).includes('global-exec') ||
    conftestsOf(place).some(({ text }) => /doctest_namespace|pytest_plugins|import \*|\.globs\b/.test(text)),
  marks,
};
