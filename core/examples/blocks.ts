import type { Region } from '../hosts/excerpt.js';
import type { PartGrammar } from '../languages/grammar.js';
import { excessiveDepth } from '../languages/javascript/depth.js';
import { parseJavaScript, problemOf } from '../languages/javascript/parse.js';
import { javascriptParts } from '../languages/javascript/parts.js';
import { misplacedStatements, pythonParts } from '../languages/python/parts.js';
import type { Claim, CodeBlock, Language, Readable } from '../model/index.js';
import type { MappedText } from '../text/mapped-text.js';
import type { Span } from '../text/span.js';
import { dedent, lineAround } from '../text/split.js';
import { findClaims, mentionsClaim, withoutUncommentedValues } from './claims/claims.js';
import { findPythonClaims } from './claims/python.js';
import { closeInnerComments } from './comment-ends.js';
import { readDirectives } from './directives.js';
import { illustration, isConditional, skipMark } from './exemptions.js';
import { faultyReason, syntaxFault } from './prompts/prompt.js';
import type { Reading } from './reading.js';
import { typoFault } from './repair/fault.js';
import { showsChange, withoutEscapes } from './sketches/conventions.js';
import { isForeignLine } from './sketches/prose.js';
import { maxForeignLines, readSketch } from './sketches/sketch.js';

