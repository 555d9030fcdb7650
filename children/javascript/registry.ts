import { createRequire, isBuiltin } from 'node:module';
import { dirname } from 'node:path';
import { pathToFileURL } from 'node:url';
import vm from 'node:vm';
import { evaluatorCode } from '../../core/run/javascript/protocol.js';
import { openDisk, type Disk } from '../../core/project/javascript/disk.js';
import type { Resolver } from '../../core/project/javascript/resolver.js';
import { isInstalled, isScript, isTypeScript, sourcePhase } from '../../core/project/javascript/paths.js';
import { createRunResolver, resolveImport, type ResolveForRun } from '../../core/project/javascript/resolve.js';
import { instantiate, isAsync, linkRequests, requestsOf } from './linking.js';
import {
  forRequire,
  fromCommonJs,
  fromDataUrl,
  fromWasm,
  synthetic,
  wasmSource,
  type Namespace,
} from './module-kinds.js';
import { isDeclaredModule, sourceOf } from './sources.js';
import { sourceMaps } from './transform.js';

export type Evaluate = (this: void, code: string) => unknown;
export type { Namespace };

/**
 * One instance of every module that was asked for. Node's own loader can never forget an ES module, so they are linked
 * here, and a new registry starts from nothing.
 */
export interface Registry {
  readonly disk: Disk;
  readonly resolver: Resolver;
  readonly resolve: ResolveForRun;
  /** For each module of the project, a way to evaluate code among its private names. */
  readonly evaluators: Map<string, Evaluate>;
  hostPath: string | undefined;
  wrapper: number | undefined;
  readonly size: number;
  countModule(): void;
  /** Resolves to the module, evaluated. Its namespace would be taken for a promise if it exported `then`. */
  import(specifier: string, importer: string, phase?: string): Promise<vm.Module>;
  /** What `require` gives for an ES module: the very instance that `import` gives. Undefined for any other file. */
  require(path: string): { readonly exports: unknown } | undefined;
  loadedNamespace(path: string): Namespace | undefined;
  metaOf(path: string): object;
}

/** What bundlers let code import, and what no example needs the content of. */
const asset = /\.(?:css|less|s[ac]ss|styl|svg|png|jpe?g|gif|webp|avif|ico|woff2?|ttf)$/i;

