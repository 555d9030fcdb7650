// Failures that follow from code above them which did not run.
import type { Node } from 'oxc-parser';
import { isFunction, nodesOf } from '../../languages/javascript/tree.js';
import {
  calleesOf,
  chainOf,
  declares,
  isCall,
  namesUsed,
  statementAt,
  subjectsOf,
  withoutLiterals,
} from './statements.js';
import { unexported, valuesDeclared, type Unit } from './unit.js';

/** What became of the examples of one scope, as far as the run has come. */
export interface History {
  readonly scope: readonly Unit[];
  readonly ran: ReadonlySet<Unit>;
  /** The offset of the statement at which an example threw. */
  readonly stoppedAt: ReadonlyMap<Unit, number>;
  /** The statements that lacked a name of the reader's, and after which their block went on. */
  readonly passedOver: ReadonlySet<Node>;
  hasFailed(unit: Unit): boolean;
}

/** An example that would have declared or changed a name, had it run to its end. */
export interface Gap {
  readonly unit: Unit;
  readonly name: string;
  readonly verb: 'declares' | 'changes';
}

/** What lies behind a statement. */
export interface Trace {
  readonly names: ReadonlySet<string>;
  /** Itself, and the declarations of those names. */
  readonly statements: readonly Node[];
  readonly gap?: Gap | undefined;
}

/** What a statement does to a name. */
interface Change {
  readonly unit: Unit;
  readonly name: string;
  readonly kind: 'assignment' | 'method' | 'argument';
  /** Such as `cart.add`. */
  readonly callee?: string;
  readonly keepsResult?: boolean;
  /** Whether its arguments are names that nothing declares, so that it only shows how the call is made. */
  readonly isSketch?: boolean;
}

/** The value behind a name: one that cannot change, one of the example's own, or the library's. */
type Holder = 'primitive' | 'variable' | 'library';

function didRun({ ran, stoppedAt, passedOver }: History, unit: Unit, statement: Node): boolean {
  if (!ran.has(unit) || passedOver.has(statement)) return false;
  const stop = stoppedAt.get(unit) ?? Infinity;
  return statement.end <= stop || (statement.start > stop && unexported(statement).type === 'FunctionDeclaration');
}

/**
 * Follows the names behind the statement at `offset` back through their declarations.
 * @param missing the name that the statement did not find, if that is its failure
 */
export function trace(history: History, failing: Unit, offset: number, missing?: string): Trace {
  const { scope } = history;
  const failed = statementAt(failing, offset);
  const open = new Set(missing === undefined ? namesUsed(failing, failed) : [missing]);
  const names = new Set(open);
  const statements = failed ? [failed] : [];
  const changes: Change[] = [];
  let queries: Set<string> | undefined;
  const isQuery = (callee: string | undefined): boolean =>
    (queries ??= new Set(
      scope
        .flatMap(subjectsOf)
        .flatMap(calleesOf)
        .map((chain) => chain.join('.')),
    )).has(callee!);

  function gapIn(name: string, holder: Holder): Gap | undefined {
    const change = changes.find((each) => each.name === name && mayChange(each, holder, isQuery));
    return change && { unit: change.unit, name, verb: 'changes' };
  }

  for (const unit of scope.slice(0, scope.indexOf(failing) + 1).reverse()) {
    if (!unit.program) {
      const name = [...open].find((each) => declares(unit, each) && (each === missing || !isImported(unit, each)));
      if (name !== undefined) return { names, statements, gap: { unit, name, verb: 'declares' } };
      changes.push(...changesInText(unit));
    }
    for (const statement of unit.program?.body.toReversed() ?? []) {
      if (unit === failing && (!failed || statement.start >= failed.start)) continue;
      const hasRun = didRun(history, unit, statement);
      const declared = [...valuesDeclared(statement), ...(hasRun ? namesReplaced(statement) : [])].filter((name) =>
        open.has(name),
      );
      if (!hasRun) {
        const name = declared.find(
          (each) => each === missing || holderOf(statement, each) !== 'library' || history.ran.has(unit),
        );
        if (name !== undefined) return { names, statements, gap: { unit, name, verb: 'declares' } };
        // As in `doctest`, what a failed prompt left undone shows in those below it.
        const left = unit.example.kind === 'block' || !history.hasFailed(unit) ? changesIn(unit, statement, scope) : [];
        // What a block passed over was meant to run before the rest of it, whatever its call looks like.
        changes.push(...left.map((change): Change => (unit === failing ? { ...change, kind: 'assignment' } : change)));
        continue;
      }
      for (const name of declared) {
        const gap = gapIn(name, holderOf(statement, name));
        if (gap) return { names, statements, gap };
        open.delete(name);
      }
      if (declared.length === 0) continue;
      statements.push(statement);
      for (const name of namesUsed(unit, statement)) {
        if (namesReplaced(statement).includes(name)) continue;
        open.add(name);
        names.add(name);
      }
    }
  }
  const outside = [...open].map((name) => gapIn(name, name in globalThis ? 'primitive' : 'library'));
  return { names, statements, gap: outside.find(Boolean) };
}

/** The name to which a statement gives a value that owes nothing to its old one. */
function namesReplaced(statement: Node): string[] {
  const node = statement.type === 'ExpressionStatement' ? statement.expression : undefined;
  if (node?.type !== 'AssignmentExpression' || node.operator !== '=' || node.left.type !== 'Identifier') return [];
  const { name } = node.left;
  return [...nodesOf(node.right)].some((each) => each.type === 'Identifier' && each.name === name) ? [] : [name];
}