const declaration =
  /^\s*(?:export\s+)?(?:(?:const|let|var)\s+(?:[\w$]+\s*[=:]|[[{])|(?:async\s+)?function[\s*]+[\w$]+\s*\(|class\s+[\w$]+\s*(?:\{|extends\s)|import\s+(?:[{*'"]|[\w$]+(?:,|\s+from\s)))/m;
/** A comment that names the error, or Twoslash's list of the errors to expect. */
const expectsError =
  /(?:\/\/|\/\*|#).*(?:Syntax ?Error|[Ss]yntax error|IndentationError|@ts-expect-error)|^\/\/ *@(?:errors:|noErrors)/m;
const pythonClaim = /^[ \t]*#> |# ?=> |^assert /m;

/** The block as a whole program, if it is one once the lines of prose and shell in its JavaScript are blanked out. */
function asProgram(written: MappedText, language: Language): Readable | undefined {
  if (language === 'python') return pythonParts.problem(written.text) ? undefined : { source: written, language };
  let code = written.text;
  for (let blanked = 0; blanked < maxForeignLines && !excessiveDepth(code); blanked++) {
    const parsed = parseJavaScript(code, language);
    const problem = problemOf(parsed);
    if (!problem) return { source: written.withText(code), language, parsed };
    const { start, end } = lineAround(code, problem.start);
    if (!isForeignLine(code.slice(start, end))) {
      // Fences labelled `js` often hold types.
      const mayBeTyped = language === 'javascript' && (code !== written.text || !javascriptParts.problem(code));
      return mayBeTyped ? asProgram(written, 'typescript') : undefined;
    }
    code = code.slice(0, start) + ' '.repeat(end - start) + code.slice(end);
  }
  return undefined;
}

/** The first line that opens a fence, unless it is part of a string or a comment. */
function openingFenceIn({ text }: MappedText, grammar: PartGrammar): Span | undefined {
  const line = /^(?:`{3,}|~{3,}) ?[a-z][^`\n]*$/m.exec(text);
  if (!line || grammar.lexemes(text).some(({ start, end }) => start < line.index && line.index < end)) return undefined;
  return { start: line.index, end: line.index + line[0].length };
}

/** Shared, because a closure would keep all that was used to read its block. */
const noClaims = (): Claim[] => [];

type Verdict = Pick<CodeBlock, 'skip' | 'broken' | 'isSketch' | 'readable' | 'notUnderstood'>;

/** Decides whether a block that is no whole program is a sketch, has a typo, or is beyond us, and adds its fault. */
function judge(reading: Reading, region: Region, source: MappedText): Verdict {
  const { language } = region;
  const isPython = language === 'python';
  const tooDeep = isPython ? undefined : excessiveDepth(source.text);
  if (tooDeep) {
    reading.faults.push(syntaxFault(source, tooDeep));
    return { skip: faultyReason, broken: true };
  }
  const grammar = isPython ? pythonParts : javascriptParts;
  const shown = reading.excerpt.kind === 'block-comment' ? withoutEscapes(source) : source;
  const sketch = readSketch(shown, grammar, reading.allowance);
  if (sketch.kind === 'sketch') {
    return { skip: 'it is a fragment', broken: false, isSketch: true, readable: asProgram(sketch.program, language) };
  }
  const isExpected = region.showsError || expectsError.test(source.text) || isConditional(region);
  const excuse = isExpected ? 'it shows a syntax error' : illustration(reading, region, source.text);
  if (excuse) return { skip: excuse, broken: false };
  // Marks that do not add up to a change may have been laid out by a formatter.
  if (sketch.kind === 'typo' && showsChange(source.text) && asProgram(source, language))
    return { skip: 'it shows a change', broken: false };
  const holdsClaim = isPython ? pythonClaim.test(source.text) : mentionsClaim(source.text);
  const fence = sketch.kind === 'typo' || holdsClaim ? openingFenceIn(source, grammar) : undefined;
  if (fence) {
    reading.faults.push({ kind: 'open-fence', span: source.spanOf(fence.start, fence.end) });
    return { skip: faultyReason, broken: true };
  }
  if (sketch.kind === 'typo') {
    reading.faults.push(typoFault(reading, source, sketch.steps, language));
    return { skip: faultyReason, broken: true };
  }
  const { message, span } = sketch;
  if (holdsClaim || reading.project.settings.strict)
    reading.faults.push({ kind: holdsClaim ? 'unreadable-claim' : 'not-understood', span, subject: message });
  return { skip: `it was not understood: ${message}`, broken: holdsClaim, notUnderstood: true };
}

/** Reads code without prompts. Returns nothing if it has no label and is not meant as code. */
export function readBlock(reading: Reading, region: Region): CodeBlock[] {
  const { kind, language, info, directive } = region;
  const parses = (code: string): boolean => !excessiveDepth(code) && !problemOf(parseJavaScript(code, language));
  const source = closeInnerComments(reading, dedent(region.text), parses);
  const code = language === 'python' ? source : source.withText(withoutUncommentedValues(source.text));
  const program = showsChange(source.text) ? undefined : asProgram(code, language);
  if ((program?.source ?? source).text.trim() === '') return [];
  if (
    !program &&
    (kind === 'literal' || (kind === 'example' && !mentionsClaim(source.text) && !declaration.test(source.text)))
  )
    return [];

  const directives = readDirectives(source, language, reading.project);
  // In Python without prompts, a directive is most often part of a docstring that the block shows.
  const isOwn = language !== 'python' || !source.text.includes('>>>');
  const flags = isOwn ? { ...region.flags, ...directives.flags } : { ...region.flags };
  if (language !== 'python') for (const fault of directives.faults) reading.faults.push(fault);
  const mark = skipMark(region, flags, true);
  const shared = {
    kind: 'block',
    span: source.spanOf(),
    flags,
    info,
    directive,
    unlabelled: kind === 'literal',
  } as const;
  if (!program) {
    const verdict = mark === undefined ? judge(reading, region, code) : { skip: mark, broken: false };
    return [{ ...shared, language, source, claims: noClaims, ...verdict }];
  }

  let claims: Claim[] | undefined;
  const { parsed } = program;
  const isSketch = !parsed && misplacedStatements(source.text).returns !== undefined;
  const skip = mark ?? (isSketch ? 'it is a fragment' : region.noRun);
  return [
    {
      ...shared,
      ...program,
      isSketch,
      readable: mark === undefined ? program : undefined,
      claims: () => (claims ??= parsed ? findClaims(program.source, parsed, source) : findPythonClaims(source)),
      skip,
      noRun: skip !== mark && !isSketch,
      broken: false,
    },
  ];
}
