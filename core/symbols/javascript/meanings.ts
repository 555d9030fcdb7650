import type { Checker, Symbol } from 'typescript7/sync';
import type { Analysis } from '../../model/index.js';
import { once } from '../../once.js';
import { isScript, isTypeScript } from '../../project/javascript/index.js';
import { contentStart } from '../../text/lines.js';
import type { Compilation } from '../compiler/compilation.js';
import { compilerPath, typescript } from '../compiler/process.js';
import { outlineOf } from './facts.js';
import { findModuleNames } from './module-names.js';
import { entryAround, isBuiltFromDefault, namesOffered, resolveModule } from './modules.js';
import { isGlobalName, isLanguageName } from './names.js';
import { programWith } from './programs.js';
import { rootOf, type ModuleTerm, type Term, type Use } from './terms.js';
import * as things from './things.js';
import { remember, type Thing } from './things.js';

/** What the terms of one file stand for. Only `compilation` and `thingAt` start the compiler. */
export interface Meanings {
  readonly analysis: Analysis;
  /** Whether a term starts from something of the project. */
  isOwn(term: Term): boolean;
  /** The modules that a free name may come from, the host first. */
  sourcesOf(name: string, offset: number): string[];
  thingAt(term: Term): Thing | undefined;
  readonly compilation: () => Compilation;
  readonly checker: () => Checker;
}

export function meaningsIn(analysis: Analysis, uses: readonly Use[]): Meanings {
  const { path, host, text } = analysis;
  const hostNames = once(() => findModuleNames(analysis));
  const entry = once(() => entryAround(analysis));
  const paths = new Map<ModuleTerm, string | undefined>();
  const pathOf = (term: ModuleTerm): string | undefined => {
    if (!paths.has(term)) {
      const resolution = resolveModule(analysis, term);
      paths.set(term, resolution.kind === 'file' && isScript(resolution.path) ? resolution.path : undefined);
    }
    return paths.get(term);
  };
  const compilation = once(() => {
    const imported = uses.flatMap(({ term }) => {
      const root = rootOf(term);
      return root.kind === 'module' ? (pathOf(root) ?? []) : [];
    });
    const around = host === 'javascript' ? [path, entry() ?? path] : [];
    return programWith(analysis, [...new Set([...around, ...imported])]);
  });
  const checker = once(() => compilation().project().checker);

  function sourcesOf(name: string, offset: number): string[] {
    if (host !== 'javascript' || isLanguageName(name) || name === 'console') return [];
    if (hostNames().has(name, offset) || (hostNames().open && namesOffered(path).has(name))) return [path];
    return entry() !== undefined && !isGlobalName(name) && namesOffered(entry()!).has(name) ? [entry()!] : [];
  }

  function moduleAt(file: string, specifier = ''): Thing | undefined {
    return remember(checker(), `module ${file} ${specifier}`, () => {
      const isDeclared = ({ name }: Symbol): boolean => name === `"${specifier}"`;
      const symbol =
        checker().getSymbolOfSourceFile(compilerPath(file)) ?? checker().getAmbientModules().find(isDeclared);
      return symbol && things.moduleOf(checker(), symbol);
    });
  }

  function freeName(name: string, offset: number): Thing | undefined {
    const [source] = sourcesOf(name, offset);
    if (source === undefined) return undefined;
    const { Value, Type, Namespace, Alias } = typescript().SymbolFlags;
    const place = { document: compilerPath(path), position: Math.max(0, offset - contentStart(text)) };
    const local = source === path ? checker().resolveName(name, Value | Type | Namespace | Alias, place) : undefined;
    // A name that the module only exports may also be a global's.
    if (local?.declarations.some((each) => each.path.toLowerCase() === place.document.toLowerCase())) {
      return things.thingOf(checker(), local);
    }
    const module = moduleAt(source);
    return module && things.memberOf(checker(), module, name);
  }

  /** A bundler or a build may hand over a module's default in place of the module, or the other way round. */
  function withDefault(module: Thing): Thing {
    const fallback = once(() => things.exportOf(checker(), module.symbol!, 'default'));
    const types = once(() => [
      ...module.types(),
      ...((fallback() && things.thingOf(checker(), fallback()!)?.types()) ??
        (fallback() ? [checker().getAnyType()] : [])),
    ]);
    return { ...module, types };
  }

  function defaultOf(owner: Thing, file: string): Thing | undefined {
    const symbol = owner.symbol!;
    if (!isTypeScript(file) && !outlineOf(file)?.isEsModule) return withDefault(owner);
    const exported = things.exportOf(checker(), symbol, 'default');
    if (exported) return things.thingOf(checker(), exported);
    return things.replacementOf(checker(), symbol) ? owner : undefined;
  }

  function step(term: Term): Thing | undefined {
    if (term.kind === 'free') return freeName(term.name, term.offset);
    if (term.kind === 'module') {
      const file = pathOf(term);
      const module = file === undefined ? undefined : moduleAt(file, term.specifier);
      const isSpread = module && (term.mode === 'require' || isBuiltFromDefault(analysis, term));
      return isSpread ? withDefault(module) : module;
    }
    const of = thingAt(term.of);
    if (!of) return undefined;
    switch (term.kind) {
      case 'export':
        return term.name === 'default' ? defaultOf(of, pathOf(term.of)!) : things.memberOf(checker(), of, term.name);
      case 'member': {
        const member = things.memberOf(checker(), of, term.name);
        return member && of.origin === 'given' ? { ...member, origin: 'given' } : member;
      }
      case 'key':
        return things.keyOf(checker(), of, term.name);
      case 'result':
        return things.resultOf(of, term.call);
      case 'argument':
        return things.argumentOf(checker(), of, term.call, term.index);
      case 'parameter':
        return things.parameterOf(checker(), of, term.index);
      case 'promised':
        return undefined;
      case 'awaited':
        return things.awaitedOf(checker(), of);
      case 'element':
        return things.elementOf(checker(), of);
      case 'annotated':
        return things.instanceOf(checker(), of);
      case 'exposed':
        return (term.by?.some(isForeign) ?? true) ? { ...of, origin: 'exposed' } : of;
    }
  }

  const known = new Map<Term, Thing | undefined>();
  function thingAt(term: Term): Thing | undefined {
    if (!known.has(term)) known.set(term, step(term));
    return known.get(term);
  }

  function isOwn(term: Term): boolean {
    const root = rootOf(term);
    return root.kind === 'module' ? pathOf(root) !== undefined : sourcesOf(root.name, root.offset).length > 0;
  }

  const isForeign = (term: Term): boolean => rootOf(term).kind === 'module' && !isOwn(term);

  return { analysis, isOwn, sourcesOf, thingAt, compilation, checker };
}
