// Puts what the compiler knows of a symbol into words for an editor.
import type { Node } from 'typescript7/ast';
import type { Checker, Symbol, Type } from 'typescript7/sync';
import type { Candidate, Referent } from '../../model/index.js';
import { sourceText } from '../../project/sources.js';
import { typescript } from '../compiler/process.js';
import { fileOf } from './evidence.js';
import { remember } from './things.js';

const maxOverloads = 5;
const maxLength = 600;

export function kindOf(checker: Checker, symbol: Symbol): Candidate['kind'] {
  const { Class, Function, Method, Module, Property, Accessor, EnumMember, Value, Enum } = typescript().SymbolFlags;
  const { flags } = symbol;
  if (flags & Class) return 'class';
  if (flags & Function) return 'function';
  if (flags & Method) return 'method';
  if (flags & (Module | Enum)) return 'module';
  if (flags & (Property | Accessor | EnumMember)) return 'property';
  return flags & Value ? 'variable' : checker.isUnknownSymbol(symbol) ? 'variable' : 'type';
}

export function typeText(checker: Checker, type: Type): string {
  return remember(checker, `text ${type.id}`, () => checker.typeToString(type).replace(/import\("[^"]*"\)\./g, ''));
}

/** One line for each overload. */
export function signatureOf(checker: Checker, symbol: Symbol, name: string): string {
  return remember(checker, `signature ${symbol.id} ${name}`, () => {
    const { Enum, Interface, Optional, Value } = typescript().SymbolFlags;
    const kind = kindOf(checker, symbol);
    if (kind === 'module') return `${symbol.flags & Enum ? 'enum' : 'namespace'} ${name}`;
    if (!(symbol.flags & Value)) {
      const text = symbol.flags & Interface ? undefined : symbol.declarations[0]?.resolve()?.getText();
      return text?.replace(/^(?:export |declare )+/, '').slice(0, maxLength) ?? `interface ${name}`;
    }
    const type = checker.getTypeOfSymbol(symbol);
    const signatures = kind === 'class' ? type.getConstructSignatures() : type.getCallSignatures();
    const lead = { class: 'new ', function: 'function ', variable: 'function ' }[kind as string] ?? '';
    if (signatures.length > 0) {
      const lines = signatures.slice(0, maxOverloads).map((signature) => {
        return lead + name + checker.signatureToString(signature).replace(/^new\s*|import\("[^"]*"\)\./g, '');
      });
      const more = signatures.length - maxOverloads;
      return [...lines, ...(more > 0 ? [`// and ${more} more`] : [])].join('\n');
    }
    if (kind === 'class') return `class ${name}`;
    const mark = symbol.flags & Optional ? '?' : '';
    return `${kind === 'variable' ? 'const ' : ''}${name}${mark}: ${typeText(checker, type)}`;
  });
}

export function summaryOf(checker: Checker, symbol: Symbol): string | undefined {
  const [first = ''] = checker
    .getDocumentationCommentOfSymbol(symbol)
    .trim()
    .split(/\n\s*\n|\n\s*(?:```|~~~)/);
  return first.replace(/\s+/g, ' ') || undefined;
}

export function definitionsOf(symbol: Symbol): Referent['definitions'] {
  return symbol.declarations.flatMap((handle) => {
    const node = handle.resolve();
    if (!node) return [];
    const [path, { text }] = [fileOf(node), node.getSourceFile()];
    // The compiler reads a file without its byte-order mark.
    const mark = sourceText(path)?.startsWith('\ufeff') ? '\ufeff' : '';
    const { name, left } = node as { name?: Node; left?: { name?: Node } };
    const named = name ?? left?.name;
    const start = node.kind === typescript().SyntaxKind.SourceFile ? 0 : (named ?? node).getStart();
    return [
      { path, text: mark + text, span: { start: start + mark.length, end: (named?.end ?? start) + mark.length } },
    ];
  });
}

export function isPrivate({ valueDeclaration }: Symbol): boolean {
  const { PrivateKeyword, ProtectedKeyword, MethodDeclaration, PropertyDeclaration, Parameter, GetAccessor } =
    typescript().SyntaxKind;
  if (
    !valueDeclaration ||
    ![MethodDeclaration, PropertyDeclaration, Parameter, GetAccessor].includes(valueDeclaration.kind)
  )
    return false;
  const modifiers = valueDeclaration.resolve()?.getModifiers() ?? [];
  return modifiers.some(({ kind }) => kind === PrivateKeyword || kind === ProtectedKeyword);
}
