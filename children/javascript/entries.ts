import { pathToFileURL } from 'node:url';
import { attempt } from '../../core/attempt.js';
import type { Entry, Offer, ScopePlan, Thrown } from '../../core/run/javascript/protocol.js';
import type { FileRun } from './file-run.js';
import type { Namespace } from './registry.js';
import { describe, noteLoadError } from './thrown.js';

/** What the entries of the project's packages give one scope. */
export interface Entries {
  find(name: string): Promise<(() => unknown) | undefined>;
  /** Tells the parent of the names that were not found, and of those that there are. */
  reportLacking(): void;
}

export function openEntries({ plan, host, modules, activity, send }: FileRun, scope: ScopePlan): Entries {
  const task = scope.tasks.find(({ role }) => role !== 'setup')!.id;
  const loaded = new Map<Entry, Namespace | undefined>();
  const lacking: string[] = [];
  let thrown: Thrown | undefined;

  async function load(entry: Entry): Promise<void> {
    send({ type: 'at', task, offset: 0, loads: true });
    try {
      const module = await activity.unlessStalled(modules.registry.import(pathToFileURL(entry.path).href, plan.path));
      loaded.set(entry, module.namespace as Namespace);
    } catch (error) {
      loaded.set(entry, undefined);
      thrown ??= describe(noteLoadError(error));
    }
  }

  return {
    async find(name) {
      // At a prompt it is the last value.
      if (name === '_' && scope.tasks.some(({ role }) => role === 'prompt')) return undefined;
      for (const entry of plan.entries) {
        if (!loaded.has(entry)) await load(entry);
        const namespace = loaded.get(entry);
        if (!namespace) continue;
        if (name in namespace) return () => namespace[name];
        const main = namespace.default;
        if (isNameOf(entry, name) || (typeof main === 'function' && name === main.name)) return () => main ?? namespace;
      }
      lacking.push(name);
      return undefined;
    },
    reportLacking() {
      if (lacking.length === 0) return;
      const offers = [...loaded].flatMap(([{ path }, each]) => (each ? offerOf(path, each, each.default) : []));
      // What an entry that does not load would offer is unknown, and the module is no stand-in for it.
      if (host && plan.host && !thrown) offers.push(offerOf(plan.host.path, host.exports, host.defaultExport));
      send({ type: 'lacking', task, names: lacking, offers, thrown });
    },
  };
}

const isNameOf = (entry: Entry, name: string): boolean =>
  name === entry.name || name === entry.name?.replace(/^./, (first) => first.toUpperCase());

const offerOf = (path: string, exports: object, main: unknown): Offer => ({
  path,
  named: attempt(() => Object.keys(exports)) ?? [],
  ofDefault: attempt(() => Object.getOwnPropertyNames(main)) ?? [],
});
