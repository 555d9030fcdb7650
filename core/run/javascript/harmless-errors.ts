// Errors that say nothing against the example that throws them.
import type { Analysis } from '../../model/index.js';
import { isOnlyDeclared, type History } from './excuses.js';
import type { PlannedTask } from './plan.js';
import type { Thrown } from './protocol.js';
import { isDocument } from './selection.js';
import type { Unit } from './unit.js';

interface Verdict {
  readonly verdict: 'unchecked';
  readonly reason: string;
}

export const undeclared = (name: string): Verdict => ({
  verdict: 'unchecked',
  reason: `it uses \`${name}\`, which no example before it declares`,
});

/** Globals of browsers and other runtimes. Those that a library might use as a name of its own are left out. */
const otherPlatforms =
  /^(?:window|document|navigator|location|self|(?:local|session)Storage|indexedDB|customElements|requestAnimationFrame|getComputedStyle|matchMedia|alert|(?:HTML|SVG)\w*Element|XMLHttpRequest|DOMParser|FileReader|WebSocket|(?:Mutation|Resize|Intersection)Observer|Deno|Bun)$/;

/** What the language has gained since the oldest Node that is supported. */
const newerBuiltins =
  /^(?:Iterator|Temporal|(?:Async)?DisposableStack|Float16Array|URLPattern|Promise\.(?:withResolvers|try)|(?:Object|Map)\.groupBy|Array\.fromAsync|RegExp\.escape|Error\.isError)$/;

const offline = /^TypeError: fetch failed$|^\w*Error: getaddrinfo /;

/** The verdict on an example that lacks something which its reader is meant to supply. */
export function takenAsGiven(
  analysis: Analysis,
  { checks }: PlannedTask,
  { scope, stoppedAt }: History,
  thrown: Thrown,
): Verdict | undefined {
  const { unknownName, unknownPackage } = thrown;
  if (unknownPackage !== undefined && isDocument(analysis)) {
    return { verdict: 'unchecked', reason: `it imports \`${unknownPackage}\`, which is not installed` };
  }
  const platformName =
    /^(?:Reference|Type)Error: (\S+) is not (?:defined|a function)$/.exec(thrown.description)?.[1] ?? '';
  if (
    (thrown.description.startsWith('Reference') && otherPlatforms.test(platformName)) ||
    newerBuiltins.test(platformName)
  ) {
    return { verdict: 'unchecked', reason: `it needs \`${platformName}\`, which this Node does not have` };
  }
  if (offline.test(thrown.description))
    return { verdict: 'unchecked', reason: 'it needs a server that is out of reach' };
  // Imports run first, so one that fails leaves the names above it without a value too.
  const early = /^ReferenceError: Cannot access '(.+)' before initialization$/.exec(thrown.description)?.[1];
  if (early !== undefined && [...stoppedAt.keys()].some((unit) => scope.includes(unit) && unit.declared.has(early))) {
    return { verdict: 'unchecked', reason: `the example that declares \`${early}\` did not run to its end` };
  }
  if (unknownName === undefined) return undefined;
  const isProse = ({ kind, firm, values, error }: PlannedTask['checks'][number]): boolean =>
    kind !== 'assertion' && !firm && !error?.required && values.every(({ remark }) => remark);
  const isSketch = checks.length > 0 && checks.every(isProse);
  return isDocument(analysis) || isSketch || isOnlyDeclared(scope, unknownName) ? undeclared(unknownName) : undefined;
}

const mentionsThrow = /\b(?:throws?|thrown|rejects?|rejected|(?:an|this|\w+s) error)\b/i;
const denial = /\b(?:no|not|never|without|instead)\b|n['’]t\b/i;

/** The verdict on a statement without a claim, if a comment on its line or right above it says that it throws. */
export function announced({ example, program, text }: Unit, offset: number, thrown: Thrown): Verdict | undefined {
  const statement = program!.body.find(({ end }) => end > offset);
  if (example.kind !== 'block' || !statement || thrown.description.startsWith('ReferenceError')) return undefined;
  const { start, end } = statement;
  if (example.claims().some(({ subject }) => subject.start >= start && subject.end <= end)) return undefined;
  const above = /^[ \t]*\/\/.*/.exec(text.slice(0, start).trimEnd().split('\n').at(-1)!)?.[0];
  const beside = /^[ \t]*\/\/.*/.exec(text.slice(end))?.[0];
  const saysSo = [above, beside].some((comment) => comment && mentionsThrow.test(comment) && !denial.test(comment));
  return saysSo ? { verdict: 'unchecked', reason: 'a comment says that an error ends it' } : undefined;
}
