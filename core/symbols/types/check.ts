import type { Diagnostic } from 'typescript7/sync';
import { analyse } from '../../examples/analyse.js';
import { mayHoldExamples } from '../../hosts/index.js';
import { LimitError } from '../../model/limits.js';
import type { Analysis, Example } from '../../model/index.js';
import { sourcesVersion, sourceText } from '../../project/sources.js';
import { lastAtMost, type Span } from '../../text/span.js';
import type { Compilation } from '../compiler/compilation.js';
import { askCompiler, typescript } from '../compiler/process.js';
import { findMissing, isSpecifier } from '../javascript/missing.js';
import { findModuleNames } from '../javascript/module-names.js';
import { isGlobalName, parseExample, undefinedJavaScriptNames } from '../javascript/names.js';
import { isChecked, namesInListings, scopesOf, wordsOf } from '../scopes.js';
import { isAnnouncedByProse, isMeantToFail } from './deliberate.js';
import { generateModules, type ExampleModule, type Generated } from './generate.js';
import {
  isAboutAbsence,
  isAboutName,
  isAboutNull,
  isMissingName,
  isNoise,
  isSloppyLiteral,
  isUnresolvedModule,
  unusedExpectError,
  usedBeforeDeclared,
} from './noise.js';
import type { Piece } from './segments.js';
import { optionsOf } from './twoslash.js';
import { programApart, programFor, type Addition } from './workspace.js';

export interface TypeProblem {
  readonly example: Example;
  readonly span: Span;
  readonly code: number;
  /** The first line says what is wrong, and any others say why. */
  readonly text: string;
  /** Whether it is about a value's name, which `undefined-name` finds too. */
  readonly isUndefinedName: boolean;
}

export interface TypeCheck {
  readonly problems: readonly TypeProblem[];
  /** Why the compiler gave no answer, if it did not. */
  readonly open: readonly string[];
}

/** The latest answer, which `unknown-api` asks for too. */
let latest: { analysis: Analysis; version: number; check: TypeCheck } | undefined;

/** The type errors in the TypeScript examples of a file. The compiler is loaded only if there are such examples. */
export function checkTypes(analysis: Analysis): TypeCheck {
  if (latest?.analysis !== analysis || latest.version !== sourcesVersion()) {
    const generated = generateModules(analysis);
    const answer = askCompiler(() => (generated ? findProblems(analysis, generated) : []));
    const check = { problems: answer.value ?? [], open: 'failure' in answer ? [answer.failure] : [] };
    latest = { analysis, version: sourcesVersion(), check };
  }
  return latest.check;
}

function findProblems(analysis: Analysis, generated: Generated): TypeProblem[] {
  const addition = additionOf(analysis, generated);
  const names = nameJudge(analysis);
  const problemsIn = (program: Compilation, scopes: Generated['scopes']): TypeProblem[] => {
    const diagnosed = diagnose(program, scopes.flat());
    return scopes.flatMap((modules) => [...problemsOfScope(analysis, diagnosed, modules, names)]);
  };
  const examplesOf = (modules: readonly ExampleModule[]): Example[] =>
    modules.flatMap(({ pieces }) => pieces.map(({ example }) => example));

  const program = programFor(analysis, addition, (other) => additionOnDisk(other, analysis));
  let problems = problemsIn(program, generated.scopes);
  for (const modules of generated.scopes) {
    for (const example of new Set(examplesOf(modules))) {
      const options = example.language === 'typescript' && isChecked(example) ? optionsOf(example) : undefined;
      if (!options) continue;
      const apart = programApart(analysis, addition, options);
      const own = problemsIn(apart, [modules]).filter((problem) => problem.example === example);
      apart.dispose();
      problems = [...problems.filter((problem) => problem.example !== example), ...own];
    }
  }
  return problems;
}

function additionOf({ path, text }: Analysis, { files, resolutions, affectsOthers }: Generated): Addition {
  return { text, files, resolutions, shareable: !affectsOthers && sourceText(path) === text };
}

/** A guess at what a later check will ask for. If that file has other settings, the check replaces it. */
function additionOnDisk(path: string, { project }: Analysis): Addition | undefined {
  const text = sourceText(path);
  if (text === undefined || !mayHoldExamples(path, text)) return undefined;
  try {
    const analysis = analyse({ path, text }, project);
    const generated = generateModules(analysis);
    return generated && additionOf(analysis, generated);
  } catch (error) {
    if (error instanceof LimitError) return undefined;
    throw error;
  }
}

/** What the compiler says of some modules. */
interface Diagnosed {
  /** Without a `tsconfig.json`, `strict` is on so that inference works as libraries expect. Nobody asked for its checks. */
  readonly mindsNull: boolean;
  of(module: ExampleModule): readonly Diagnostic[];
}

function diagnose(compilation: Compilation, modules: readonly ExampleModule[]): Diagnosed {
  const { program } = compilation.project();
  const paths = modules.map(({ path }) => path).filter((path) => compilation.files().has(path));
  // A JavaScript example in the same scope may not parse as TypeScript.
  const faults = paths.length > 0 ? program.getSyntacticDiagnostics(paths) : [];
  const sound = paths.filter(
    (path) => !faults.some(({ fileName, code }) => fileName === path && !isSloppyLiteral(code)),
  );
  const { configFilePath, strictNullChecks } = compilation.options;
  const mindsNull = configFilePath !== undefined || strictNullChecks === true;
  const all = sound.length > 0 ? program.getSemanticDiagnostics(sound) : [];
  return { mindsNull, of: ({ path }) => all.filter(({ fileName }) => fileName === path) };
}

