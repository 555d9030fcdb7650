import { basename, join } from 'node:path';
import type { Node } from 'oxc-parser';
import { expectationOf } from '../../compare/expectation.js';
import { resolveFlags, type Flags } from '../../compare/flags.js';
import { isFunction } from '../../languages/javascript/tree.js';
import { findBindings } from '../../languages/names/bindings.js';
import { parseHost } from '../../languages/names/javascript-module.js';
import type { Analysis, Example } from '../../model.js';
import { contentStart } from '../../text/lines.js';
import { RunnerError } from '../errors.js';
import { instrument } from './instrument.js';
import type { Host, Plan, ScopePlan, Task } from './protocol.js';
import type { Rewritten } from './rewriting.js';
import { namesNeeded } from './selection.js';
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
export function planOf(analysis: Analysis, scopes: readonly (readonly Unit[])[]): Planned {
  const { path, project, host } = analysis;
  const [setup, teardown] = [settingCode(analysis, 'setup'), settingCode(analysis, 'teardown')];
  const tasks: PlannedTask[] = [];
  const scopePlans = scopes.map((units) => {
    const scope = planScope(analysis, units, { setup, teardown }, tasks.length);
    for (const task of scope.tasks) tasks.push(task);
    return { ...scope, tasks: scope.tasks.map((task) => ({ ...task, unit: undefined })) };
  });
  const plan: Plan = {
    path,
    host: host === 'javascript' ? hostOf(analysis, scopes.flat(), scopePlans) : undefined,
    settingsPath: project.settingsFile ?? join(project.root, 'package.json'),
    preload:
      setup?.program!.body.flatMap((node) => (node.type === 'ImportDeclaration' ? [node.source.value] : [])) ?? [],
    scopes: scopePlans,
    timeout: project.settings.timeout,
  };
  return { plan, tasks };
}

function settingCode({ project }: Analysis, key: 'setup' | 'teardown'): Code | undefined {
  const text = project.settings.javascript[key];
  if (text.trim() === '') return undefined;
  const plain = readCode(text, 'javascript');
  const code = plain.program ? plain : readCode(text, 'typescript');
  if (code.program) return code;
  const where = project.settingsFile ? ` in ${project.settingsFile}` : '';
  throw new RunnerError(
    `The setting \`javascript.${key}\`${where} is neither JavaScript nor TypeScript. Mend its syntax.`,
  );
}

function planScope(
  analysis: Analysis,
  units: readonly Unit[],
  { setup, teardown }: Record<'setup' | 'teardown', Code | undefined>,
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

  const tasks = parts.map(({ code, role, unit }, index): PlannedTask => {
    const forward = new Set([...code.declared].filter((name) => awaited.delete(name)));
    allForward.push(...forward);
    for (const name of code.declared) declared.add(name);
    for (const name of code.defined) if (!declared.has(name)) implicit.add(name);
    for (const name of code.deferred) if (!declared.has(name)) awaited.add(name);

    const example = code === unit ? unit.example : undefined;
    const claims = example?.kind === 'block' ? example.claims : [];
    const flags = flagsOf(analysis, unit.example);
    const isUsed = (name: string): boolean => mentions.has(name) || namesUsedBesideImports(code).has(name);
    const steps = instrument(code, { claims, keepsLast: role === 'prompt', forward, variables, isUsed });
    const checks =
      example?.kind === 'prompt'
        ? [expectationOf(example, example.source.text, flags)]
        : claims.map((claim) => expectationOf(claim, code.text.slice(claim.subject.start, claim.subject.end), flags));
    return { id: firstId + index, role, steps, checks, failFast: flags.has('FAIL_FAST'), unit };
  });
  const builtins = units.some(({ example }) => example.kind === 'prompt' && example.style === 'repl');
  return {
    mentions: [...mentions],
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

function hostOf(analysis: Analysis, units: readonly Unit[], scopes: readonly ScopePlan[]): Host {
  const { path, text } = analysis;
  const isTypeScript = /\.[mc]?tsx?$/i.test(path);
  const mayBeWrapped = !isTypeScript && !/^(?:import|export)\b/m.test(text);
  const statements = (isTypeScript || mayBeWrapped ? parseHost(analysis)?.body : undefined) ?? [];
  const mentions = new Set(scopes.flatMap((scope) => scope.mentions));
  const hasJsx = units.some((unit) => unit.hasJsx);
  const imports = statements.flatMap((node) => {
    if (node.type !== 'ImportDeclaration' || node.importKind === 'type') return [];
    return node.specifiers.flatMap((each) => {
      if (!hasJsx && !mentions.has(each.local.name)) return [];
      const name = each.type === 'ImportSpecifier' ? each.imported : undefined;
      const imported = name
        ? 'name' in name
          ? name.name
          : name.value
        : each.type === 'ImportDefaultSpecifier'
          ? 'default'
          : '*';
      return [{ local: each.local.name, imported, specifier: node.source.value }];
    });
  });
  const wrapper = mayBeWrapped ? wrapperAround(statements, units[0]!.example.span.start) : undefined;
  const skipped = contentStart(text);
  return {
    text: text.slice(skipped),
    wrapper: wrapper === undefined ? undefined : wrapper - skipped,
    imports,
    defaultName: basename(path)
      .replace(/\..*/, '')
      .replace(/-(\w)/g, (_, letter: string) => letter.toUpperCase()),
  };
}

/** Where the code starts in a function around `offset` that the module calls at once, or hands to a UMD header. */
function wrapperAround(statements: readonly Node[], offset: number): number | undefined {
  const contains = (node: Node): boolean => node.start <= offset && offset < node.end;
  const statement = statements.find(contains);
  let node = statement?.type === 'ExpressionStatement' ? (statement.expression as Node | undefined) : undefined;
  for (let isCalled = false; node && !(isCalled && isFunction(node));) {
    if (node.type === 'CallExpression') [node, isCalled] = [[node.callee, ...node.arguments].find(contains), true];
    else if (node.type === 'ParenthesizedExpression') node = node.expression;
    else if (node.type === 'UnaryExpression') node = node.argument;
    else node = node.type === 'MemberExpression' ? node.object : undefined;
  }
  const body = node && 'body' in node ? (node.body as Node | null) : undefined;
  if (body?.type !== 'BlockStatement') return undefined;
  return body.body.findLast((each) => 'directive' in each && each.directive)?.end ?? body.start + 1;
}