export function createRegistry(onBuiltin: (exports: unknown) => void): Registry {
  const disk = openDisk();
  const { resolver, resolve } = createRunResolver(disk);
  const modules = new Map<string, vm.Module>();
  /** For each TypeScript file, the types that another one exports again without saying that they are types. */
  const exportedTypes = new Map<string, string[]>();
  let size = 0;

  function metaOf(path: string): object {
    const resolveUrl = (specifier: string): string =>
      isBuiltin(specifier)
        ? import.meta.resolve(specifier)
        : specifier.startsWith('.')
          ? new URL(specifier, url).href
          : pathToFileURL(resolve(specifier, path, resolveImport)).href;
    const url = pathToFileURL(path).href;
    return { url, filename: path, dirname: dirname(path), resolve: resolveUrl };
  }

  function compile(path: string, alwaysTransform: boolean): vm.Module | undefined {
    const { code, map, isModule } = sourceOf(path, disk, resolver, alwaysTransform);
    if (!isModule) return undefined;
    const stubs = (exportedTypes.get(path) ?? []).map((name) => `export var ${name};`).join('');
    const hook = isInstalled(path) && path !== registry.hostPath ? '' : `import.meta.doctestExpose(${evaluatorCode});`;
    sourceMaps.set(path, map);
    return new vm.SourceTextModule(`${code}\n;${stubs}${hook}`, {
      identifier: path,
      initializeImportMeta(meta) {
        Object.defineProperties(Object.assign(meta, metaOf(path)), {
          doctestExpose: { value: (evaluate: Evaluate) => registry.evaluators.set(path, evaluate) },
          require: { get: () => createRequire(path) },
        });
      },
      importModuleDynamically: importFrom(registry, path),
    });
  }

  function esModuleAt(path: string): vm.Module | undefined {
    let module = modules.get(path);
    if (module || asset.test(path) || /\.(?:json|node)$/i.test(path)) return module;
    try {
      module = /\.wasm$/i.test(path) ? fromWasm(path) : compile(path, false);
    } catch (error) {
      if (/\.wasm$/i.test(path)) throw error;
      module = compile(path, true);
    }
    if (module) modules.set(path, module);
    if (module) size++;
    return module;
  }

  function once(key: string, make: () => vm.Module): vm.Module {
    if (!modules.has(key)) modules.set(key, make());
    return modules.get(key)!;
  }

  function find(specifier: string, importer: string, phase: unknown): vm.Module {
    if (isBuiltin(specifier)) {
      const exports = process.getBuiltinModule(specifier);
      onBuiltin(exports);
      return once(specifier, () => fromCommonJs(exports, false));
    }
    if (specifier.startsWith('data:')) {
      const options = { identifier: importer, importModuleDynamically: importFrom(registry, importer) };
      return once(specifier, () => fromDataUrl(specifier, options));
    }
    if (specifier.startsWith(sourcePhase)) return find(specifier.slice(sourcePhase.length), importer, 'source');
    const path = resolve(specifier, importer, resolveImport);
    if (phase === 'source') return once(`${path}\0source`, () => wasmSource(path));
    if (asset.test(path)) return once(path, () => synthetic({ default: path }));
    const isCompiled = !isScript(importer) || !isDeclaredModule(importer, resolver);
    const key = `${path}\0${isCompiled ? 'compiled' : 'node'}`;
    return modules.get(key) ?? esModuleAt(path) ?? once(key, () => fromCommonJs(createRequire(path)(path), isCompiled));
  }

  /** Finds all that a module imports before it links any: a CommonJS module among them runs, and may require others. */
  function link(findRoot: () => vm.Module, mustBeIdle = false): vm.Module {
    for (;;) {
      const graph = new Map<vm.Module, vm.Module[]>();
      const visit = (module: vm.Module): vm.Module => {
        if (mustBeIdle && module.status === 'evaluating') throw cycleError(module);
        if (module.status !== 'unlinked' || graph.has(module) || !(module instanceof vm.SourceTextModule))
          return module;
        graph.set(module, []);
        const imported = requestsOf(module).map(({ specifier, phase }) =>
          visit(find(specifier, module.identifier, phase)),
        );
        graph.set(module, imported);
        return module;
      };
      try {
        const root = visit(findRoot());
        for (const [module, imported] of graph) if (module.status === 'unlinked') linkRequests(module, imported);
        if (root.status === 'unlinked') instantiate(root);
        return root;
      } catch (error) {
        const unused = [...modules].filter(([, module]) => graph.has(module) && module.status.endsWith('linked'));
        for (const [key] of unused) modules.delete(key);
        if (
          !declareType(
            error,
            unused.map(([key]) => key),
          )
        )
          throw error;
      }
    }
  }

  /** Only a compiler that sees all files knows that `export { A } from` names a type. Returns whether it was one. */
  function declareType(error: unknown, paths: readonly string[]): boolean {
    const name = /does not provide an export named '([\w$]+)'/.exec(String(error))?.[1];
    if (name === undefined) return false;
    const declaration = new RegExp(
      `\\bexport\\s+(?:declare\\s+)?(?:interface|type)\\s+${name.replaceAll('$', '\\$')}\\b`,
    );
    const owners = paths.filter((path) => {
      if (!isTypeScript(path) || exportedTypes.get(path)?.includes(name) || !declaration.test(disk.read(path)))
        return false;
      return !sourceOf(path, disk, resolver)
        .code.split(/[^\w$]+/)
        .includes(name);
    });
    for (const path of owners) exportedTypes.set(path, [...(exportedTypes.get(path) ?? []), name]);
    return owners.length > 0;
  }

  const registry: Registry = {
    disk,
    resolver,
    resolve,
    evaluators: new Map(),
    hostPath: undefined,
    wrapper: undefined,
    get size() {
      return size;
    },
    countModule: () => void size++,
    async import(specifier, importer, phase) {
      // A module may ask while it is being evaluated, and must then end first.
      await Promise.resolve();
      const module = link(() => find(specifier, importer, phase));
      await module.evaluate();
      return module;
    },
    require(path) {
      if (!esModuleAt(path)) return undefined;
      const module = link(() => esModuleAt(path)!, true);
      if (isAsync(module)) throw asyncError(module);
      // Without a top-level `await`, it has ended by the time the promise is returned.
      module.evaluate().catch(() => {});
      if (module.status === 'errored') throw module.error;
      return { exports: forRequire(module) };
    },
    loadedNamespace(path) {
      const module = modules.get(path);
      return module?.status === 'evaluated' ? (module.namespace as Namespace) : undefined;
    },
    metaOf,
  };
  return registry;
}

/** The `import()` of a module. */
export function importFrom(registry: Registry, importer: string): (...request: unknown[]) => Promise<vm.Module> {
  return (specifier, _referrer, _attributes, phase) => registry.import(String(specifier), importer, String(phase));
}

function cycleError({ identifier }: vm.Module): Error {
  const error = new Error(`Cannot require() ES Module ${identifier} in a cycle`);
  return Object.assign(error, { code: 'ERR_REQUIRE_CYCLE_MODULE' });
}

function asyncError({ identifier }: vm.Module): Error {
  const error = new Error(`require() cannot load ${identifier}, whose graph has a top-level await. Use import()`);
  return Object.assign(error, { code: 'ERR_REQUIRE_ASYNC_MODULE' });
}
