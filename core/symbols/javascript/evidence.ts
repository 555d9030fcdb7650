// Whether the declarations of something show all that it has.
import { normalize } from 'node:path';
import type { ClassLikeDeclaration, ExportDeclaration, Node } from 'typescript7/ast';
import type { Symbol, Type } from 'typescript7/sync';
import { isDeclaration, isTypeScript } from '../../project/javascript/index.js';
import { typescript } from '../compiler/process.js';
import { factsOf, outlineOf } from './facts.js';
import type { Meanings } from './meanings.js';
import { exportOf, remember, replacementOf, type Thing } from './things.js';

/** A declaration of the project that gives something a part of its members. */
export interface Part {
  readonly path: string;
  /** What the code calls it, such as `Queue` or `exports`. */
  readonly name: string | undefined;
  readonly kind: 'module' | 'class' | 'interface' | 'value';
}

export interface Evidence {
  /** Whether something may have members that no part shows. */
  isOpen: boolean;
  /** Whether it builds on a type of the platform, such as `RequestInit`, to which each runtime adds. */
  isOfPlatform: boolean;
  /** Why, if that is a fault of the project's. */
  readonly reasons: string[];
  readonly parts: Part[];
}

export const fileOf = (node: Node): string => normalize(node.getSourceFile().fileName);
const nameOf = (node: Node | undefined): string | undefined => (node as { name?: { text?: string } }).name?.text;
export const isLibrary = ({ path }: { path: string }): boolean => /\/lib\/lib(?:\.[\w.]+)?\.d\.ts$/.test(path);

