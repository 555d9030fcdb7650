// Decides whether a failure is the example's own fault.
import type { Analysis, Example } from '../../model/index.js';
import type { Entry } from './conventions.js';
import { namesOf, namesOfExample, namesSetBy, type Names } from './names.js';
import type { Plan } from './plan.js';
import type { Lack, Raised } from './protocol.js';
import type { Scope } from './scopes.js';
import { isBoundByIncluded } from './sphinx-pages.js';

/** What a failure is judged by, besides itself. */
export interface Circumstances {
  readonly analysis: Analysis;
  readonly plan: Plan;
  readonly scope: Scope;
  /** Why the context of the project's runner could not be had, if the child has said so. */
  readonly lacking: string | undefined;
}

const examplesOf = ({ steps, leftOut }: Scope): Example[] =>
  [...steps.flatMap(({ entry }) => entry ?? []), ...leftOut].map(({ example }) => example);

/** Whether examples are taken to count on things that their text does not show. */
export function isLenient(
  { plan: { runner, surroundings }, scope, lacking }: Circumstances,
  example?: Example,
): boolean {
  if (scope.standing === 'unowned') return example?.kind === 'block';
  if (scope.standing === 'uncollected') return true;
  // The tests that drive these two are never executed, so what they supply is missing.
  const isImitated = runner.name === 'pytest-examples' || runner.name === 'doctest';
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
  const { scope, lacking } = circumstances;
  const reason = needs[kind](subject);
  if (example && (kind === 'server' || kind === 'syntax')) return reason;
  if (!isLenient(circumstances, example)) return undefined;
  const isUnowned = scope.standing === 'unowned';
  // An optional dependency of the library is as foreign as one of the page.
  if (!isOwn && !(kind === 'package' && !isUnowned)) return undefined;
  const isRot =
    kind === 'name' &&
    scope.standing !== 'collected' &&
    (near !== null || (isUnowned && isCalledByClaim(subject, example!, scope)));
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

/** Follows which names of a scope cannot be trusted, because code that sets them did not run. */
export class Doubts {
  private readonly names = new Set<string>();
  private coversAll = false;
  private isLastMissing = false;
  private all: Names[] | undefined;

  constructor(private readonly scope: Scope) {}

  /** Takes note of code that should have run, and did not. */
  miss(names: Names): void {
    this.all ??= examplesOf(this.scope).map(namesOfExample);
    for (const name of namesSetBy(names, this.all)) this.names.add(name);
    this.coversAll ||= names.imported.has('*');
    this.isLastMissing = true;
  }

  /** Takes note of code that ran. What it made of a doubtful name is doubtful, and what else it binds is sound. */
  run(example: Example): void {
    if (this.names.size > 0) {
      const names = namesOfExample(example);
      if ([...names.free].some((name) => this.names.has(name))) this.miss(names);
      else for (const name of names.bound) this.names.delete(name);
    }
    this.isLastMissing &&= example.kind === 'prompt' && example.want.text === '';
  }

  /** Whether a failure of some code may follow from what did not run. */
  explain(code: string, error: Raised | null): boolean {
    if (error?.lack?.kind === 'name')
      return this.coversAll || this.names.has(error.lack.subject) || (error.lack.subject === '_' && this.isLastMissing);
    if (this.names.size === 0 && !this.isLastMissing) return false;
    return [...namesOf(code).free].some((name) => this.names.has(name) || (name === '_' && this.isLastMissing));
  }
}

/**
 * Whether an example below one that raised owes nothing to it: all that it uses is built in, or was made of that alone.
 * A function of the project may keep state anywhere, so no other result can be trusted.
 */
export function isSelfContained(example: Example, above: readonly { example: Example; hasRun: boolean }[]): boolean {
  const [sound, bound] = [new Set<string>(), new Set<string>()];
  const isBuiltIn = (name: string): boolean => !bound.has(name) && pure.has(name);
  const isSound = ({ free, imported }: Names): boolean =>
    imported.size === 0 && [...free].every((name) => sound.has(name) || isBuiltIn(name));
  for (const each of above) {
    const names = namesOfExample(each.example);
    const holds = each.hasRun && isSound(names);
    if (!holds) for (const name of names.free) sound.delete(name);
    for (const name of names.bound) {
      bound.add(name);
      sound[holds ? 'add' : 'delete'](name);
    }
  }
  return isSound(namesOfExample(example));
}

/** The builtins that read nothing but their arguments. */
const pure = new Set(
  'abs all any bool bytes chr dict divmod enumerate filter float hex int len list map max min ord pow print range repr reversed round sorted str sum tuple type zip'.split(
    ' ',
  ),
);
