import { createRequire, isBuiltin } from 'node:module';
import { dirname } from 'node:path';
import { pathToFileURL } from 'node:url';
import vm from 'node:vm';
import { attempt } from '../../core/attempt.js';
import { evaluatorCode } from '../../core/run/javascript/protocol.js';
import { openDisk, type Disk } from '../../core/project/javascript/disk.js';
import type { Resolver } from '../../core/project/javascript/resolver.js';
import {
  createRunResolver,
  isInstalled,
  isTypeScript,
  resolveImport,
  type ResolveForRun,
} from '../../core/project/javascript/resolve.js';
import { isDeclaredModule, sourceOf } from './sources.js';
import { sourceMaps } from './transform.js';

export type Evaluate = (this: void, code: string) => unknown;
export type Namespace = Record<string, unknown>;

/**
 * One instance of every module that was asked for. Node's own loader can never forget an ES module, so they are linked
 * here, and a new registry starts from nothing.
 */
export interface Registry {
  readonly disk: Disk;
  readonly resolver: Resolver;
  readonly manifests: Resolver & { packages: Resolver['ownPackages'] };
  readonly resolve: ResolveForRun;
  /** For each module of the project, a way to evaluate code among its private names. */
  readonly evaluators: Map<string, Evaluate>;
  hostPath: string | undefined;
  wrapper: number | undefined;
  readonly size: number;
  countModule(): void;
  /** Resolves to the module, evaluated. Its namespace would be taken for a promise if it exported `then`. */
  import(specifier: string, importer: string): Promise<vm.Module>;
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
  let linking: Promise<unknown> = Promise.resolve();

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
      importModuleDynamically: (specifier) => registry.import(specifier, path),
    });
  }

  function moduleAt(path: string, importer: string): vm.Module {
    let module = modules.get(path);
    if (module) return module;
    // Node gives an ES module the whole of `module.exports` as the default; compilers give its `default`.
    const key = `${path}\0${isDeclaredModule(importer, resolver) && !isDocumentPath(importer) ? 'node' : 'compiled'}`;
    if ((module = modules.get(key))) return module;
    if (!asset.test(path) && !/\.(?:json|node)$/i.test(path)) {
      try {
        module = compile(path, false);
      } catch {
        module = compile(path, true);
      }
    }
    if (module) size++;
    else
      module = synthetic(
        asset.test(path) ? { default: path } : namespaceOf(createRequire(path)(path), key.endsWith('compiled')),
      );
    modules.set(module instanceof vm.SourceTextModule ? path : key, module);
    return module;
  }

  async function find(specifier: string, importer: string): Promise<vm.Module> {
    if (!isBuiltin(specifier) && !specifier.startsWith('data:'))
      return moduleAt(resolve(specifier, importer, resolveImport), importer);
    const namespace = (await import(specifier)) as Namespace;
    onBuiltin(namespace.default);
    if (!modules.has(specifier)) modules.set(specifier, synthetic(namespace));
    return modules.get(specifier)!;
  }

  async function link(specifier: string, importer: string): Promise<vm.Module> {
    for (;;) {
      const known = modules.size;
      const requests: Promise<unknown>[] = [];
      let hasFailed = false;
      try {
        const module = await find(specifier, importer);
        if (module.status !== 'unlinked') return module;
        await module.link((name, { identifier }) => {
          const request = hasFailed ? Promise.reject(new Error('Linking has failed')) : find(name, identifier);
          requests.push(request);
          return request;
        });
        return module;
      } catch (error) {
        hasFailed = true;
        await Promise.allSettled(requests);
        const unlinked = [...modules.keys()].slice(known);
        for (const key of unlinked) modules.delete(key);
        if (!declareType(error, unlinked)) throw error;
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
    manifests: { ...resolver, packages: (path) => resolver.ownPackages(path) },
    resolve,
    evaluators: new Map(),
    hostPath: undefined,
    wrapper: undefined,
    get size() {
      return size;
    },
    countModule: () => void size++,
    async import(specifier, importer) {
      // Two graphs that share a module cannot be linked at the same time.
      const linked = linking.then(() => link(specifier, importer));
      linking = linked.catch(() => {});
      const module = await linked;
      await module.evaluate();
      return module;
    },
    loadedNamespace(path) {
      const module = modules.get(path);
      return module?.status === 'evaluated' ? (module.namespace as Namespace) : undefined;
    },
    metaOf,
  };
  return registry;
}

const isDocumentPath = (path: string): boolean => !/\.[mc]?[jt]sx?$/i.test(path);

function namespaceOf(exports: unknown, isCompiled: boolean): Namespace {
  const fields = Object(exports) === exports ? (exports as Namespace) : {};
  const names = Object.keys(fields);
  const namespace = Object.create(null) as Namespace;
  for (const name of names) namespace[name] = attempt(() => fields[name]);
  if (!(isCompiled && fields.__esModule && 'default' in fields)) namespace.default = exports;
  return namespace;
}

function synthetic(namespace: Namespace): vm.Module {
  const names = Object.keys(namespace);
  return new vm.SyntheticModule(names, function () {
    for (const name of names) this.setExport(name, namespace[name]);
  });
}
