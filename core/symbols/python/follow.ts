// Follows the examples of one scope from first to last, and tells what each name in them stands for.
import { wordsIn } from '../../languages/python/tree-bindings.js';
import { definedName, outline, treeOf, type Line } from '../../languages/python/tree-outline.js';
import type { Node } from '../../languages/python/tree.js';
import { maxNesting } from '../../model/limits.js';
import { once } from '../../once.js';
import { relativeBase, type Module } from '../../project/python/modules.js';
import { isDefinition, isImport } from '../../project/python/suite.js';
import type { Span } from '../../text/span.js';
import type { Context } from './context.js';
import { valueOf } from './evaluate.js';
import { findByStar } from './exports.js';
import { bindParameters, visit, visitHeader, type Walk } from './expressions.js';
import type { Code, Role, Slot, Use } from './uses.js';

export interface Followed {
  readonly uses: readonly Use[];
  /** The names that are bound at the end. */
  readonly names: ReadonlyMap<string, Slot>;
  /** The names that were ever bound, at any depth. */
  readonly everBound: ReadonlySet<string>;
  readonly assignedAttributes: ReadonlySet<string>;
  /** The modules that were star-imported. Undefined stands for one that is not the project's. */
  readonly stars: readonly (Module | undefined)[];
}

/** The errors that a missing module, name, attribute or keyword raises, and those that include them. */
export const absenceError = /\b(?:(?:Import|ModuleNotFound|Attribute|Type|Name)Error|(?:Base)?Exception)\b/;
const catchesAbsence = ({ code }: Line): boolean => /^except\s*:$/.test(code) || absenceError.test(code);
const freeWord = /(?<![\p{ID_Continue}.'"])[\p{ID_Start}_]\p{ID_Continue}*/gu;

const literalPart = String.raw`[-+\s\d.,:]|"[^"\n]*"|'[^'\n]*'|\[[-+\s\d.,]*\]`;
/** A comment or a string, which is passed over, or a list or dictionary of literals. */
const data = new RegExp(String.raw`#.*|"[^"\n]*"|'[^'\n]*'|([[{])(?:${literalPart}){2,4000}[\]}]`, 'g');

/** Most of the nodes of an example are its data, which holds no name. Offsets stay as they are. */
const withoutData = (code: string): string =>
  code.includes('\\') || /"""|'''/.test(code)
    ? code
    : code.replace(data, (match, open?: string) =>
        open ? `${`${open}0`.padEnd(match.length - 1)}${match.at(-1)}` : match,
      );

/** Whether a clause is there because its body may not work. */
function isGuard(lines: readonly Line[], index: number): boolean {
  const line = lines[index]!;
  if (line.keyword === 'with') return absenceError.test(line.code);
  if (line.keyword === 'if' || line.keyword === 'elif') return /\bhasattr\(|version/i.test(line.code);
  if (line.keyword === 'except') return catchesAbsence(line);
  if (line.keyword === 'else') return index > 0 && lines[index - 1]!.keyword !== 'except' && isGuard(lines, index - 1);
  if (line.keyword !== 'try') return false;
  for (let next = index + 1; lines[next]?.keyword === 'except'; next++) if (catchesAbsence(lines[next]!)) return true;
  return false;
}

/**
 * @param readsAll whether each line of some code is read. Otherwise a line is parsed only if it mentions something of
 *   the project, so that the names that lead nowhere are neither bound nor told of.
 */
export function follow(context: Context, codes: readonly Code[], readsAll: (code: Code) => boolean): Followed {
  const { layout, holder } = context;
  const uses: Use[] = [];
  const frames = [new Map<string, Slot>()];
  const [everBound, assignedAttributes] = [new Set<string>(), new Set<string>()];
  const stars: (Module | undefined)[] = [];
  /** What each binding replaced, in order. */
  const log: { frame: Map<string, Slot>; name: string; wasBound: boolean }[] = [];
  let code: Code;
  let usesProject = false;
  let state = { base: 0, depth: 0, isGuarded: false, isConditional: false, isDeferred: false };

  function within(change: Partial<typeof state>, run: () => void): void {
    const outer = state;
    state = { ...state, ...change };
    run();
    state = outer;
  }

  function ownSlot(name: string): Slot | undefined {
    for (let index = frames.length - 1; index >= 0; index--)
      if (frames[index]!.has(name)) return frames[index]!.get(name);
    for (const star of stars.toReversed()) {
      const member = star && findByStar(star, name);
      if (member) return { member, value: once(() => valueOf(member)) };
    }
    return undefined;
  }

  function bindName(name: string, start: number, slot: Slot = { value: undefined }, frame = frames.at(-1)!): void {
    log.push({ frame, name, wasBound: frame.has(name) });
    frame.set(name, { ...slot, binder: { name, code, start } });
    everBound.add(name);
  }

  const walk: Walk = {
    bind: ({ text, start }, slot) => bindName(text, state.base + start, slot),
    nested(run) {
      frames.push(new Map());
      run();
      frames.pop();
    },
    deferred: (run) => within({ isDeferred: true }, run),
    use({ text: name, start }: Node, role: Role) {
      const isImported = role.kind === 'module' || (role.kind === 'member' && role.isImport);
      const isExcused = code.isExcused || state.isGuarded || (isImported && state.isConditional);
      const use = { name, code, start: state.base + start, isExcused, ...role };
      uses.push(use);
      return use;
    },
    useName(name, isCalled, argumentOf) {
      const slot = ownSlot(name.text) ?? context.given(name.text, code);
      walk.use(name, { kind: 'name', slot, isCalled, isDeferred: state.isDeferred, argumentOf });
      return slot;
    },
    start(level, name) {
      if (level === 0) return layout.top(name ?? '');
      // A block with a relative import shows a file of the reader's.
      return holder && code.example?.kind === 'prompt' ? relativeBase(holder, level) : undefined;
    },
    importAll(module) {
      stars.push(module);
      for (const name of frames[0]!.keys()) if (module && findByStar(module, name)) frames[0]!.delete(name);
    },
    assignAttribute: (name) => assignedAttributes.add(name),
    declareGlobal: ({ text, start }) => bindName(text, state.base + start, undefined, frames[0]),
  };

  function concernsProject(line: Line): boolean {
    // A name that a branch binds may be bound to something of the project in the next.
    if (state.isConditional && usesProject && line.code.includes('=')) return true;
    if (isImport(line) && /^from\s+\.|\*/.test(line.code)) return true;
    // Without these a line neither asks for an attribute or a keyword, nor binds a name.
    const isInert = line.keyword === '' && !/[\w)\]]\s*\.\s*[^\s\d]|=|\bimport\b/.test(line.code);
    return (line.code.match(freeWord) ?? []).some((name) => {
      const slot = ownSlot(name);
      if (isInert) return slot?.origin !== undefined && !slot.member;
      if (slot?.value || (layout.names.has(name) && /\bimport\b/.test(line.code))) return true;
      return !slot && context.mayGive(name);
    });
  }

  /** A line that does not parse may bind any of its names, if it binds at all. */
  function skim(line: Line): void {
    if (/import\s*\*/.test(line.code)) stars.push(undefined);
    if (line.keyword === '' && !/=|\bimport\b/.test(line.code)) return;
    for (const name of wordsIn(line.code)) bindName(name, line.start);
  }

  /** After a clause that may not have run, a name that had a value before has one of two. */
  function visitClause(lines: readonly Line[], index: number): void {
    const { keyword, body } = lines[index]!;
    const since = log.length;
    const isGuarded = state.isGuarded || isGuard(lines, index);
    const isConditional = state.isConditional || /^(?:if|elif|else|try|except)$/.test(keyword);
    const isDeferred = state.isDeferred || keyword === 'for' || keyword === 'while';
    within({ isGuarded, isConditional, isDeferred }, () => visitLines(body));
    if (keyword === 'with') return;
    for (const { frame, name, wasBound } of log.slice(since)) if (wasBound) frame.set(name, { value: undefined });
  }

  function visitLines(span: Span | undefined): void {
    if (state.depth > maxNesting) return;
    const lines = outline(code.source.text, span);
    for (const [index, line] of lines.entries()) {
      within({ base: line.start, depth: state.depth + 1 }, () => {
        const tree =
          readsAll(code) || concernsProject(line) ? treeOf({ ...line, code: withoutData(line.code) }) : undefined;
        usesProject ||= tree !== undefined;
        const statements = tree && !tree.damaged ? tree.statements : [];
        if (tree?.damaged) skim(line);
        if (!isDefinition(line)) {
          for (const statement of statements) visit(walk, statement);
          if (line.body) visitClause(lines, index);
          return;
        }
        for (const header of statements) visitHeader(walk, header);
        walk.nested(() => {
          for (const header of statements) bindParameters(walk, header);
          within({ isDeferred: state.isDeferred || line.keyword === 'def' }, () => visitLines(line.body));
        });
        bindName(definedName(line), line.start + line.code.lastIndexOf(definedName(line), line.code.search(/[(:[]/)));
      });
    }
  }

  for (code of codes) {
    log.length = 0;
    visitLines(undefined);
    if (code.example?.kind !== 'block') continue;
    // A later fragment may go on with the parameter or local variable, and not with what an earlier block bound.
    for (const { frame, name } of log) {
      const outer = frames[0]!.get(name);
      if (frame !== frames[0] && outer?.value && !outer.member) frames[0]!.set(name, { value: undefined });
    }
  }
  return { uses, names: frames[0]!, everBound, assignedAttributes, stars };
}
