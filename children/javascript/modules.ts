import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';
import { attempt } from '../../core/attempt.js';
import type { Plan } from '../../core/run/javascript/protocol.js';
import { forgetCommonJs, hookRequire } from './commonjs.js';
import { savedText } from '../../core/project/javascript/disk.js';
import { createRegistry, type Evaluate, type Namespace, type Registry } from './registry.js';
import { isInstalled } from '../../core/project/javascript/paths.js';

/** The module whose comments hold the examples. */
export interface HostModule {
  /** Undefined if a CommonJS module returned before its end. */
  readonly evaluate: Evaluate | undefined;
  readonly exports: Namespace;
  readonly defaultExport: unknown;
}

export interface Modules {
  /** The registry of the file that is open. */
  readonly registry: Registry;
  /** Loads the host of a plan, if it has one. */
  open(plan: Plan): Promise<HostModule | undefined>;
  close(options: { readonly mayShare: boolean }): void;
}

/** Up to this many modules load in a few milliseconds, so each file gets instances of its own. */
const maxPrivateModules = 100;
/** For this many milliseconds after they were looked at, shared modules are taken to be unchanged on disk. */
const trustTime = 500;
const now = performance.now.bind(performance);

/**
 * Gives each file its modules. A large library is loaded once for a series of files, which is sound as far as findings
 * go, because the parent repeats a failure in a new process.
 */
export function createModules(onBuiltin: (exports: unknown) => void): Modules {
  let registry = createRegistry(onBuiltin);
  let isShared = false;
  let checkedAt = 0;
  let loadedUnder = '';
  /** The files that ran with this registry. A second run must not find the state that the first one left. */
  const served = new Set<string>();
  hookRequire(() => registry, onBuiltin);

  function isCurrent(): boolean {
    if (now() - checkedAt < trustTime) return true;
    checkedAt = now();
    return registry.disk.isUnchanged();
  }

  function renew(): void {
    forgetCommonJs();
    registry = createRegistry(onBuiltin);
    checkedAt = now();
    served.clear();
  }

  /** @param first modules to load before the host */
  async function load({ path, host, settingsPath }: Plan, first: readonly string[]): Promise<HostModule | undefined> {
    served.add(path);
    const realPath = registry.disk.realPath(host?.path ?? path);
    Object.assign(registry, { hostPath: realPath, wrapper: host?.wrapper });
    if (!host) return undefined;
    if (!isShared) registry.disk.override(realPath, host.text);

    // What fails here fails again, and is reported, where it is imported.
    for (const specifier of first) await registry.import(specifier, settingsPath).catch(() => {});
    const namespace = (await registry.import(pathToFileURL(realPath).href, realPath)).namespace as Namespace;
    for (const { specifier } of host.imports) await registry.import(specifier, realPath).catch(() => {});
    const exports = registry.loadedNamespace(realPath) ?? (Object(createRequire(realPath)(realPath)) as Namespace);
    return { evaluate: registry.evaluators.get(realPath), exports, defaultExport: namespace.default };
  }

  return {
    get registry() {
      return registry;
    },
    async open(plan) {
      const { path, host, preload, entries } = plan;
      const isSaved = !host || attempt(() => savedText(host.path)) === host.text;
      const isPlain = isSaved && host?.wrapper === undefined && !(host && isInstalled(host.path));
      // A module may have kept the time, the zone or the `Date` that it found.
      const conditions = JSON.stringify(plan.conditions);
      if (!isShared || !isPlain || served.has(path) || conditions !== loadedUnder || !isCurrent()) renew();
      [isShared, loadedUnder] = [isPlain, conditions];
      try {
        return await load(plan, preload);
      } catch (error) {
        // A cycle of imports may work only if it is entered where the library's users enter it.
        const entry = entries.find((each) => each.path !== host?.path);
        if (!entry || !(error instanceof ReferenceError || error instanceof TypeError)) throw error;
        renew();
        return load(plan, [...preload, pathToFileURL(entry.path).href]).catch(() => {
          throw error;
        });
      }
    },
    close({ mayShare }) {
      isShared &&= mayShare && registry.size > maxPrivateModules;
    },
  };
}
