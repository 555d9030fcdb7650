import { normalize } from 'node:path';
import type { ModuleResolutionEntry, RawCompilerOptions } from 'typescript7/proto';
import type { API, ModuleResolver, Project, ResolveModuleNameCallback, Snapshot } from 'typescript7/sync';
import type { Document } from '../../model/index.js';
import { isInstalled, isScript } from '../../project/javascript/index.js';
import { diskVersion, openBuffers, sourceKind, sourceText } from '../../project/sources.js';
import { contentStart } from '../../text/lines.js';
import { compiler, compilerPath } from './process.js';

/** Texts that stand in for the disk's, by the compiler's spelling of their paths. */
export type Overlay = ReadonlyMap<string, string>;

export interface Plan {
  readonly roots: readonly string[];
  readonly options: RawCompilerOptions;
  readonly overlay: Overlay;
  /** Answers that are known beforehand. */
  readonly resolutions: ModuleResolutionEntry[];
  /** Answers all other imports, in place of the compiler's own resolution. */
  readonly resolve?: ResolveModuleNameCallback | undefined;
}

/** One program in the compiler's memory. */
export interface Compilation {
  readonly api: API;
  readonly options: RawCompilerOptions;
  /** The value of `surroundings` when it was made. */
  readonly surroundings: string;
  /** Changes with every edit. */
  readonly project: () => Project;
  readonly files: () => ReadonlySet<string>;
  /** Takes in changed texts, which is far cheaper than compiling anew. False if the overlay holds other files. */
  edit(overlay: Overlay): boolean;
  dispose(): void;
}

export const withoutMark = (text: string): string => text.slice(contentStart(text));

/** Changes whenever an import could mean another file, or a file that is in no buffer has changed. */
export function surroundings(): string {
  const buffers = [...openBuffers()].flatMap(([path, text]) =>
    isScript(path) ? [path] : /\.jsonc?$|\.ya?ml$/i.test(path) ? [path, text] : [],
  );
  return [diskVersion(), ...buffers].join('\n');
}

export const isCurrent = (compilation: Compilation): boolean =>
  compilation.api === compiler() && compilation.surroundings === surroundings();

/** The modules that are not as they are on disk: an editor's, and the file that is being checked. */
export function unsavedModules({ path, text }: Document): Map<string, string> {
  const unsaved = new Map([...openBuffers()].filter(([other]) => isScript(other)));
  if (isScript(path) && withoutMark(sourceText(path) ?? '') !== withoutMark(text)) unsaved.set(path, text);
  return new Map([...unsaved].map(([name, content]) => [compilerPath(name), withoutMark(content)]));
}

const layerOf = (files: Iterable<readonly [string, string]>): { kind: 'layer'; files: Record<string, string> } => ({
  kind: 'layer',
  files: Object.fromEntries(files),
});

/** A file that another live compilation holds is not parsed again, so dispose of a former one only afterwards. */
export function compile({ roots, options, overlay, resolutions, resolve }: Plan): Compilation {
  const api = compiler();
  const moduleResolver: ModuleResolver = api.createModuleResolver(options, {
    moduleResolutions: { fallback: 'resolve', entries: resolutions },
    resolveModuleName: resolve,
  });
  const first = api.createSnapshot({
    fileSystem: layerOf(overlay),
    createPrograms: [{ rootFiles: roots, compilerOptions: options, options: { moduleResolver } }],
  });
  const { id } = first.operation.createdPrograms[0];
  let snapshot: Snapshot = first;
  let texts = overlay;

  const project = (): Project => snapshot.getProject(id)!;

  function readFiles(): Set<string> {
    const names = project().program.getSourceFileNames();
    // The compiler reads them by itself, and a change to one must still be noticed.
    for (const name of names) if (!texts.has(name) && !isInstalled(normalize(name))) sourceKind(normalize(name));
    return new Set(names);
  }

  let files = readFiles();
  return {
    api,
    options,
    surroundings: surroundings(),
    project,
    files: () => files,
    edit(next) {
      if (next.size !== texts.size || [...next.keys()].some((path) => !texts.has(path))) return false;
      const changed = [...next].filter(([path, text]) => texts.get(path) !== text);
      if (changed.length === 0) return true;
      const former = snapshot;
      snapshot = former.update({ fileSystem: layerOf(changed), ensurePrograms: true });
      former.dispose();
      texts = next;
      files = readFiles();
      return true;
    },
    dispose() {
      if (api !== compiler()) return;
      snapshot.dispose();
      moduleResolver.dispose();
    },
  };
}
