// Examples share the state of their library, but a reader tries one alone.
import type { Analysis, Example } from '../../model/index.js';
import { outcomesOf, type Provisional, type Transcript } from './outcomes.js';
import { planOf, type Planned } from './plan.js';
import type { Plan } from './protocol.js';
import { isDocument, unitsToRun } from './selection.js';
import { chainOf, namesImported } from './statements.js';
import type { Unit } from './unit.js';
import { weighed } from './varies.js';

/** Each run loads the library again, so the search ends where this many in a row have changed nothing. */
const maxFruitless = 8;

/** Whether a name stands for something of the library's, and not for a variable of the examples. */
function libraryNames(ran: readonly Unit[]): (name: string) => boolean {
  const imported = new Set(ran.flatMap(({ program }) => program!.body.flatMap(namesImported)));
  return (name) => imported.has(name) || !(name in globalThis || ran.some(({ defined }) => defined.has(name)));
}

/** A page without the blocks that show an option of the library and leave it on, as `Big.strict = true` does. */
function pageWithoutOptions(ran: readonly Unit[], isSuspect: (unit: Unit) => boolean): readonly Unit[] {
  const isLibrary = libraryNames(ran);
  const setsOption = ({ program, declared }: Unit): boolean =>
    program!.body.some((node) => {
      if (node.type !== 'ExpressionStatement' || node.expression.type !== 'AssignmentExpression') return false;
      const [root = '', member] = chainOf(node.expression.left);
      return member !== undefined && isLibrary(root) && !declared.has(root);
    });
  const start = ran.findIndex(setsOption);
  const failing = ran.findIndex((unit, index) => index > start && isSuspect(unit));
  return ran.filter((unit, index) => index >= failing || !setsOption(unit));
}

const gist = (outcomes: readonly Provisional[]): string =>
  JSON.stringify(outcomes.map(({ verdict, failure }) => [verdict, failure?.message, failure?.actual]).sort());

/**
 * Gives a block that fails the verdicts that it gets without the examples before it.
 * @param run runs a plan with modules of its own
 */
export async function withoutNeighbours(
  analysis: Analysis,
  scopes: readonly (readonly Unit[])[],
  { tasks }: Planned,
  outcomes: readonly Provisional[],
  run: (plan: Plan) => Promise<Transcript>,
): Promise<Provisional[]> {
  const isPage = isDocument(analysis);
  const ran = [...new Set(tasks.map(({ unit }) => unit))];
  let current = [...outcomes];
  const of = (all: readonly Provisional[], example: Example): Provisional[] =>
    all.filter((each) => each.example === example);
  const isSuspect = ({ example }: Unit): boolean =>
    example.kind === 'block' && of(current, example).some(({ failure, isCertain }) => failure && !isCertain);
  const isInDoubt = (unit: Unit): boolean =>
    isSuspect(unit) || of(current, unit.example).some(({ verdict }) => verdict === 'unchecked');

  /** Resolves to whether a run of `units` changed the verdicts of one of `suspects`. */
  async function retry(units: readonly Unit[], suspects: readonly Unit[]): Promise<boolean> {
    const planned = planOf(analysis, [units]);
    const all = outcomesOf(analysis, scopes, planned, await run(planned.plan));
    let isChanged = false;
    for (const { example } of suspects) {
      const [before, alone] = [of(current, example), of(all, example)];
      if (gist(before) === gist(alone) || !standsAlone(before, alone, isPage)) continue;
      const after = (await weighed(planned, alone, run)).map((outcome) => {
        const earlier = before.find(({ claim }) => claim === outcome.claim);
        // A result that varies may hold by luck.
        return earlier?.judged && earlier.verdict === 'unchecked' ? earlier : { ...outcome, values: earlier?.values };
      });
      isChanged ||= gist(before) !== gist(after);
      current = [...current.filter((each) => each.example !== example), ...after];
    }
    return isChanged;
  }

  if (!ran.some(isSuspect)) return current;
  const rest = isPage ? pageWithoutOptions(ran, isSuspect) : ran;
  if (rest.length < ran.length) await retry(rest, rest.filter(isInDoubt));

  // A page may show a method above the block that installs its plugin.
  const lacksMethod = (unit: Unit): boolean =>
    isSuspect(unit) && of(current, unit.example).some(({ failure }) => failure?.message.endsWith(' is not a function'));
  const early = isPage ? ran.filter(lacksMethod) : [];
  if (early.length > 0 && ran.slice(ran.indexOf(early[0]!)).some((unit) => !early.includes(unit)))
    await retry([...ran.filter((unit) => !early.includes(unit)), ...early], early);

  const isLibrary = isPage ? libraryNames(ran) : undefined;
  let fruitless = 0;
  for (const unit of ran.filter(isSuspect)) {
    const scope = scopes.find((each) => each.includes(unit))!;
    const needed = unitsToRun(scope, (each) => each === unit, isLibrary);
    if (ran.slice(0, ran.indexOf(unit)).every((each) => needed.includes(each))) continue;
    fruitless = (await retry(needed, [unit])) ? 0 : fruitless + 1;
    if (fruitless === maxFruitless) break;
  }
  return current;
}

/**
 * Whether a block loses nothing without its neighbours. A page may be meant to be read from the top, so there it has to
 * gain as well: a claim holds that did not.
 */
function standsAlone(before: readonly Provisional[], alone: readonly Provisional[], isPage: boolean): boolean {
  const pairs = before.map((was) => ({ was, is: alone.find(({ claim }) => claim === was.claim) }));
  const loses = pairs.some(
    ({ was, is }) =>
      !is || (was.verdict === 'passed' && is.verdict !== 'passed') || (is.isCertain && is.verdict !== 'passed'),
  );
  if (loses) return false;
  const gains = pairs.some(({ was, is }) => was.verdict !== 'passed' && is!.verdict === 'passed');
  return gains || (!isPage && alone.some(({ failure }) => failure));
}
