import Module, { createRequire, isBuiltin } from 'node:module';
import { dirname } from 'node:path';
import { pathToFileURL } from 'node:url';
import { compileFunction } from 'node:vm';
import { evaluatorCode } from '../../core/run/javascript/protocol.js';
import { importFrom, type Evaluate, type Registry } from './registry.js';
import { isInstalled, isTypeScript } from '../../core/project/javascript/paths.js';
import { commonJsNames, isDeclaredModule, sourceOf } from './sources.js';
import { sourceMaps } from './transform.js';

/** The part of Node's CommonJS loader that tools have always had to patch. */
interface Internals {
  _cache: Record<string, unknown>;
  _pathCache: Record<string, string>;
  _extensions: Record<string, (module: NodeJS.Module, path: string) => void>;
  _resolveFilename: (request: string, parent: { filename?: string } | undefined, ...rest: unknown[]) => string;
  _load: (request: string, ...rest: unknown[]) => unknown;
}

const internals = Module as unknown as Internals;
const expose = '$doctestExpose';

/** Makes `require` resolve and compile as the current registry does. */
export function hookRequire(current: () => Registry, onBuiltin: (exports: unknown) => void): void {
  const { _resolveFilename: resolveNatively, _load: load } = internals;
  const loadNatively = internals._extensions['.js']!;
  let isResolving = false;

  internals._load = (request, ...rest) => {
    const exports = load.call(Module, request, ...rest);
    if (isBuiltin(request)) onBuiltin(exports);
    return exports;
  };

  internals._resolveFilename = (request, parent, ...rest) => {
    const importer = parent?.filename;
    const natively = (): string => resolveNatively.call(Module, request, parent, ...rest);
    if (isResolving || !importer || isBuiltin(request) || rest[1] !== undefined) return natively();
    try {
      isResolving = true;
      return current().resolve(request, importer, (name, from) =>
        from === importer ? natively() : createRequire(from).resolve(name),
      );
    } finally {
      isResolving = false;
    }
  };

  internals._extensions['.js'] = (module, path) => {
    const registry = current();
    const isPlain =
      isInstalled(path) && !isTypeScript(path) && path !== registry.hostPath && !registry.loadedNamespace(path);
    const isForNode = isPlain && !isDeclaredModule(path, registry.resolver);
    const required = isForNode ? undefined : registry.require(path);
    if (required) return void (module.exports = required.exports);
    registry.countModule();
    if (isForNode) loadNatively(module, path);
    else compile(registry, module, path);
  };
  // Some versions of Node have handlers of their own for these, which would go around the registry.
  for (const extension of ['.mjs', '.ts', '.mts', '.cts'])
    if (extension in internals._extensions) internals._extensions[extension] = internals._extensions['.js'];
}

/** Forgets every CommonJS module but native addons, which can be loaded only once. */
export function forgetCommonJs(): void {
  for (const path of Object.keys(internals._cache)) if (!path.endsWith('.node')) delete internals._cache[path];
  for (const key of Object.keys(internals._pathCache)) delete internals._pathCache[key];
}

function compile(registry: Registry, module: NodeJS.Module, path: string): void {
  const { disk, resolver } = registry;
  const wrap = (alwaysTransform: boolean): ((...values: unknown[]) => void) => {
    const { code, map } = sourceOf(path, disk, resolver, alwaysTransform);
    sourceMaps.set(path, map);
    const hook = `;${expose}(${evaluatorCode});`;
    const at = path === registry.hostPath && !map ? registry.wrapper : undefined;
    const exposed = at === undefined ? `${code}\n${hook}` : code.slice(0, at) + hook + code.slice(at);
    return compileFunction(exposed, [...commonJsNames, expose, '$doctestMeta'], {
      filename: path,
      importModuleDynamically: importFrom(registry, path),
    }) as (...values: unknown[]) => void;
  };

  let run;
  try {
    run = wrap(false);
  } catch {
    run = wrap(true);
  }
  const meta = { url: pathToFileURL(path).href, filename: path, dirname: dirname(path) };
  const keep = (evaluate: Evaluate): void => void registry.evaluators.set(path, evaluate);
  run.call(module.exports, module.exports, createRequire(path), module, path, dirname(path), keep, meta);
}
