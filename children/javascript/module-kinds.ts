// The modules that are not JavaScript text in a file.
import { readFileSync } from 'node:fs';
import vm from 'node:vm';
import { attempt } from '../../core/attempt.js';
import { instantiate, linkRequests, setSource } from './linking.js';

export type Namespace = Record<string, unknown>;

export function synthetic(namespace: Namespace): vm.Module {
  const names = Object.keys(namespace);
  return new vm.SyntheticModule(names, function () {
    for (const name of names) this.setExport(name, namespace[name]);
  });
}

/** @param isCompiled whether `default` means `exports.default`, as for a compiler, where Node gives all of `exports` */
export function fromCommonJs(exports: unknown, isCompiled: boolean): vm.Module {
  const fields = Object(exports) === exports ? (exports as Namespace) : {};
  const namespace = Object.create(null) as Namespace;
  for (const name of Object.keys(fields)) namespace[name] = attempt(() => fields[name]);
  if (!(isCompiled && fields.__esModule && 'default' in fields)) namespace.default = exports;
  return synthetic(namespace);
}

/** What `require` gives for an ES module that has been evaluated, by Node's rules. */
export function forRequire(module: vm.Module): unknown {
  const namespace = module.namespace as Namespace;
  if ('module.exports' in namespace) return namespace['module.exports'];
  if (!('default' in namespace) || '__esModule' in namespace) return namespace;
  const facade = new vm.SourceTextModule(
    'export * from "m"; export { default } from "m"; export const __esModule = true;',
  );
  linkRequests(
    facade,
    facade.dependencySpecifiers.map(() => module),
  );
  instantiate(facade);
  void facade.evaluate();
  return facade.namespace;
}

export function fromDataUrl(url: string, options: vm.SourceTextModuleOptions): vm.Module {
  const [, type = '', base64, body = ''] = /^data:([^,;]*)[^,]*?(;base64)?,([^]*)/.exec(url) ?? [];
  const text = base64 ? Buffer.from(decodeURIComponent(body), 'base64').toString() : decodeURIComponent(body);
  return type.endsWith('json') ? synthetic({ default: JSON.parse(text) }) : new vm.SourceTextModule(text, options);
}

interface Wasm {
  Module: {
    new (bytes: Uint8Array, options: object): object;
    imports(module: object): { module: string }[];
    exports(module: object): { name: string; kind: string }[];
  };
  Instance: new (module: object, imports: object) => object;
}

const wasm = (): Wasm => (globalThis as unknown as { WebAssembly: Wasm }).WebAssembly;

export function compileWasm(path: string): object {
  const options = { builtins: ['js-string'], importedStringConstants: 'wasm:js/string-constants' };
  return new (wasm().Module)(readFileSync(path), options);
}

/** WebAssembly as an ES module: what it imports are modules, and a global is exported as its value. */
export function fromWasm(path: string): vm.Module {
  const { Module, Instance } = wasm();
  const compiled = compileWasm(path);
  const specifiers = [...new Set(Module.imports(compiled).map(({ module }) => JSON.stringify(module)))];
  const lines = [
    ...specifiers.map((specifier, index) => `import * as i${index} from ${specifier};`),
    `const { exports } = import.meta.start({ ${specifiers.map((each, index) => `[${each}]: i${index}`).join()} });`,
    ...Module.exports(compiled).map(({ name, kind }, index) => {
      const value = `exports[${JSON.stringify(name)}]${kind === 'global' ? '.value' : ''}`;
      return `const e${index} = ${value}; export { e${index} as ${JSON.stringify(name)} };`;
    }),
  ];
  return new vm.SourceTextModule(lines.join('\n'), {
    identifier: path,
    initializeImportMeta: (meta) =>
      Object.assign(meta, { start: (imports: object) => new Instance(compiled, imports) }),
  });
}

/** The source phase of a WebAssembly file, which is also the default export. Nothing that it imports is loaded. */
export function wasmSource(path: string): vm.Module {
  if (!/\.wasm$/i.test(path)) throw new SyntaxError(`Only WebAssembly has a source phase, and ${path} is none`);
  const source = compileWasm(path);
  const module = synthetic({ default: source });
  setSource(module, source);
  return module;
}
