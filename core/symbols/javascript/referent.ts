import type { Analysis, Referent } from '../../model/index.js';
import { sourceText } from '../../project/sources.js';
import { askCompiler, typescript } from '../compiler/process.js';
import { definitionsOf, signatureOf, summaryOf, typeText } from './describe.js';
import { isLibrary } from './evidence.js';
import { meaningsIn, type Meanings } from './meanings.js';
import { assignedMembersOf } from './members.js';
import type { Use } from './terms.js';
import { followAll } from './uses.js';

/** A member that only the text shows, such as one that is assigned to a prototype. */
function assignedReferent(meanings: Meanings, { term, span }: Use): Referent | undefined {
  const owner = term.kind === 'member' || term.kind === 'export' ? meanings.thingAt(term.of) : undefined;
  const found = owner && 'name' in term ? assignedMembersOf(owner).get(term.name) : undefined;
  const text = found && sourceText(found.path);
  if (!found || text === undefined) return undefined;
  const [line = ''] = text.slice(found.span.start, found.span.start + 200).split(/[\r\n{]/);
  return { span, definitions: [{ ...found, text }], signature: line.trim() };
}

function describe(meanings: Meanings, use: Use, uses: readonly Use[]): Referent | undefined {
  const { term, span, role } = use;
  const thing = meanings.thingAt(term);
  const { text, path } = meanings.analysis;
  const written = text.slice(span.start, span.end);
  const checker = meanings.checker();
  if (thing?.symbol) {
    const { symbol } = thing;
    if (symbol.declarations.some(isLibrary)) return undefined;
    const isSpecifier = term.kind === 'module' && role === 'access';
    const signature = isSpecifier ? `module ${JSON.stringify(written)}` : signatureOf(checker, symbol, written);
    return { span, definitions: definitionsOf(symbol), signature, summary: summaryOf(checker, symbol) };
  }
  const types = thing?.types().filter(({ flags }) => !(flags & typescript().TypeFlags.Any)) ?? [];
  const type = [...new Set(types.map((each) => typeText(checker, each)))].join(' | ') || thing?.constructedBy?.name;
  if (role === 'access' || type === undefined) return assignedReferent(meanings, use);
  // A variable of the examples, whose first use is where it is bound.
  const binding = uses.find((other) => other.term === term && other.role === 'reference')!;
  return { span, definitions: [{ path, text, span: binding.span }], signature: `const ${written}: ${type}` };
}

export function findReferent(analysis: Analysis, offset: number): Referent | undefined {
  const uses = followAll(analysis).flatMap((scope) => scope.uses);
  const touched = uses.filter(({ span }) => span.start <= offset && offset <= span.end && span.start < span.end);
  const meanings = meaningsIn(analysis, uses);
  const use = touched.find(({ term }) => meanings.isOwn(term));
  return use && askCompiler(() => describe(meaningsIn(analysis, uses), use, uses)).value;
}
