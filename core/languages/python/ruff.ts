import type { Diagnostic, Workspace } from '@astral-sh/ruff-wasm-nodejs';
import { createRequire } from 'node:module';
import { lazy, ownsProcess } from '../../installation.js';
import { LimitError } from '../../model/limits.js';
import { indexLines } from '../../text/lines.js';
import type { SyntaxProblem } from '../grammar.js';

type Ruff = typeof import('@astral-sh/ruff-wasm-nodejs');

const ruffPackage = '@astral-sh/ruff-wasm-nodejs';

/** The lint rules that stand for errors of CPython's compiler, such as `return` outside a function. */
const compilerRules = ['F404', 'F407', 'F622', 'F701', 'F702', 'F704', 'F706', 'F707', 'PLE0115', 'PLE0117'];

const v8 = lazy<typeof import('node:v8')>('node:v8');
const workspaces = new Map<readonly string[], Workspace>();

/** Every attempt costs several full collections of the heap, so one that failed is not repeated. */
let refusal: LimitError | undefined;

function requireRuff(): Ruff {
  if (!('WebAssembly' in globalThis))
    throw new LimitError("Python's parser needs WebAssembly, which this Node lacks. Start it without `--jitless`.");
  if (refusal) throw refusal;
  try {
    return createRequire(import.meta.url)(ruffPackage) as Ruff;
  } catch (error) {
    if (!(error instanceof RangeError) || !/memory/i.test(error.message)) throw error;
    throw (refusal = new LimitError(
      "Python's parser cannot load: WebAssembly reserves about 10 GB of address space, and this process may not. " +
        'Raise the limit (`ulimit -v`), or set NODE_OPTIONS=--disable-wasm-trap-handler, under which it reserves less.',
    ));
  }
}

/**
 * Keeps V8 from optimising Ruff's huge functions in the background, which takes seconds and 400 MB, and which a process
 * waits for at its end. Other WebAssembly gets dynamic tiering back, and under that the second flag has no effect.
 */
function loadRuff(): Ruff {
  if (!ownsProcess || process.versions.bun || process.versions.deno) return requireRuff();
  const { setFlagsFromString } = v8();
  setFlagsFromString('--no-wasm-dynamic-tiering');
  setFlagsFromString('--no-wasm-tier-up');
  try {
    return requireRuff();
  } finally {
    setFlagsFromString('--wasm-dynamic-tiering');
  }
}

/** Calls Ruff, and gives up on code that overflows its stack. Its memory is then suspect, so it is loaded anew. */
export function withRuff<T>(
  use: (workspace: Workspace) => T,
  select: readonly string[] = compilerRules,
): T | undefined {
  let workspace = workspaces.get(select);
  if (!workspace) {
    const ruff = loadRuff();
    const options = { 'target-version': 'py315', lint: { select } };
    workspace = new ruff.Workspace(options, ruff.PositionEncoding.Utf16);
    workspaces.set(select, workspace);
  }
  try {
    return use(workspace);
  } catch (error) {
    if (!(error instanceof Error) || (error.name !== 'RangeError' && error.name !== 'RuntimeError')) throw error;
    workspaces.clear();
    const load = createRequire(import.meta.url);
    delete load.cache[load.resolve(ruffPackage)];
    return undefined;
  }
}

function grammarProblem(ruff: Workspace, code: string): SyntaxProblem | undefined {
  try {
    ruff.comments(code);
    return undefined;
  } catch (error) {
    const match = error instanceof Error ? /^([^]*) at byte range (\d+)\.\.(\d+)$/.exec(error.message) : null;
    if (!match) throw error;
    const bytes = Buffer.from(code);
    const offset = (byte: string): number => bytes.toString('utf8', 0, Number(byte)).length;
    return { message: match[1]!, start: offset(match[2]!), end: offset(match[3]!) };
  }
}

function compilerProblem(ruff: Workspace, code: string): SyntaxProblem | undefined {
  const found = (ruff.check(code) as Diagnostic[]).find(
    ({ message }) => !/^`await`.* outside of a|outside of an asynchronous function/.test(message),
  );
  if (!found) return undefined;
  const lines = indexLines(code);
  const offset = ({ row, column }: Diagnostic['start_location']): number => lines.lineSpan(row).start + column - 1;
  return { message: found.message, start: offset(found.start_location), end: offset(found.end_location) };
}

/** The first error in `code` as a module of the newest Python, where a top-level `await` is allowed. */
export function ruffProblem(code: string): SyntaxProblem | undefined {
  // `check` finds all that `comments` does, but its first call takes over 100 ms. So `comments` goes first, unless it
  // may panic, as it does where it shortens commented code in the middle of a character.
  const mayPanic = code.includes('#') && /\P{ASCII}/u.test(code);
  return withRuff((ruff) => (mayPanic ? undefined : grammarProblem(ruff, code)) ?? compilerProblem(ruff, code));
}

/** The first error that the parser alone finds. `code` must be ASCII: see `ruffProblem`. */
export const parserProblem = (code: string): SyntaxProblem | undefined =>
  withRuff((ruff) => grammarProblem(ruff, code));

/** The character that `\N{name}` stands for. Ruff has the Unicode name table that JavaScript lacks. */
export function namedCharacter(name: string): string | undefined {
  const literal = `"\\N{${name}}"`;
  const tree = withRuff((ruff) => (grammarProblem(ruff, literal) ? undefined : ruff.parse(literal)));
  const value = /StringLiteral \{[^]*?value: "(.*)",\n/.exec(tree ?? '')?.[1];
  const escapes: Record<string, string> = { n: '\n', r: '\r', t: '\t', 0: '\0' };
  return value?.replace(/\\u\{(\w+)\}|\\(.)/, (_, hex?: string, letter: string = '') =>
    hex ? String.fromCodePoint(parseInt(hex, 16)) : (escapes[letter] ?? letter),
  );
}
