// The part of TypeScript's client that we use. It is bundled into dist/typescript.cjs, and only `process.ts` loads it:
// as a dependency, the package would take over the user's `tsc`.
export {
  API,
  flattenDiagnosticMessage,
  JsxEmit,
  ModifierFlags,
  ModuleKind,
  ModuleResolutionKind,
  ScriptTarget,
  SignatureKind,
  SymbolFlags,
  TypeFlags,
  TypeFormatFlags,
} from 'typescript7/sync';
export { SyntaxKind } from 'typescript7/ast';
