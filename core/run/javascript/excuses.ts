import type { Node } from 'oxc-parser';
import { isFunction } from '../../languages/javascript/tree.js';
import { namesOfDeclaration } from '../../symbols/javascript/bindings.js';
import { wordsOf } from '../../symbols/scopes.js';
import { isAmbient, unexported, valuesDeclared, type Unit } from './unit.js';

/** What became of the examples of one scope, as far as the run has come. */
export interface History {
  readonly scope: readonly Unit[];
  readonly ran: ReadonlySet<Unit>;
  /** Whether any example of the file is left out of the run. */
  readonly hasUnplanned: boolean;
  /** The offset of the statement at which an example threw. */
  readonly stoppedAt: ReadonlyMap<Unit, number>;
}

/** Why a failure may not be the fault of its own example. */
export interface Excuse {
  /** Whether the other example failed, and did not merely stay unexecuted. */
  readonly stopped: boolean;
  readonly unit: Unit;
  readonly name: string;
}

const wordsIn = ({ text }: Unit, node: Node): string[] =>
  wordsOf(text.slice(node.start, node.end).replace(/(['"])(?:\\.|(?!\1)[^\\\n])*\1|\/\/.*|(?<!\.)\.[\w$]+/g, ' '));

/**
 * An earlier example that did not run, or not to its end, and that would have declared or changed a variable behind
 * the statement at `offset`.
 */
export function findExcuse(
  { scope, ran, stoppedAt, hasUnplanned }: History,
  failing: Unit,
  offset: number,
): Excuse | undefined {
  const names = new Set<string>();
  const suspects: Excuse[] = [];
  if (stoppedAt.size === 0 && !hasUnplanned) return undefined;
  for (let index = scope.indexOf(failing); index >= 0; index--) {
    const unit = scope[index]!;
    if (unit !== failing && names.size === 0) break;
    const isFailing = unit === failing;
    const end = isFailing ? Infinity : (stoppedAt.get(unit) ?? (ran.has(unit) ? Infinity : 0));
    const blame = (name: string): Excuse => ({ stopped: stoppedAt.has(unit), unit, name });
    if (!unit.program) {
      const name = [...names].find((each) => unit.free.has(each) && !(each in globalThis));
      if (name !== undefined) return blame(name);
    }
    for (const statement of unit.program?.body.toReversed() ?? []) {
      if (isFailing && statement.start - unit.shift > offset) continue;
      const words = wordsIn(unit, statement);
      const declared = valuesDeclared(statement).filter((name) => names.has(name));
      if (isFailing && statement.end > offset) {
        for (const word of words) names.add(word);
      } else if (statement.end > end) {
        if (declared[0] !== undefined) return blame(declared[0]);
        if (unit.example.kind === 'prompt') continue;
        const mentioned = words.filter((word) => names.has(word) && !unit.declared.has(word));
        const changed = mentioned.find((name) => mayChange(unit, statement, name));
        if (changed !== undefined) return blame(changed);
        suspects.push(...mentioned.map(blame));
      } else if (declared.length > 0) {
        const suspect = isData(statement, unit) && suspects.find(({ name }) => declared.includes(name));
        if (suspect) return suspect;
        for (const word of words) names.add(word);
        for (const name of declared) names.delete(name);
      }
    }
  }
  return undefined;
}

/** A variable of the example's own, which any mention may change. An import or a function is mostly just called. */
function isData(statement: Node, { text }: Unit): boolean {
  const node = unexported(statement);
  return (
    node.type === 'VariableDeclaration' &&
    node.declarations.some(
      ({ init }) =>
        !init || !(isFunction(init) || /^(?:require|await import)\(/.test(text.slice(init.start, init.end))),
    )
  );
}

/** Whether a statement is there for its effect on a name: it assigns to it, calls it or hands it over, and keeps no result. */
function mayChange(unit: Unit, statement: Node, name: string): boolean {
  if (statement.type !== 'ExpressionStatement') return !/Declaration$/.test(statement.type) && !(name in globalThis);
  const [first] = wordsIn(unit, statement).filter((word) => word !== 'await');
  return first !== 'console' && (!(name in globalThis) || statement.expression.type === 'AssignmentExpression');
}

/** Whether an example only declares a name to TypeScript, which leaves it without a value. */
export const isOnlyDeclared = (scope: readonly Unit[], name: string): boolean =>
  scope.some(({ program }) =>
    program?.body.some((node) => isAmbient(unexported(node)) && namesOfDeclaration(node).includes(name)),
  );
