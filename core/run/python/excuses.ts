// Decides whether a failure is the example's own fault.
import type { Analysis, Example } from '../../model/index.js';
import type { Entry } from './conventions.js';
import { namesOfExample } from './names.js';
import type { Plan } from './plan.js';
import type { Lack, Raised } from './protocol.js';
import { examplesOf, type Scope } from './scopes.js';
import { isBoundByIncluded } from './sphinx-pages.js';

/** What a failure is judged by, besides itself. */
export interface Circumstances {
  readonly analysis: Analysis;
  readonly plan: Plan;
  readonly scope: Scope;
  /** Why the context of the project's runner could not be had, if the child has said so. */
  readonly lacking: string | undefined;
}

/** Whether examples are taken to count on things that their text does not show. */
export function isLenient(
  { plan: { runner, surroundings }, scope, lacking }: Circumstances,
  example?: Example,
): boolean {
  if (scope.standing === 'unowned') return example?.kind === 'block';
  if (scope.standing === 'uncollected') return true;
  if (lacking !== undefined && runner.name !== 'sybil' && runner.name !== 'scipy-doctest') return true;
  // The test functions that drive these are never executed, so what they supply is missing.
  const isImitated = ['pytest-examples', 'mktestdocs', 'doctest'].includes(runner.name);
  return (isImitated || lacking !== undefined) && (runner.suppliesNames?.(surroundings.testing.place) ?? false);
}

const needs: Readonly<Record<Lack['kind'], (subject: string) => string>> = {
  name: (subject) => `nothing here defines \`${subject}\``,
  file: (subject) => `it needs the file \`${subject}\``,
  package: (subject) => `it needs \`${subject}\`, which this Python lacks`,
  server: () => 'it needs a server that cannot be reached',
  input: () => 'it needs input from a terminal',
  variable: (subject) => `it needs the environment variable \`${subject}\``,
  syntax: (subject) => `its syntax needs a newer Python than ${subject}`,
  placeholder: () => 'it has a placeholder',
};

/** Whether a block's claim calls the name, on a page that imports what it uses. Then the name has rotted. */
function isCalledByClaim(name: string, example: Example, scope: Scope): boolean {
  if (example.kind !== 'block' || !examplesOf(scope).some((each) => namesOfExample(each).imported.size > 0))
    return false;
  const call = new RegExp(String.raw`(?<![\w.])${name}\(`, 'u');
  return example.claims().some(({ subject }) => call.test(example.source.text.slice(subject.start, subject.end)));
}

/** What an example lacks, in words, if that is why it raised. */
export function lackOf(circumstances: Circumstances, { lack }: Raised, example?: Example): string | undefined {
  if (!lack) return undefined;
  const { kind, subject, isOwn, near } = lack;
  const { plan, scope, lacking } = circumstances;
  const reason = needs[kind](subject);
  if (example && (kind === 'server' || kind === 'syntax')) return reason;
  if (!isLenient(circumstances, example)) return undefined;
  // An optional dependency of the library is as foreign as one of the page.
  if (!isOwn && (kind !== 'package' || scope.standing === 'unowned')) return undefined;
  const isRot =
    kind === 'name' &&
    scope.standing !== 'collected' &&
    (near !== null ||
      (!!example && !plan.surroundings.testing.hasRunner() && isCalledByClaim(subject, example, scope)));
  return isRot ? undefined : `${reason}${lacking ? `, and ${lacking}` : ''}`;
}

/** Why a name that an example lacks here may be there under the project's runner. */
export function supplierOf(
  name: string,
  { example }: Entry,
  { analysis, plan, scope }: Circumstances,
): string | undefined {
  const { place } = plan.surroundings.testing;
  if (plan.runner.name === 'xdoctest') {
    const isSupplied = plan.runner.suppliesNames!(place) || name === 'getfixture';
    return isSupplied
      ? `\`${name}\` may come from a fixture or an option of xdoctest, which are not supported`
      : undefined;
  }
  if (plan.runner.name !== 'sphinx' || scope.standing !== 'collected') return undefined;
  const page = analysis.host === 'python' ? scope.page?.text : analysis.text;
  const at = scope.page ? Infinity : example.span.start;
  return page !== undefined && isBoundByIncluded(name, analysis, place, page, at)
    ? `\`${name}\` comes from a docstring that Sphinx puts on the same page`
    : undefined;
}
