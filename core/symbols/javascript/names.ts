import { builtinModules } from 'node:module';
import type { Program } from 'oxc-parser';
import { lazy } from '../../installation.js';
import type { Analysis, Example } from '../../model/index.js';
import type { Span } from '../../text/span.js';
import { findBindings, type Reference } from './bindings.js';
import { findModuleNames, treeOf, type ModuleNames } from './module-names.js';
import { entryAround, namesOffered } from './modules.js';
import { groupUses, isChecked, namesInListings, scopesOf, wordsOf, type UndefinedName } from '../scopes.js';
import { createSpeller } from '../spelling.js';

const globals = lazy<typeof import('globals')>('globals');
/** An example does not say where it is meant to run, so the names of every common place count. */
const environments = ['builtin', 'node', 'browser', 'worker', 'serviceworker', 'vitest', 'jest', 'mocha'] as const;
const otherGlobals = new Set(['_', 'assert', 'Deno', 'Bun', 'chrome', 'browser']);

export function isGlobalName(name: string): boolean {
  return otherGlobals.has(name) || environments.some((environment) => Object.hasOwn(globals()[environment], name));
}

export const isLanguageName = (name: string): boolean => Object.hasOwn(globals().builtin, name);

interface ParsedExample {
  readonly program: Program;
  readonly isObject: boolean;
}

interface Code {
  readonly defined: Iterable<string>;
  readonly free: readonly Reference[];
}

/** The names that JavaScript and TypeScript examples use as values and that nothing in their scope defines. */
export function undefinedJavaScriptNames(analysis: Analysis): UndefinedName[] {
  const scopes = scopesOf(analysis, 'javascript');
  if (scopes.length === 0) return [];
  const { setup } = analysis.project.settings.javascript;
  if (/\bassign\(\s*(?:globalThis|global)\b|\b(?:globalThis|global)\[/.test(setup)) return [];
  const given = [...namesOfSetup(setup)];
  const spell = createSpeller([...Object.keys(globals().builtin), 'console', 'require']);
  let module: ModuleNames | undefined;

  return scopes.flatMap((scope) => {
    const defined = new Set(given);
    const uses = groupUses(unboundUses(scope, defined));
    if (uses.size === 0) return [];
    if (analysis.host === 'javascript') module ??= findModuleNames(analysis);
    if (module?.open) return [];
    const listed = namesInListings(analysis, scope);
    const entry = entryAround(analysis);
    return [...uses]
      .filter(([name]) => entry === undefined || !namesOffered(entry).has(name))
      .filter(([name]) => !module?.has(name, scope[0]!.span.start) && !listed.has(name))
      .map(([name, spans]) => {
        const isMisplaced = defined.has(name);
        // `https` lacks an import, however much it looks like `http`.
        const isSpeltRight = isMisplaced || builtinModules.includes(name);
        const meant = isSpeltRight ? undefined : spell(name, () => [...defined, ...(module?.topLevel ?? [])]);
        return { name, uses: spans, isMisplaced, meant };
      });
  });
}

/** Goes through a scope in order, adding what each example defines to `defined`. */
function* unboundUses(scope: readonly Example[], defined: Set<string>): Generator<{ name: string; span: Span }> {
  const deferred: { name: string; span: Span }[] = [];
  for (const example of scope) {
    const code = read(example);
    for (const name of code.defined) defined.add(name);
    if (!isChecked(example) || expectsReferenceError(example)) continue;
    for (const { name, start, end, deferred: isDeferred } of code.free) {
      if (defined.has(name) || isGlobalName(name)) continue;
      // Node's REPL loads a built-in module when its name is first used.
      if (example.kind === 'prompt' && builtinModules.includes(name)) continue;
      const use = { name, span: example.source.spanOf(start, end) };
      if (isDeferred) deferred.push(use);
      else yield use;
    }
  }
  yield* deferred.filter(({ name }) => !defined.has(name));
}

function expectsReferenceError(example: Example): boolean {
  if (example.kind === 'prompt') return /\bReferenceError\b/.test(example.want.text);
  return /\/[/*].*(?:\bReferenceError\b|is not defined)/.test(example.source.text);
}

function namesOfSetup(setup: string): Iterable<string> {
  const program = setup === '' ? undefined : treeOf(setup, 'typescript');
  return program ? findBindings(program).scopes[0].names : wordsOf(setup);
}

function read(example: Example): Code {
  const parsed = parseExample(example);
  if (!parsed) return { defined: wordsOf(example.source.text), free: [] };
  const { scopes, free } = findBindings(parsed.program);
  const shift = parsed.isObject ? 1 : 0;
  return {
    defined: scopes[0].names,
    free: free.map((use) => ({ ...use, start: use.start - shift, end: use.end - shift })),
  };
}

/** At a prompt, braces are an object where they can be. It is then parsed after an added `(`. */
export function parseExample(example: Example): ParsedExample | undefined {
  const { kind, source, language, broken } = example;
  if (broken) return undefined;
  if (kind === 'block' && example.parsed) return { program: example.parsed.program, isObject: false };
  if (kind === 'prompt' && /^\s*\{/.test(source.text)) {
    const program = treeOf(`(${source.text.replace(/;\s*$/, '')}\n)`, language);
    if (program) return { program, isObject: true };
  }
  const program = treeOf(source.text, language);
  return program && { program, isObject: false };
}
