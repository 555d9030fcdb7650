import { basename } from 'node:path';
import { standIn } from '../../model/example.js';
import type { Analysis, ApiCheck, Example, MissingApi } from '../../model/index.js';
import { isDeclaration, isRelative, isTypeScript, splitSpecifier } from '../../project/javascript/index.js';
import { askCompiler } from '../compiler/process.js';
import { absentKey, absentMember, moduleBehind, type Inquiry } from './absence.js';
import { evidenceOf, lacksDefault } from './evidence.js';
import { givensOf, isExempt, isExpectedToFail } from './excuses.js';
import { meaningsIn } from './meanings.js';
import { membersOf } from './members.js';
import { namesOffered, neighboursOf, otherEntryWith, resolveModule } from './modules.js';
import { isReadersName, isRenameOf, nearestName } from '../nearest-name.js';
import { renamedSubjects } from './renamed-subject.js';
import { rootOf, type Lack, type ModuleTerm, type Term, type Use } from './terms.js';
import { followAll } from './uses.js';

const stemOf = (specifier: string): string => basename(specifier).replace(/\.\w+$/, '');
/** A folder of more modules than this is not searched for the one that a missing path was. */
const maxNeighbours = 200;

/** A path that leads nowhere is most often the reader's own file. It was the project's if a neighbour took its place. */
function successorOf(term: ModuleTerm, offered: readonly string[]): string | undefined {
  const neighbours = neighboursOf(term, offered.slice(0, maxNeighbours));
  const offersAll = ({ path }: { path: string }): boolean => term.names.every((name) => namesOffered(path).has(name));
  const alike = neighbours.filter(({ specifier }) => isRenameOf(stemOf(term.specifier), stemOf(specifier)));
  const takers = term.names.length > 0 ? [...alike, ...neighbours].filter(offersAll) : [];
  return (takers[0] ?? alike.find(({ specifier }) => !stemOf(specifier).includes('.')))?.specifier;
}

function lackOfModule({ meanings, open, givens }: Inquiry, use: Use, term: ModuleTerm): Lack | undefined {
  const { specifier } = term;
  const resolution = resolveModule(meanings.analysis, term);
  if (resolution.kind === 'open') open.add(resolution.reason);
  if (resolution.kind !== 'missing' || givens.named().has(specifier)) return undefined;
  const { offered, package: owner } = resolution;
  if (!owner) {
    const meant = isRelative(specifier) ? successorOf(term, offered) : undefined;
    return meant === undefined
      ? undefined
      : { use, id: specifier, message: `There is no module \`${specifier}\``, meant };
  }
  const { name = '', subpath = '' } = splitSpecifier(specifier) ?? {};
  const tails = offered.flatMap((each) => (each.startsWith(`${name}/`) ? [each.slice(name.length + 1)] : []));
  const tail = specifier.startsWith(name) ? nearestName(subpath.slice(2), tails) : undefined;
  const message = `\`${name}\` offers no module \`${specifier}\``;
  return { use, id: specifier, message, meant: tail === undefined ? undefined : `${name}/${tail}` };
}

/** The default that is imported, or the module that is called as if it were its default. */
function lackOfDefault({ meanings, open }: Inquiry, use: Use, term: ModuleTerm): Lack | undefined {
  const module = meanings.thingAt(term);
  const [types, code] = [resolveModule(meanings.analysis, term), resolveModule(meanings.analysis, term, 'code')];
  if (!module || types.kind !== 'file') return undefined;
  const codePath = code.kind === 'file' && !isDeclaration(code.path) ? code.path : undefined;
  if (!lacksDefault(meanings, module, types.path, codePath)) return undefined;
  // TypeScript that is built as CommonJS gives all its exports as the default.
  const isBuilt = isTypeScript(codePath ?? types.path) && !isRelative(term.specifier);
  const fields = JSON.stringify(types.package?.fields ?? {});
  const isEs = types.package?.isDeno === true || /"module"|"import"|\.mjs"/.test(fields);
  if (isBuilt && !isEs && use.term.kind === 'export') return undefined;
  const { reasons } = evidenceOf(meanings, module.symbol!);
  for (const reason of reasons) open.add(reason);
  if (reasons.length > 0) return undefined;
  const local = meanings.analysis.text.slice(use.span.start, use.span.end);
  const what = use.term.kind === 'export' ? '' : ', so the module cannot be called';
  const way = membersOf(meanings, module).has(local) ? `. It exports \`${local}\` by name` : '';
  return { use, id: `${term.specifier} default`, message: `\`${term.specifier}\` has no default export${what}${way}` };
}

/** How the example spells a term, near enough to be recognised. */
function spell(term: Term): string {
  if (term.kind === 'module') return term.specifier;
  if (term.kind === 'export' && term.name === 'default') return term.of.specifier;
  if (term.kind === 'result') return `${spell(term.of)}()`;
  return 'name' in term ? term.name : spell(term.of);
}