/** Follows a module through `export *`, or a type through its bases and all that it is built from. */
export function evidenceOf(meanings: Meanings, subject: Type | Symbol): Evidence {
  const checker = meanings.checker();
  const { ObjectLiteralExpression, ReturnStatement, SourceFile, VariableDeclaration } = typescript().SyntaxKind;
  const { SyntaxKind, SymbolFlags, TypeFlags } = typescript();
  const evidence: Evidence = { isOpen: false, isOfPlatform: false, reasons: [], parts: [] };
  const seen = new Set<Type | Symbol>();
  const open = (): void => void (evidence.isOpen = true);
  const isNew = (each: Type | Symbol): boolean => !evidence.isOpen && !seen.has(each) && !!seen.add(each);

  function addPart(node: Node, kind: Part['kind'], name: string | undefined): void {
    const path = fileOf(node);
    evidence.parts.push({ path, name, kind });
    const { program } = meanings.compilation().project();
    const { fileName } = node.getSourceFile();
    if (remember(checker, `parses ${path}`, () => program.getSyntacticDiagnostics(fileName).length === 0)) return;
    evidence.reasons.push(`${path} does not parse, so what it offers is not known`);
    open();
  }

  function visitModule(node: Node): void {
    const isNamespace = (node as { name?: Node }).name?.kind === SyntaxKind.Identifier;
    addPart(node, 'module', isNamespace ? nameOf(node) : 'exports');
    const body = node.kind === SourceFile ? node : (node as { body?: Node }).body;
    // `declare module 'name';` lets everything through.
    if (!body) return open();
    body.forEachChild((child) => {
      const { moduleSpecifier, exportClause } = child as ExportDeclaration;
      if (child.kind !== SyntaxKind.ExportDeclaration || !moduleSpecifier || exportClause) return;
      const passedOn = checker.getSymbolAtLocation(moduleSpecifier);
      if (passedOn && !replacementOf(checker, passedOn)) visitSymbol(passedOn);
      else open();
    });
  }

  function visitHeritage(symbol: Symbol, nodes: readonly ClassLikeDeclaration[]): void {
    const declared = checker.getDeclaredTypeOfSymbol(symbol);
    const bases = declared.getBaseTypes() ?? [];
    const clauses = nodes.flatMap((node) => [...(node.heritageClauses ?? [])]);
    const written = clauses
      .filter(({ token }) => token === SyntaxKind.ExtendsKeyword)
      .flatMap(({ types }) => [...types]);
    const isDecorated = nodes.some((node) => node.modifiers?.some(({ kind }) => kind === SyntaxKind.Decorator));
    // The compiler drops a base that it cannot find.
    if (isDecorated || written.length > bases.length) open();
    for (const base of bases) visitType(base);
  }

  function visitSymbol(symbol: Symbol): void {
    if (!isNew(symbol)) return;
    const nodes = symbol.declarations.filter((each) => !isLibrary(each)).flatMap((each) => each.resolve() ?? []);
    evidence.isOfPlatform ||= symbol.declarations.some(({ path }) => path.endsWith('/lib.dom.d.ts'));
    const heirs: ClassLikeDeclaration[] = [];
    for (const node of nodes) {
      const { kind, parent } = node;
      const name = nameOf(node) ?? (parent?.kind === VariableDeclaration ? nameOf(parent) : undefined);
      if (kind === SourceFile || kind === SyntaxKind.ModuleDeclaration) visitModule(node);
      else if (symbol.flags & (SymbolFlags.Class | SymbolFlags.Interface)) {
        addPart(node, symbol.flags & SymbolFlags.Class ? 'class' : 'interface', name);
        const heir = node as ClassLikeDeclaration;
        heirs.push(heir);
        // An empty interface stays open to the reader after the project has added to it too.
        if (kind === SyntaxKind.InterfaceDeclaration && heir.members.length === 0 && !heir.heritageClauses) {
          if (!(symbol.flags & SymbolFlags.Value)) open();
        }
      } else if (symbol.flags & SymbolFlags.TypeLiteral) addPart(node, 'interface', name);
      else {
        const isAssigned = parent.kind === SyntaxKind.BinaryExpression;
        const isWhole = [ReturnStatement, SyntaxKind.ExportAssignment, VariableDeclaration].includes(parent.kind);
        const target = isAssigned ? (parent as unknown as { left: Node }).left.getText() : '';
        // A literal in any other place is data, which starts out with some keys and gains others.
        const isData = kind === ObjectLiteralExpression && !isWhole && !/^(?:module\.)?exports$/.test(target);
        if (isData && !isTypeScript(fileOf(node))) open();
        addPart(node, 'value', name ?? (isAssigned ? target.replace(/^module\./, '') : undefined));
      }
    }
    if (heirs.length > 0) visitHeritage(symbol, heirs);
  }

  /** A mapped type has lost the bases of the type that it was made from, but its properties know where they are from. */
  function visitSources(type: Type): void {
    const declarations = type.getProperties().flatMap((property) => property.declarations.slice(0, 1));
    const holders = new Set(declarations.filter((each) => !isLibrary(each)).map((each) => each.resolve()?.parent));
    for (const holder of holders) {
      const symbol = holder && checker.getSymbolOfNode(holder);
      if (symbol) visitSymbol(symbol);
    }
    for (const argument of type.getAliasTypeArguments()) {
      if (argument.isObjectType() || argument.isIntersectionType()) visitType(argument);
    }
  }

  function visitType(type: Type): void {
    if (!isNew(type)) return;
    if (type.isIntersectionType()) return type.getTypes().forEach(visitType);
    if (!type.isObjectType() || type.getIndexInfos().some(({ keyType }) => !(keyType.flags & TypeFlags.Number))) {
      return open();
    }
    const symbol = type.getSymbol();
    const isCallable = type.getCallSignatures().length + type.getConstructSignatures().length > 0;
    // An empty interface is there to be added to.
    const isEmpty = !isCallable && type.getProperties().length === 0;
    if (!symbol || (isEmpty && !(symbol.flags & (SymbolFlags.Class | SymbolFlags.Module)))) return open();
    if (!type.isMappedType()) return visitSymbol(symbol);
    const constraint = type.getConstraintType();
    const keys = constraint.isUnionType() ? constraint.getTypes() : [constraint];
    const isGeneric = (key: Type): boolean =>
      key.isIndexType() ? !(key.getTarget().flags & TypeFlags.Object) : !(key.flags & TypeFlags.Unit);
    if (keys.some(isGeneric)) return open();
    visitSymbol(symbol);
    visitSources(type);
  }

  return remember(checker, `evidence ${'declarations' in subject ? 'symbol' : 'type'} ${subject.id}`, () => {
    if ('declarations' in subject) visitSymbol(subject);
    else visitType(subject);
    return evidence;
  });
}

/** Whether a module is one that has no default export, whichever way it is loaded. */
export function lacksDefault(meanings: Meanings, { symbol }: Thing, typesPath: string, codePath?: string): boolean {
  if (exportOf(meanings.checker(), symbol!, 'default') || replacementOf(meanings.checker(), symbol!)) return false;
  const path = codePath ?? typesPath;
  const outline = outlineOf(path);
  if (!outline?.isEsModule || outline.exports.has('default') || factsOf(path)?.assigned.has('exports')) return false;
  return !isDeclaration(path) || codePath === undefined;
}
