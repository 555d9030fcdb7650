// Links the modules of `node:vm` without waiting, as `require` must. Node offers that from 22.21 and 24.8 on. Before,
// and for the source phase, only V8's own module behind the `vm` one does, and this file alone reaches for it.
import type vm from 'node:vm';

interface Wrap {
  link(...parts: unknown[]): void;
  instantiate(): void;
  getModuleRequests(): Request[];
  isGraphAsync?(): boolean;
  instantiateSync?(): boolean;
  setModuleSourceObject?(source: object): void;
}

interface Request {
  readonly specifier: string;
  readonly phase?: unknown;
}

interface Offered {
  readonly moduleRequests?: readonly Request[];
  linkRequests?(modules: readonly vm.Module[]): void;
  hasAsyncGraph?(): boolean;
}

function hidden(holder: object, name: string): unknown {
  const key = Object.getOwnPropertySymbols(holder).find(({ description }) => description === name);
  return key && (holder as Record<symbol, unknown>)[key];
}

const wrapOf = (module: vm.Module): Wrap => hidden(module, 'kWrap') as Wrap;

export function requestsOf(module: vm.Module): readonly Request[] {
  return (module as Offered).moduleRequests ?? wrapOf(module).getModuleRequests();
}

/** @param modules one for each of its requests */
export function linkRequests(module: vm.Module, modules: readonly vm.Module[]): void {
  const offered = module as Offered;
  if (offered.linkRequests) return offered.linkRequests(modules);
  // The arguments changed in the middle of a release line, and wrong ones abort the process.
  const takesSpecifiers = String(hidden(Object.getPrototypeOf(module) as object, 'kLink')).includes('link(specifiers');
  const specifiers = requestsOf(module).map(({ specifier }) => specifier);
  wrapOf(module).link(...(takesSpecifiers ? [specifiers] : []), modules.map(wrapOf));
}

export function instantiate(module: vm.Module): void {
  const offered = module as Partial<Pick<Wrap, 'instantiate'>>;
  if (offered.instantiate) offered.instantiate();
  else wrapOf(module).instantiate();
}

/** Whether a linked module, or one that it imports, has a top-level `await`. */
export function isAsync(module: vm.Module): boolean {
  const answer = (module as Offered).hasAsyncGraph?.() ?? wrapOf(module).isGraphAsync?.();
  // The first versions that could require an ES module tell only here.
  return answer ?? wrapOf(module).instantiateSync?.() ?? false;
}

/** Sets what `import source` gives, in a Node that has that syntax. */
export const setSource = (module: vm.Module, source: object): void => wrapOf(module).setModuleSourceObject?.(source);
