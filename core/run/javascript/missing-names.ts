// Whether a name that nothing gives is gone from the library, or stands for something of the reader's.
import type { Node } from 'oxc-parser';
import type { Analysis } from '../../model/index.js';
import { staticResolver } from '../../project/javascript/index.js';
import { namesOfDeclaration } from '../../symbols/javascript/bindings.js';
import { findModuleNames } from '../../symbols/javascript/module-names.js';
import { wordsOf } from '../../symbols/scopes.js';
import { likelyMeant } from '../../symbols/spelling.js';
import { platformNeed, specifiersOf } from './context.js';
import type { Offer } from './protocol.js';
import { isDocument } from './selection.js';
import { calleesOf, chainOf, declares, isCall, nodesOutsideFunctions, statementAt, subjectsOf } from './statements.js';
import { isAmbient, unexported, type Unit } from './unit.js';

/** A name that an example did not find. */
export interface Missing {
  readonly name: string;
  readonly unit: Unit;
  readonly offset: number;
  readonly scope: readonly Unit[];
  readonly offers: readonly Offer[];
}

export interface NameVerdict {
  /** Why the example lacks context. Without one, it fails. */
  readonly reason?: string;
  /** Whether the name is known not to be the library's. */
  readonly isForeign?: boolean;
  /** The defined name that is near it. */
  readonly meant?: string;
}

export function judgeMissingName(analysis: Analysis, missing: Missing): NameVerdict {
  const { name, unit, offset, scope } = missing;
  const placeholder = { reason: `it uses \`${name}\`, which no example before it declares` };
  if (isOnlyDeclared(scope, name)) return { ...placeholder, isForeign: true };

  const statement = statementAt(unit, offset);
  const callees = statement ? calleesOf(statement).filter(([root]) => root === name) : [];
  const isCalled = callees.some((chain) => chain.length === 1);
  const documented = isDocument(analysis) ? undefined : analysis.passages[unit.passage]!.name.split('.').at(-1)!;
  const showsDocumented = documented !== name && scope.some(({ text }) => wordsOf(text).includes(documented ?? ''));

  // A library's `find` or `open` has a namesake in browsers.
  const need = platformNeed(name);
  if (need && !(isCalled && /^\w/.test(name) && documented && !showsDocumented))
    return { reason: need, isForeign: true };
  if (isDocument(analysis) && scope.some((each) => declares(each, name))) return { ...placeholder, isForeign: true };

  const meant = likelyMeant(
    name,
    namesAround(analysis, missing).filter((each) => isCalled || !isPluralOf(each, name)),
  );
  if (meant !== undefined) return { meant };
  if (isDocument(analysis)) {
    const isClaimed = subjectsOf(unit)
      .flatMap(calleesOf)
      .some((chain) => chain.join() === name);
    const isData = /^\p{Lu}/u.test(name) && isCalled && isOnlyData(statement!, name);
    return isClaimed && !isData && importsOwnCode(analysis, scope) ? {} : placeholder;
  }
  // All that a doc comment may call is in scope, but its data is often left to the reader.
  const isCode = /^\p{Lu}/u.test(name) ? callees.length > 0 && !isOnlyData(statement!, name) : isCalled;
  return isCode || unit.example.kind === 'prompt' || !showsDocumented ? {} : placeholder;
}

/** Whether a name such as `Just` only makes the arguments of other calls, without `new`. */
function isOnlyData(statement: Node, name: string): boolean {
  const calls = [...nodesOutsideFunctions(statement)].filter(isCall);
  const uses = calls.filter(({ callee }) => chainOf(callee)[0] === name);
  const others = calls.filter((call) => !uses.includes(call) && !(chainOf(call.callee)[0]! in globalThis));
  const isPassed = (use: Node): boolean => others.some(({ callee, end }) => callee.end <= use.start && use.end <= end);
  return uses.every((use) => use.type === 'CallExpression' && isPassed(use));
}

/** `item` beside `items` is no slip. */
const isPluralOf = (one: string, other: string): boolean => one === `${other}s` || other === `${one}s`;

/** Whether an example only declares a name to TypeScript, which leaves it without a value. */
const isOnlyDeclared = (scope: readonly Unit[], name: string): boolean =>
  scope.some(({ program }) =>
    program?.body.some((node) => isAmbient(unexported(node)) && namesOfDeclaration(node).includes(name)),
  );

function namesAround(analysis: Analysis, { name, scope, offers }: Missing): string[] {
  return [
    ...scope.flatMap(({ defined }) => [...defined]),
    ...(isDocument(analysis) ? [] : findModuleNames(analysis).topLevel),
    ...offers.flatMap(({ named }) => named),
  ].filter((each) => each !== name);
}

function importsOwnCode({ path, project }: Analysis, scope: readonly Unit[]): boolean {
  const { packages } = project.settings;
  return specifiersOf(scope).some((each) => staticResolver().resolve(each, path, { packages }).kind === 'file');
}
