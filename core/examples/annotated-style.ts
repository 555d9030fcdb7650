import type { Region } from '../hosts/excerpt.js';
import { excessiveDepth } from '../languages/javascript/depth.js';
import { parseJavaScript, problemOf } from '../languages/javascript/parse.js';
import type { Claim, CodeBlock, Language, Parsed } from '../model/index.js';
import type { MappedText } from '../text/mapped-text.js';
import { dedent } from '../text/split.js';
import { findClaims, mentionsClaim } from './claims/claims.js';
import { closeInnerComments } from './comment-ends.js';
import { readDirectives } from './directives.js';
import { skipMark } from './exemptions.js';
import type { Reading } from './reading.js';
import { blankOut, fragmentProblem, lineAround, maxRepairs } from './sketches/fragments.js';
import { faultyReason, syntaxFault } from './prompts/prompt.js';
import { isForeignAt } from './sketches/prose.js';

const declaration =
  /^\s*(?:export\s+)?(?:(?:const|let|var)\s+(?:[\w$]+\s*[=:]|[[{])|(?:async\s+)?function[\s*]+[\w$]+\s*\(|class\s+[\w$]+\s*(?:\{|extends\s)|import\s+(?:[{*'"]|[\w$]+(?:,|\s+from\s)))/m;

interface Program {
  readonly source: MappedText;
  readonly language: Language;
  readonly parsed: Parsed;
}

/** The block as a whole program, if it is one once the lines of prose and shell in it are blanked out. */
function asProgram(written: MappedText, language: Language): Program | undefined {
  let code = written.text;
  for (let repairs = 0; repairs < maxRepairs && !excessiveDepth(code); repairs++) {
    const parsed = parseJavaScript(code, language);
    const problem = problemOf(parsed);
    if (!problem) return { source: written.withText(code), language, parsed };
    const line = lineAround(code, problem.start);
    if (!isForeignAt(written.text, line)) {
      // Fences labelled `js` often hold types.
      return language === 'javascript' ? asProgram(written, 'typescript') : undefined;
    }
    code = blankOut(code, line);
  }
  return undefined;
}

/** Code without what its author wrote only to get it into a doc comment, at the same length. */
function asShown({ excerpt }: Reading, code: string): string {
  if (excerpt.kind !== 'block-comment') return code;
  // TSDoc's escapes, and an inner comment that cannot be closed.
  const unescaped = code
    .replace(/(?<=^|[\s(\w])\\([@{}<>])/g, ' $1')
    .replace(/&#64;|\{@literal @\}/g, (at) => '@'.padStart(at.length));
  const unclosed = /(?:^|\s)\/\*(?![^]*\*\/)/.exec(unescaped);
  return unclosed ? blankOut(unescaped, { start: unclosed.index, end: code.length }) : unescaped;
}

/** Reads an `@example` body or a fence as annotated code. Returns nothing if it is not meant as code. */
export function readAnnotatedStyle(reading: Reading, region: Region): CodeBlock[] {
  const parses = (code: string): boolean => !excessiveDepth(code) && !problemOf(parseJavaScript(code, region.language));
  const source = closeInnerComments(reading, dedent(region.text), parses);
  const program = asProgram(source, region.language);
  if ((program?.source ?? source).text.trim() === '') return [];

  const directives = readDirectives(source, region.language, reading.project);
  const flags = { ...region.flags, ...directives.flags };
  const mark = skipMark(region, flags, true);
  const shared = {
    kind: 'block',
    span: source.spanOf(),
    flags,
    info: region.info,
    directive: region.directive,
  } as const;
  if (!program && region.kind === 'example' && !mentionsClaim(source.text) && !declaration.test(source.text)) return [];
  for (const fault of directives.faults) reading.faults.push(fault);
  if (program) {
    let claims: Claim[] | undefined;
    const skip = mark ?? region.noRun;
    return [
      {
        ...shared,
        language: program.language,
        source: program.source,
        parsed: program.parsed,
        readable: mark === undefined ? program : undefined,
        claims: () => (claims ??= findClaims(program.source, program.parsed)),
        skip,
        noRun: skip !== mark,
        broken: false,
      },
    ];
  }

  const isExpected =
    region.announcesError ||
    /(?:\/\/|\/\*).*\b(?:Syntax ?Error|[Ss]yntax error|Unexpected token|[Pp]ars(?:e|ing) error)\b|^\/\/ *@(?:errors:|noErrors)/m.test(
      source.text,
    );
  const problem =
    mark !== undefined || isExpected ? undefined : fragmentProblem(asShown(reading, source.text), region.language);
  if (problem) reading.faults.push(syntaxFault(source, problem));
  const skip = mark ?? (problem ? faultyReason : isExpected ? 'it shows a syntax error' : 'it is a fragment');
  return [{ ...shared, language: region.language, source, claims: () => [], skip, broken: problem !== undefined }];
}
