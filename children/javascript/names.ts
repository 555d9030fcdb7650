import { createRequire, isBuiltin } from 'node:module';
import { dirname } from 'node:path';
import { attempt } from '../../core/attempt.js';
import { evaluatorCode, type ScopePlan } from '../../core/run/javascript/protocol.js';
import { openEntries } from './entries.js';
import { expect } from './expect.js';
import type { Evaluate, Namespace } from './registry.js';
import type { FileRun } from './file-run.js';
import { isDeclaredModule } from './sources.js';

/** The outermost layer of a scope: the module's names, and over them those that it lacks but that examples may use. */
export interface Names {
  readonly evaluate: Evaluate;
  /** Gives names of this layer new values. */
  assign(this: void, values: Namespace): void;
  /** Catches up with exports whose value has changed. */
  refresh(): void;
}

const globalEval: Evaluate = eval;

/** @param require what the examples get by that name */
export async function openNames(run: FileRun, scope: ScopePlan, require: unknown): Promise<Names> {
  const { plan, host, modules } = run;
  const strict = isDeclaredModule(plan.host?.path ?? plan.path, modules.registry.resolver) ? '"use strict";' : '';
  const outer = host?.evaluate ?? (globalEval(`${strict}(${evaluatorCode})`) as Evaluate);
  const getters = new Map<string, () => unknown>();
  const namespaces = namespacesOf(outer, run, scope);
  const entries = openEntries(run, scope);

  for (const name of new Set([...scope.mentions, ...scope.implicit, ...scope.forward])) {
    const { state, value } = lookUp(outer, name);
    if (state === 'reserved') continue;
    const namespace = namespaces.findLast((each) => Object.prototype.propertyIsEnumerable.call(each, name));
    if (namespace) {
      getters.set(name, () => namespace[name]);
      continue;
    }
    // A module may have a `console` of its own, or keep a global's name for what it found of it, which can be nothing.
    if (
      state === 'bound' &&
      name in globalThis &&
      (name === 'console' || value === undefined || scope.contrasted.includes(name))
    ) {
      getters.set(name, () => (globalThis as Namespace)[name]);
      continue;
    }
    const given = name === 'require' ? require : state === 'unbound' ? conventional(run, scope, name) : undefined;
    let offered = state === 'bound' ? undefined : await offeredByHost(run, name);
    if (state === 'unbound' && !given && scope.undeclared.includes(name)) offered ??= await entries.find(name);
    if (offered ?? given) getters.set(name, offered ?? (() => given));
    else if (scope.forward.includes(name) || (state === 'unbound' && scope.implicit.includes(name))) {
      getters.set(name, () => value);
    }
  }
  entries.reportLacking();

  const names = [...getters.keys()];
  const setterList = names.map((name) => `($value) => { ${name} = $value; }`).join();
  const code = `(() => { ${names.map((name) => `let ${name};`).join('')} return [${evaluatorCode}, ${setterList}]; })()`;
  const [evaluate, ...setters] = outer(code) as [Evaluate, ...((value: unknown) => void)[]];
  const latest: unknown[] = [];
  const refresh = (): void =>
    names.forEach((name, index) => {
      const value = attempt(getters.get(name)!);
      if (!Object.is(value, latest[index])) setters[index]!((latest[index] = value));
    });
  refresh();
  return {
    evaluate,
    assign(values) {
      for (const [name, value] of Object.entries(values)) setters[names.indexOf(name)]?.(value);
    },
    refresh,
  };
}

/** The objects of the namespaces around a comment, from the outside in. */
function namespacesOf(outer: Evaluate, { host }: FileRun, { namespaces }: ScopePlan): Namespace[] {
  const objects: Namespace[] = [];
  for (const name of namespaces) {
    const holder = objects.at(-1);
    const value = holder ? holder[name] : (lookUp(outer, name).value ?? host?.exports[name] ?? host?.defaultExport);
    objects.push(Object(value) as Namespace);
  }
  return objects;
}

function lookUp(
  evaluate: Evaluate,
  name: string,
): { state: 'bound' | 'global' | 'unbound' | 'reserved'; value?: unknown } {
  try {
    const [value] = evaluate(`"use strict"; (${name}) => 0; [${name}]`) as [unknown];
    return {
      state: name in globalThis && Object.is(value, (globalThis as Namespace)[name]) ? 'global' : 'bound',
      value,
    };
  } catch (error) {
    return { state: error instanceof ReferenceError ? 'unbound' : 'reserved' };
  }
}

/** What the module imports or exports by a name that is not among its variables. */
async function offeredByHost({ plan, host, modules }: FileRun, name: string): Promise<(() => unknown) | undefined> {
  if (!host || !plan.host) return undefined;
  const { imported, specifier } = plan.host.imports.find(({ local }) => local === name) ?? {};
  // It may be a type, from a module that only has types.
  const module = specifier && (await modules.registry.import(specifier, plan.host.path).catch(() => undefined));
  const namespace = module ? (module.namespace as Namespace) : undefined;
  if (namespace && imported === '*') return () => namespace;
  if (namespace && imported! in namespace) return () => namespace[imported!];
  const { exports, defaultExport } = host;
  if (Object.prototype.propertyIsEnumerable.call(exports, name)) return () => exports[name];
  const ownName = typeof defaultExport === 'function' ? defaultExport.name : undefined;
  const isEmpty =
    defaultExport === undefined || (defaultExport === exports && ownName === undefined && name in globalThis);
  return !isEmpty && [ownName, plan.host.defaultName].includes(name) ? () => defaultExport : undefined;
}

/** What examples use without a word: the names of CommonJS, assertions, and at Node's prompt its modules. */
function conventional({ plan: { path } }: FileRun, { builtins }: ScopePlan, name: string): unknown {
  const given: Namespace = { __filename: path, __dirname: dirname(path), module: { exports: {} }, exports: {}, expect };
  if (Object.hasOwn(given, name)) return given[name];
  return name === 'assert' || (builtins && isBuiltin(name)) ? createRequire(path)(`node:${name}`) : undefined;
}