const isImported = ({ text }: Unit, name: string): boolean =>
  text.split('\n').some((line) => /\b(?:import|require)\b/.test(line) && line.split(/[^\w$]+/).includes(name));

/** A call whose result some claim shows is there for that result, and a library's function is just called. */
function mayChange(change: Change, holder: Holder, isQuery: (callee: string | undefined) => boolean): boolean {
  const { kind, callee, keepsResult, isSketch } = change;
  if (kind === 'assignment') return true;
  if (holder === 'primitive') return false;
  if (holder === 'library') return kind === 'method' && !keepsResult && !isSketch && !isQuery(callee);
  return kind === 'method' ? !((keepsResult || isSketch) && isQuery(callee)) : !keepsResult && !isQuery(callee);
}

function holderOf(statement: Node, name: string): Holder {
  const node = unexported(statement);
  if (node.type === 'ExpressionStatement') return 'variable';
  if (node.type !== 'VariableDeclaration') return node.type === 'ImportDeclaration' ? 'library' : 'primitive';
  const { init } =
    node.declarations.find(({ id }) => id.type === 'Identifier' && id.name === name) ?? node.declarations[0]!;
  if (!init) return 'variable';
  if (isFunction(init) || init.type === 'TemplateLiteral' || (init.type === 'Literal' && !('regex' in init)))
    return 'primitive';
  const isImport =
    chainOf(init)[0] === 'require' || (init.type === 'AwaitExpression' && init.argument.type === 'ImportExpression');
  return isImport ? 'library' : 'variable';
}

function changesIn(unit: Unit, statement: Node, scope: readonly Unit[]): Change[] {
  if (/^(?:Function|Class)Declaration$/.test(unexported(statement).type)) return [];
  const free = namesUsed(unit, statement);
  const isUnknown = (node: Node): boolean =>
    node.type === 'Identifier' && !(node.name in globalThis) && !scope.some((each) => declares(each, node.name));
  const nodes = [...nodesOf(statement)];
  const discarded = new Set<Node>();
  for (const node of nodes) {
    if (node.type === 'ExpressionStatement' || (discarded.has(node) && 'expression' in node))
      discarded.add(node.expression as Node);
    else if (node.type === 'ArrowFunctionExpression') discarded.add(node.body);
    else if (discarded.has(node) && node.type === 'AwaitExpression') discarded.add(node.argument);
  }

  const changes = nodes.flatMap((node): Change[] => {
    const isDeletion = node.type === 'UnaryExpression' && node.operator === 'delete';
    const target =
      node.type === 'AssignmentExpression'
        ? node.left
        : node.type === 'UpdateExpression' || isDeletion
          ? node.argument
          : undefined;
    if (target) return [{ unit, name: chainOf(target)[0] ?? '', kind: 'assignment' }];
    if (!isCall(node)) return [];
    const chain = chainOf(node.callee);
    if (chain[0] === 'console') return [];
    const call = {
      unit,
      callee: chain.join('.'),
      keepsResult: !discarded.has(node),
      isSketch: node.arguments.some(isUnknown),
    };
    return [
      ...(chain.length > 1 ? [{ ...call, name: chain[0]!, kind: 'method' as const }] : []),
      ...node.arguments.flatMap((each) =>
        each.type === 'Identifier' ? [{ ...call, name: each.name, kind: 'argument' as const }] : [],
      ),
    ];
  });
  return changes.filter(({ name }) => free.has(name));
}

/** The same for code that does not parse, from the lines that start with an assignment or the call of a method. */
function changesInText(unit: Unit): Change[] {
  const lines = withoutLiterals(unit.text).matchAll(/^[ \t]*(?:await )?([\w$]+)((?:\.[\w$]+)*) ?(\(|[-+]?=(?![=>]))/gm);
  return [...lines].flatMap(([, name = '', members = '', sign]): Change[] => {
    if (sign !== '(') return [{ unit, name, kind: 'assignment' }];
    return members === '' ? [] : [{ unit, name, kind: 'method', callee: name + members, isSketch: true }];
  });
}

/**
 * An earlier example that threw, and whose rest may bear on a statement: both use one variable, or both use the
 * library, whose state cannot be seen from here.
 * @param names all the names behind the statement
 */
export function findEarlierThrow(history: History, failing: Unit, names: ReadonlySet<string>): Unit | undefined {
  const { scope, stoppedAt } = history;
  const isLibrary = (name: string): boolean =>
    !(name in globalThis) &&
    scope.every(
      ({ program }) =>
        program?.body.every(
          (node) =>
            !valuesDeclared(node).includes(name) || holderOf(node, name) === 'library' || isFunction(unexported(node)),
        ) ?? true,
    );
  const usesLibrary = (): boolean => [...names].some(isLibrary);
  return scope.slice(0, scope.indexOf(failing)).findLast((unit) => {
    if (!stoppedAt.has(unit)) return false;
    const rest = unit.program!.body.filter((statement) => !didRun(history, unit, statement));
    const touched = rest.flatMap((statement) => [...namesUsed(unit, statement)]);
    if (history.hasFailed(unit) && touched.some(isLibrary) && usesLibrary()) return true;
    return touched.some((name) => names.has(name) && !(name in globalThis) && !isLibrary(name));
  });
}