/** Knows of names that the compiler cannot see: those of the environment, and of code that could not be included. */
interface NameJudge {
  isFirstUseOfUndefinedValue(span: Span): boolean;
  mayDefineType(name: string, span: Span): boolean;
  /** Whether the specifier that starts at a file offset is one that the project does not offer. */
  isMissingModule(offset: number): boolean;
}

function nameJudge(analysis: Analysis): NameJudge {
  let firstUses: Set<number> | undefined;
  let modules: Set<number> | undefined;
  let mayDefine: NameJudge['mayDefineType'] | undefined;
  const typesElsewhere = (): NameJudge['mayDefineType'] => {
    const words = new Set(
      scopesOf(analysis, 'javascript').flatMap((scope) => [
        ...namesInListings(analysis, scope),
        ...scope.filter((example) => !parseExample(example)).flatMap(({ source }) => wordsOf(source.text)),
      ]),
    );
    const module = analysis.host === 'javascript' ? findModuleNames(analysis) : undefined;
    return (name, { start }) => words.has(name) || isGlobalName(name) || (module?.has(name, start) ?? false);
  };
  return {
    isFirstUseOfUndefinedValue: ({ start }) =>
      (firstUses ??= new Set(undefinedJavaScriptNames(analysis).map(({ uses }) => uses[0]!.start))).has(start),
    isMissingModule: (offset) =>
      (modules ??= new Set(findMissing(analysis, isSpecifier).missing.map(({ span }) => span.start))).has(offset),
    mayDefineType: (name, span) => (mayDefine ??= typesElsewhere())(name, span),
  };
}

function* problemsOfScope(
  analysis: Analysis,
  diagnosed: Diagnosed,
  modules: readonly ExampleModule[],
  names: NameJudge,
): Generator<TypeProblem> {
  // One fault gives one finding, though the compiler may say several things of a place, or one thing at each use.
  const said = new Set<string>();
  for (const { piece, span, name, code, text } of placedDiagnostics(diagnosed, modules, names)) {
    if (code !== unusedExpectError && isAnnouncedByProse(analysis, piece.example)) continue;
    const isUndefinedName = (isMissingName(code) || usedBeforeDeclared.includes(code)) && piece.freeValues.has(name);
    if (isUndefinedName) {
      if (!names.isFirstUseOfUndefinedValue(span)) continue;
    } else if (isMissingName(code)) {
      if (piece.isListing || isAssigned(name, modules) || names.mayDefineType(name, span)) continue;
    }
    const keys = [`from ${span.start}`, `to ${span.end}`, ...(isMissingName(code) || isAboutName(code) ? [text] : [])];
    if (!keys.some((key) => said.has(key))) yield { example: piece.example, span, code, text, isUndefinedName };
    for (const key of keys) said.add(key);
  }
}

interface Placed extends Omit<TypeProblem, 'isUndefinedName' | 'example'> {
  readonly piece: Piece;
  /** The code that it points at. */
  readonly name: string;
}

/** The diagnostics that fall in a checked example and are neither noise nor intended. */
function* placedDiagnostics(
  diagnosed: Diagnosed,
  modules: readonly ExampleModule[],
  names: NameJudge,
): Generator<Placed> {
  let hasUnknowns = false;
  for (const module of modules) {
    const diagnostics = diagnosed.of(module);
    hasUnknowns ||= diagnostics.some(({ code }) => isMissingName(code) || isUnresolvedModule(code));
    const starts = module.pieces.map(({ at }) => at);
    for (const diagnostic of diagnostics) {
      const { code, pos: start } = diagnostic;
      const piece = module.pieces[lastAtMost(starts, start)];
      if (piece?.example.language !== 'typescript' || !isChecked(piece.example)) continue;
      const from = piece.start + start - piece.at;
      const isOwnModule = isUnresolvedModule(code) && names.isMissingModule(piece.example.source.toFile(from + 1));
      if (isNoise(code) && !isOwnModule) continue;
      const text = typescript().flattenDiagnosticMessage(diagnostic, '\n');
      if (!diagnosed.mindsNull && isAboutNull(code, text)) continue;
      const isEcho = code === unusedExpectError || /\b(?:any|unknown)[>,'[]/.test(text);
      // What is not found has the type `any`, which hides an expected error and spoils what is inferred from it.
      if (hasUnknowns && isEcho) continue;
      if (
        from >= piece.end ||
        (code !== unusedExpectError &&
          isMeantToFail({ ...piece, text: piece.example.source.text }, from, { isAbsence: isAboutAbsence(code), text }))
      )
        continue;
      const { source } = piece.example;
      const to = Math.min(from + diagnostic.end - start, piece.end);
      hasUnknowns ||= isAboutAbsence(code);
      yield { piece, span: source.spanOf(from, to), name: source.text.slice(from, to), code, text };
    }
  }
}

/** Whether a name is a value that the code assigns without declaring it, or declares only in an inner block. */
function isAssigned(name: string, modules: readonly ExampleModule[]): boolean {
  return modules.some(({ pieces }) => pieces.some(({ definedValues }) => definedValues.has(name)));
}
