import { statSync } from 'node:fs';
import { dirname } from 'node:path';
import type {
  CompilerHost,
  CompilerOptions,
  ResolutionMode,
  ResolvedModuleWithFailedLookupLocations as Resolution,
  SourceFile,
} from 'typescript';
import { directImport, generatedMark, typescript } from './compiler.js';
import { findUp } from './tsconfig.js';

/** What the compiler has read, kept from one program to the next. */
export interface FileCache {
  /** The texts that stand in for the disk's. */
  overlay: ReadonlyMap<string, string>;
  readonly parsed: Map<string, { readonly file: SourceFile; readonly overlaid: boolean }>;
  /** The state in which each of the project's own files was read. */
  readonly stamps: Map<string, string>;
}

/** A value that changes when a file does, or when a folder gains or loses an entry. */
export function stampOf(path: string): string {
  try {
    const { mtimeMs, size, ino } = statSync(path);
    return `${mtimeMs} ${size} ${ino}`;
  } catch {
    return '';
  }
}

export function createHost(options: CompilerOptions, cache: FileCache): CompilerHost {
  const ts = typescript();
  const host = ts.createCompilerHost(options);
  const resolutions = ts.createModuleResolutionCache(
    host.getCurrentDirectory(),
    (path) => host.getCanonicalFileName(path),
    options,
  );
  const resolve = (name: string, importer: string, mode: ResolutionMode): Resolution =>
    ts.resolveModuleName(name, importer, options, host, resolutions, undefined, mode);

  host.jsDocParsingMode = ts.JSDocParsingMode.ParseForTypeErrors;
  host.fileExists = (path) => cache.overlay.has(path) || ts.sys.fileExists(path);
  host.getModuleResolutionCache = () => resolutions;
  host.getSourceFile = (path, version) => {
    const overlaid = cache.overlay.get(path);
    const known = cache.parsed.get(path);
    if (known && (overlaid === undefined ? !known.overlaid : known.file.text === overlaid)) return known.file;
    if (!path.includes('/node_modules/') && !path.includes(generatedMark) && !cache.stamps.has(path)) {
      cache.stamps.set(path, stampOf(path));
    }
    const text = overlaid ?? ts.sys.readFile(path);
    if (text === undefined) return undefined;
    const file = known?.file.text === text ? known.file : ts.createSourceFile(path, text, version);
    cache.parsed.set(path, { file, overlaid: overlaid !== undefined });
    return file;
  };
  host.resolveModuleNameLiterals = (literals, importer, _redirect, _options, file) =>
    literals.map((literal) => {
      if (literal.text.startsWith(directImport)) {
        const resolvedFileName = literal.text.slice(directImport.length);
        const extension = /(?:\.d)?\.\w+$/.exec(resolvedFileName)?.[0].toLowerCase() ?? '';
        return { resolvedModule: { resolvedFileName, extension } };
      }
      const found = resolve(literal.text, importer, ts.getModeForUsageLocation(file, literal, options));
      if (!importer.includes(generatedMark)) return found;
      // As in a run, an example may leave out an extension, and its package's name means that package: not a
      // published copy that something else has installed.
      const own = ownPackage(literal.text, importer);
      const { resolvedFileName = '', isExternalLibraryImport } = found.resolvedModule ?? {};
      const isCopy = own && isExternalLibraryImport && !isInPackage(resolvedFileName, own.folder);
      if (found.resolvedModule && !isCopy) return found;
      return resolve(own ? own.folder + own.subpath : literal.text, importer, ts.ModuleKind.CommonJS);
    });
  return host;
}

const isInPackage = (path: string, folder: string): boolean =>
  path.startsWith(`${folder}/`) && !path.includes('/node_modules/', folder.length);

/** The package around `importer`, if the specifier starts with its name. */
function ownPackage(specifier: string, importer: string): { folder: string; subpath: string } | undefined {
  const ts = typescript();
  const manifest = findUp(dirname(importer), 'package.json');
  if (manifest === undefined) return undefined;
  const { name } = (ts.readConfigFile(manifest, (path) => ts.sys.readFile(path)).config ?? {}) as { name?: unknown };
  if (typeof name !== 'string' || !`${specifier}/`.startsWith(`${name}/`)) return undefined;
  return { folder: dirname(manifest), subpath: specifier.slice(name.length) || '/' };
}