function lackOf(inquiry: Inquiry, use: Use): Lack | undefined {
  const { term, role, isCalled } = use;
  if (term.kind === 'module' && role === 'access') return lackOfModule(inquiry, use, term);
  const isAsked = (role === 'access' && 'of' in term) || (term.kind === 'module' && isCalled);
  if (!isAsked || !inquiry.meanings.isOwn(term)) return undefined;
  if (term.kind === 'module') return lackOfDefault(inquiry, use, term);
  if (term.kind === 'export' && term.name === 'default') return lackOfDefault(inquiry, use, term.of);
  if (term.kind !== 'key' && term.kind !== 'member' && term.kind !== 'export') return undefined;
  if (term.name.includes(standIn) || isReadersName(term.name) || (term.name === 'default' && moduleBehind(term.of)))
    return undefined;

  const absence = term.kind === 'key' ? absentKey(inquiry, term) : absentMember(inquiry, term, use);
  if (!absence) return undefined;
  const { path, name: declared, kind } = absence.parts[0]!;
  const isInstance = !['export', 'member', 'module', 'free'].includes(term.of.kind) && !moduleBehind(term.of);
  const owner =
    isInstance && declared !== undefined && kind !== 'value' && declared !== 'exports' ? declared : spell(term.of);
  const message =
    term.kind === 'key'
      ? `\`${term.name}\` is not an option of \`${spell(term.of)}\``
      : absence.parts.every((part) => part.kind === 'module')
        ? `\`${owner}\` does not export \`${term.name}\``
        : `${term.of.kind === 'export' && term.of.name === 'default' ? 'The default export of ' : ''}\`${owner}\` has no member \`${term.name}\``;
  const id = `${path} ${declared} ${term.name}`;
  const home = term.of.kind === 'module' ? otherEntryWith(inquiry.meanings.analysis, term.of, term.name) : undefined;
  return home === undefined
    ? { use, id, message, meant: absence.meant }
    : { use, id, message: `${message}, but \`${home}\` does` };
}

function groupBy<Item, Key>(items: readonly Item[], keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) {
    const group = groups.get(keyOf(item));
    if (group) group.push(item);
    else groups.set(keyOf(item), [item]);
  }
  return groups;
}

/** Each example hears once of each thing that it lacks, and the suggestion renames it throughout the file. */
function report({ text }: Analysis, lacks: readonly Lack[], uses: readonly Use[]): MissingApi[] {
  const written = ({ span }: Use): string => text.slice(span.start, span.end);
  const references = groupBy(
    uses.filter(({ role }) => role === 'reference'),
    ({ term }) => term,
  );
  return [...groupBy(lacks, ({ id }) => id).values()].flatMap((same) => {
    // A variable that is named after what it imports goes with it.
    const renamed = same.flatMap(({ use }) => {
      const all = references.get(use.term) ?? [];
      const isRenamed = use.term.kind === 'export' || all.some(({ span }) => span.start === use.span.start);
      return use.isShorthand ? [] : [use, ...(isRenamed ? all.filter((each) => written(each) === written(use)) : [])];
    });
    const spans = [...new Map(renamed.map(({ span }) => [span.start, span])).values()].sort(
      (a, b) => a.start - b.start,
    );
    const told = new Set<Example | Term>();
    return same.flatMap(({ use, message, meant }) => {
      // However often a module is called, the fault is in the one place that loads it.
      const place = use.role === 'reference' ? use.term : use.example;
      if (told.has(place)) return [];
      told.add(place);
      const isOffered = meant !== undefined && !use.isShorthand && /^[^\s'"`\\]+$/.test(meant);
      return [{ span: use.span, message, meant: isOffered ? { name: meant, uses: spans } : undefined }];
    });
  });
}

export const isSpecifier = ({ term, role }: Use): boolean => term.kind === 'module' && role === 'access';

/** What the JavaScript and TypeScript examples of a file use of their own project in vain. */
export function findMissing(analysis: Analysis, isWanted: (use: Use) => boolean = () => true): ApiCheck {
  const uses = followAll(analysis).flatMap((scope) => scope.uses);
  const reachesProject = (use: Use): boolean => analysis.host === 'javascript' || rootOf(use.term).kind === 'module';
  const checked = uses.filter((use) => isWanted(use) && reachesProject(use) && !isExempt(analysis, use));
  if (checked.length === 0) return { missing: [], open: [] };
  const givens = givensOf(analysis);
  const open = new Set<string>();
  const inquire = (some: readonly Use[]): Lack[] => {
    const inquiry = { meanings: meaningsIn(analysis, uses), givens, uses, open };
    return some.flatMap((use) => lackOf(inquiry, use) ?? []);
  };
  const answer = askCompiler(() => inquire(checked));
  if ('failure' in answer) open.add(answer.failure);
  // The resolver needs no compiler.
  const found = answer.value ?? inquire(checked.filter(isSpecifier));
  const lacks = [...found, ...renamedSubjects(analysis, checked)].filter(({ use }) => !isExpectedToFail(analysis, use));
  return { missing: report(analysis, lacks, uses), open: [...open] };
}
