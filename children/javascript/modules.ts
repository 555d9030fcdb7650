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
  /** The files that ran with this registry. A second run must not find the state that the first one left. */
  const served = new Set<string>();
  hookRequire(() => registry, onBuiltin);

  function isCurrent(): boolean {
    if (now() - checkedAt < trustTime) return true;
    checkedAt = now();
    return registry.disk.isUnchanged();
  }

  return {
    get registry() {
      return registry;
    },
    async open({ path, host, preload, settingsPath }) {
      const isSaved = !host || attempt(() => savedText(path)) === host.text;
      const isPlain = isSaved && host?.wrapper === undefined && !(host && isInstalled(path));
      if (!isShared || !isPlain || served.has(path) || !isCurrent()) {
        forgetCommonJs();
        registry = createRegistry(onBuiltin);
        checkedAt = now();
        served.clear();
      }
      isShared = isPlain;
      served.add(path);
      const realPath = registry.disk.realPath(path);
      Object.assign(registry, { hostPath: realPath, wrapper: host?.wrapper });
      if (!host) return undefined;
      if (!isSaved) registry.disk.override(realPath, host.text);

      // What fails here fails again, and is reported, where it is imported.
      for (const specifier of preload) await registry.import(specifier, settingsPath).catch(() => {});
      const namespace = (await registry.import(pathToFileURL(realPath).href, realPath)).namespace as Namespace;
      for (const { specifier } of host.imports) await registry.import(specifier, realPath).catch(() => {});
      const exports = registry.loadedNamespace(realPath) ?? (Object(createRequire(realPath)(realPath)) as Namespace);
      return { evaluate: registry.evaluators.get(realPath), exports, defaultExport: namespace.default };
    },
    close({ mayShare }) {
      isShared &&= mayShare && registry.size > maxPrivateModules;
    },
  };
}
