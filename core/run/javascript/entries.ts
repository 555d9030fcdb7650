import type { Analysis } from '../../model/index.js';
import { isScript, staticResolver, type Resolution } from '../../project/javascript/index.js';
import { sourceText } from '../../project/sources.js';
import type { Entry } from './protocol.js';

/** The packages whose exports the examples of a file may use without an import. */
export interface Entries {
  readonly entries: readonly Entry[];
  /** Why the entry of the package around the file is not there, if its build would write it. */
  readonly unbuilt: string | undefined;
}

/**
 * @example
 * identifierOf('@scope/big-number.js') // => 'bigNumber'
 */
export const identifierOf = (packageName: string): string =>
  packageName.replace(/^@.*\/|[.-]js$/g, '').replace(/[-.]+(\w)/g, (_, letter: string) => letter.toUpperCase());

/** A source comes before its build, so that the entry and the module under the comment share their classes. */
export function entriesOf({ path, project }: Analysis): Entries {
  const resolver = staticResolver();
  const { packages } = project.settings;
  const around = resolver.packageAround(path);
  const own = around && resolver.entryOf(around);
  const entryOf = (name: string | undefined, found: Resolution | undefined): Entry[] =>
    found?.kind === 'file' && isLibrary(found.path) ? [{ path: found.path, name: name && identifierOf(name) }] : [];
  return {
    entries: [
      ...entryOf(around?.name, own),
      ...packages.flatMap((name) => entryOf(name, resolver.resolve(name, path, { packages }))),
    ],
    unbuilt: own?.kind === 'open' && own.needsBuild ? own.reason : undefined,
  };
}

/** Loading a command or a server would start it. */
function isLibrary(path: string): boolean {
  const text = (isScript(path) && sourceText(path)) || '';
  return !text.startsWith('#!') && /\bexports?\b/.test(text);
}
