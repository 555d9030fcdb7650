import type { Node, Program } from 'oxc-parser';
import type { Document } from '../../model/index.js';
import { namesOfDeclaration } from '../javascript/bindings.js';
import { exportedNames, parseHost, reexportsEverything } from '../javascript/module-names.js';

/** The top-level names of the module that holds some examples, by how another module can get at them. */
export interface HostNames {
  readonly isModule: boolean;
  readonly isDeclarationFile: boolean;
  readonly exported: ReadonlySet<string>;
  readonly hidden: ReadonlySet<string>;
  /** Those that a declaration file exports without saying so. */
  readonly unlisted: readonly string[];
  /** Whether it has an `export *`. */
  readonly reexports: boolean;
}

function findNames(path: string, program: Program): HostNames {
  const body: readonly Node[] = program.body;
  const isModule = body.some(({ type }) => /^(?:Import|Export|TSExportAssignment|TSImportEquals)/.test(type));
  const isDeclarationFile = /\.d\.[cm]?ts$/i.test(path);
  const isExported = (node: Node): boolean => node.type === 'ExportNamedDeclaration' && node.declaration !== null;
  // A declaration file exports all that it declares until it has a list of exports, which the addition would be.
  const exportsAll =
    isDeclarationFile && body.every((node) => isExported(node) || !/^(?:Export|TSExportAssignment)/.test(node.type));
  const isPublic = (node: Node): boolean => isExported(node) || (exportsAll && node.type !== 'ImportDeclaration');
  const exported = new Set([...body.filter(isPublic).flatMap(namesOfDeclaration), ...body.flatMap(exportedNames)]);
  const hidden = new Set(body.filter((node) => !isPublic(node)).flatMap(namesOfDeclaration));
  const unlisted = exportsAll
    ? body.filter((node) => isPublic(node) && !isExported(node)).flatMap(namesOfDeclaration)
    : [];
  return { isModule, isDeclarationFile, exported, hidden, unlisted, reexports: reexportsEverything(program) };
}

/** A run asks twice for each file: once ahead, for the shared program, and once in its turn. */
const known = new Map<string, { readonly text: string; readonly names: HostNames | undefined }>();

/** Undefined if the module does not parse. */
export function hostNamesOf(document: Document): HostNames | undefined {
  const { path, text } = document;
  if (known.get(path)?.text !== text) {
    const program = parseHost(document);
    known.set(path, { text, names: program && findNames(path, program) });
  }
  return known.get(path)!.names;
}
