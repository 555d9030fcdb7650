import type { Diagnostic, Program } from 'typescript';
import { analyse } from '../../examples/analyse.js';
import { mayHoldExamples } from '../../hosts/index.js';
import { LimitError } from '../../model/limits.js';
import type { Analysis, Example } from '../../model/index.js';
import { contentStart } from '../../text/lines.js';
import { lastAtMost, type Span } from '../../text/span.js';
import { findModuleNames } from '../javascript/module-names.js';
import { isGlobalName, parseExample, undefinedJavaScriptNames } from '../javascript/names.js';
import { isChecked, namesInListings, scopesOf, wordsOf } from '../scopes.js';
import { compilerPath, typescript } from './compiler.js';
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
import { programFor, type Overlay } from './workspace.js';

export interface TypeProblem {
  readonly example: Example;
  readonly span: Span;
  readonly code: number;
  /** The first line says what is wrong, and any others say why. */
  readonly text: string;
  /** Whether it is about a value's name, which `undefined-name` finds too. */
  readonly isUndefinedName: boolean;
}

/** The type errors in the TypeScript examples of a file. The compiler is loaded only if there are such examples. */
export function findTypeProblems(analysis: Analysis): TypeProblem[] {
  let generated = generateModules(analysis);
  if (!generated) return [];
  const path = compilerPath(analysis.path);
  const compile = (modules: Generated): Program =>
    programFor(path, overlayOf(analysis, modules), (other) => overlayOnDisk(other, analysis));
  let program = compile(generated);
  if (generated.reexports) {
    generated = generateModules(analysis, exportsOf(program, path)) ?? generated;
    program = compile(generated);
  }
  const names = nameJudge(analysis);
  return generated.scopes.flatMap((modules) => [...problemsOfScope(analysis, program, modules, names)]);
}

export const checkTypes = (analysis: Analysis): { problems: TypeProblem[]; open: string[] } => ({
  problems: findTypeProblems(analysis),
  open: [],
});

function overlayOf({ path, text }: Analysis, { files, affectsOthers }: Generated): Overlay {
  return { files, shareable: !affectsOthers && typescript().sys.readFile(path) === text.slice(contentStart(text)) };
}

/** A guess at what a later check will ask for. If that file has other settings, the check replaces it. */
function overlayOnDisk(path: string, { project }: Analysis): Overlay | undefined {
  const text = typescript().sys.readFile(path);
  if (text === undefined || !mayHoldExamples(path, text)) return undefined;
  try {
    const generated = generateModules(analyse({ path, text }, project));
    return generated && { files: generated.files, shareable: !generated.affectsOthers };
  } catch (error) {
    if (error instanceof LimitError) return undefined;
    throw error;
  }
}

function exportsOf(program: Program, path: string): string[] {
  const checker = program.getTypeChecker();
  const file = program.getSourceFile(path);
  const module = file && checker.getSymbolAtLocation(file);
  return module ? checker.getExportsOfModule(module).map(({ name }) => name) : [];
}

/** Knows of names that the compiler cannot see: those of the environment, and of code that could not be included. */
interface NameJudge {
  isFirstUseOfUndefinedValue(span: Span): boolean;
  mayDefineType(name: string, span: Span): boolean;
}

function nameJudge(analysis: Analysis): NameJudge {
  let firstUses: Set<number> | undefined;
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
    mayDefineType: (name, span) => (mayDefine ??= typesElsewhere())(name, span),
  };
}

function* problemsOfScope(
  analysis: Analysis,
  program: Program,
  modules: readonly ExampleModule[],
  names: NameJudge,
): Generator<TypeProblem> {
  // One fault gives one finding, though the compiler may say several things of a place, or one thing at each use.
  const said = new Set<string>();
  for (const { piece, span, name, code, text } of placedDiagnostics(program, modules)) {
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
function* placedDiagnostics(program: Program, modules: readonly ExampleModule[]): Generator<Placed> {
  // Without a `tsconfig.json`, `strict` is on so that inference works as libraries expect. Nobody asked for its checks.
  const mindsNull = program.getCompilerOptions().configFilePath !== undefined;
  let hasUnknowns = false;
  for (const module of modules) {
    const diagnostics = diagnosticsOf(program, module);
    hasUnknowns ||= diagnostics.some(({ code }) => isMissingName(code) || isUnresolvedModule(code));
    const starts = module.pieces.map(({ at }) => at);
    for (const { code, start = 0, length = 0, messageText } of diagnostics) {
      const piece = module.pieces[lastAtMost(starts, start)];
      if (isNoise(code) || piece?.example.language !== 'typescript' || !isChecked(piece.example)) continue;
      const text = typescript().flattenDiagnosticMessageText(messageText, '\n');
      if (!mindsNull && isAboutNull(code, text)) continue;
      const isEcho = code === unusedExpectError || /\b(?:any|unknown)[>,'[]/.test(text);
      // What is not found has the type `any`, which hides an expected error and spoils what is inferred from it.
      if (hasUnknowns && isEcho) continue;
      const from = piece.start + start - piece.at;
      if (
        from >= piece.end ||
        (code !== unusedExpectError &&
          isMeantToFail({ ...piece, text: piece.example.source.text }, from, { isAbsence: isAboutAbsence(code), text }))
      )
        continue;
      const { source } = piece.example;
      const to = Math.min(from + length, piece.end);
      hasUnknowns ||= isAboutAbsence(code);
      yield { piece, span: source.spanOf(from, to), name: source.text.slice(from, to), code, text };
    }
  }
}

function diagnosticsOf(program: Program, { path }: ExampleModule): readonly Diagnostic[] {
  const file = program.getSourceFile(path);
  // A JavaScript example in the same scope may not parse as TypeScript.
  if (!file || program.getSyntacticDiagnostics(file).some(({ code }) => !isSloppyLiteral(code))) return [];
  return program.getSemanticDiagnostics(file);
}

/** Whether a name is a value that the code assigns without declaring it, or declares only in an inner block. */
function isAssigned(name: string, modules: readonly ExampleModule[]): boolean {
  return modules.some(({ pieces }) => pieces.some(({ definedValues }) => definedValues.has(name)));
}
