import { join } from 'node:path';
import { expectationOf } from '../../compare/expectation.js';
import { resolveFlags, type Flags } from '../../compare/flags.js';
import { findBindings } from '../../symbols/javascript/bindings.js';
import type { Analysis, Example } from '../../model/index.js';
import { RunnerError } from '../errors.js';
import { entriesOf } from './entries.js';
import { readHost, type HostFile } from './host.js';
import { instrument } from './instrument.js';
import type { Plan, ScopePlan, Task } from './protocol.js';
import type { Rewritten } from './rewriting.js';
import { namesNeeded } from './selection.js';
import { statementsUnderRemarks } from './statements.js';
import { readCode, type Code, type Unit } from './unit.js';

/** A task with what only the parent knows of it. */
export interface PlannedTask extends Task {
  readonly steps: readonly (Task['steps'][number] & Rewritten)[];
  /** For `setup` and `teardown`, the first and the last example of their scope. */
  readonly unit: Unit;
}

export interface Planned {
  readonly plan: Plan;
  /** By id. */
  readonly tasks: readonly PlannedTask[];
}

export const flagsOf = ({ project }: Analysis, example: Example): Flags =>
  resolveFlags(project.settings.flags, example.flags);

/** @param scopes the examples to run, none of them empty */
export function planOf(analysis: Analysis, scopes: readonly (readonly Unit[])[], showsValues = false): Planned {
  const { path, project } = analysis;
  const host = analysis.host === 'javascript' ? readHost(analysis) : undefined;
  const [setup, teardown] = [settingCode(analysis, 'setup'), settingCode(analysis, 'teardown')];
  const tasks: PlannedTask[] = [];
  const scopePlans = scopes.map((units) => {
    const scope = planScope(analysis, units, { setup, teardown, host, showsValues }, tasks.length);
    for (const task of scope.tasks) tasks.push(task);
    return { ...scope, tasks: scope.tasks.map((task) => ({ ...task, unit: undefined })) };
  });
  const plan: Plan = {
    path,
    host: host?.planFor(scopes, scopePlans),
    settingsPath: project.settingsFile ?? join(project.root, 'package.json'),
    preload:
      setup?.program!.body.flatMap((node) => (node.type === 'ImportDeclaration' ? [node.source.value] : [])) ?? [],
    entries: entriesOf(analysis).entries,
    scopes: scopePlans,
    timeout: project.settings.timeout,
    conditions: { timeZone: project.settings.timeZone, clock: project.settings.javascript.clock },
  };
  return { plan, tasks };
}

const settingCodes = new WeakMap<object, { setup?: Code; teardown?: Code }>();

function settingCode({ project }: Analysis, key: 'setup' | 'teardown'): Code | undefined {
  const text = project.settings.javascript[key];
  if (text.trim() === '') return undefined;
  const known = settingCodes.get(project.settings)?.[key];
  if (known) return known;
  const plain = readCode(text, 'javascript');
  const code = plain.program ? plain : readCode(text, 'typescript');
  if (code.program) {
    settingCodes.set(project.settings, { ...settingCodes.get(project.settings), [key]: code });
    return code;
  }
  const where = project.settingsFile ? ` in ${project.settingsFile}` : '';
  throw new RunnerError(
    `The setting \`javascript.${key}\`${where} is neither JavaScript nor TypeScript. Mend its syntax.`,
  );
}

/** What all scopes of a file have in common. */
interface Shared extends Record<'setup' | 'teardown', Code | undefined> {
  readonly host: HostFile | undefined;
  readonly showsValues: boolean;
}

function planScope(
  analysis: Analysis,
  units: readonly Unit[],
  { setup, teardown, host, showsValues }: Shared,
  firstId: number,
): ScopePlan & { tasks: PlannedTask[] } {
  const parts = [
    ...(setup ? [{ code: setup, role: 'setup' as const, unit: units[0]! }] : []),
    ...units.map((unit) => ({ code: unit, role: unit.example.kind, unit })),
    ...(teardown ? [{ code: teardown, role: 'teardown' as const, unit: units.at(-1)! }] : []),
  ];
  const mentions = new Set([...units.flatMap(namesNeeded), ...(setup?.free ?? []), ...(teardown?.free ?? [])]);
  const declared = new Set<string>();
  const awaited = new Set<string>();
  const allForward: string[] = [];
  const implicit = new Set<string>();
  const variables = new Set<string>();
  const undeclared = new Set<string>();
  const reassigned = new Set(
    units
      .filter(({ example }) => example.kind === 'block')
      .flatMap((unit) => [...unit.defined].filter((name) => !unit.declared.has(name))),
  );

  const tasks = parts.map(({ code, role, unit }, index): PlannedTask => {
    const forward = new Set([...code.declared].filter((name) => awaited.delete(name)));
    allForward.push(...forward);
    for (const name of code.declared) declared.add(name);
    for (const name of code.defined) if (!declared.has(name)) implicit.add(name);
    for (const name of code === unit ? namesNeeded(unit) : [])
      if (!declared.has(name) && !implicit.has(name)) undeclared.add(name);
    for (const name of code.deferred) if (!declared.has(name)) awaited.add(name);

    const example = code === unit ? unit.example : undefined;
    const claims = example?.kind === 'block' ? example.claims() : [];
    const flags = flagsOf(analysis, unit.example);
    const isUsed = (name: string): boolean => mentions.has(name) || namesUsedBesideImports(code).has(name);
    const surroundings = {
      claims,
      keepsLast: role === 'prompt',
      forward,
      variables,
      reassigned,
      isUsed,
      showsValues: showsValues && code === unit,
    };
    const steps = instrument(code, surroundings);
    const checks =
      example?.kind === 'prompt'
        ? [expectationOf(example, example.source.text, flags)]
        : claims.map((claim) => expectationOf(claim, code.text.slice(claim.subject.start, claim.subject.end), flags));
    const pauses = example?.kind === 'block' ? statementsUnderRemarks(unit) : [];
    return { id: firstId + index, role, steps, checks, pauses, failFast: flags.has('FAIL_FAST'), unit };
  });
  const builtins = units.some(({ example }) => example.kind === 'prompt' && example.style === 'repl');
  return {
    mentions: [...mentions],
    undeclared: [...undeclared].filter((name) => !allForward.includes(name)),
    namespaces: host?.namespacesAround(units[0]!) ?? [],
    implicit: [...implicit],
    forward: allForward,
    contrasted: units.flatMap(namesContrasted),
    builtins,
    tasks,
  };
}

function namesContrasted({ text, free }: Code): string[] {
  const calls = [...text.matchAll(/([\w$]+)\.([\w$]+)\(/g)];
  return calls.flatMap(([, owner, name]) =>
    free.has(owner!) && !(owner! in globalThis) && free.has(name!) ? [name!] : [],
  );
}

function namesUsedBesideImports({ program }: Code): Set<string> {
  const body = program!.body.filter(({ type }) => type !== 'ImportDeclaration');
  return new Set(findBindings({ ...program!, body }).free.map(({ name }) => name));
}
