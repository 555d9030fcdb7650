import type { Symbol } from 'typescript7/sync';
import type { Analysis, Candidate } from '../../model/index.js';
import { askCompiler } from '../compiler/process.js';
import { codeOf } from './code.js';
import { isPrivate, kindOf, signatureOf } from './describe.js';
import { meaningsIn, type Meanings } from './meanings.js';
import { assignedMembersOf, membersOf } from './members.js';
import { entryAround, namesOffered } from './modules.js';
import type { Term } from './terms.js';
import { thingOf } from './things.js';
import { cursor, readUnfinished } from './unfinished.js';
import { followAll, followScope, type FollowedScope } from './uses.js';

/** Each signature takes several questions to the compiler, and nobody reads those of a long list. */
const maxDescribed = 40;

function candidateOf({ checker }: Meanings, name: string, symbol: Symbol | undefined, isDescribed: boolean): Candidate {
  if (!symbol) return { name, kind: 'variable' };
  const signature = isDescribed ? signatureOf(checker(), symbol, name).split('\n')[0] : undefined;
  return { name, kind: kindOf(checker(), symbol), signature };
}

const fitsFew = (names: readonly string[], typed: string): ((name: string) => boolean) => {
  const fitting = names.filter((name) => name.startsWith(typed));
  return (name) => fitting.length <= maxDescribed && fitting.includes(name);
};

function membersAt(meanings: Meanings, of: Term, typed: string, areKeys: boolean): Candidate[] {
  const owner = meanings.isOwn(of) ? meanings.thingAt(of) : undefined;
  if (!owner) return [];
  const members = membersOf(meanings, owner);
  const isDescribed = fitsFew([...members.keys()], typed);
  const declared = [...members].flatMap(([name, member]): Candidate[] => {
    if (isPrivate(member) || name === 'default' || !/^[\p{ID_Start}_$][\p{ID_Continue}$]*$/u.test(name)) return [];
    const candidate = candidateOf(meanings, name, thingOf(meanings.checker(), member)?.symbol, isDescribed(name));
    return [areKeys ? { ...candidate, kind: 'keyword' } : candidate];
  });
  const assigned = [...assignedMembersOf(owner).keys()].filter((name) => !members.has(name));
  return [...declared, ...assigned.map((name) => ({ name, kind: 'property' }) as const)];
}

/** What the examples have taken from the project, and in a doc comment what its module and its package export. */
function namesAt(meanings: Meanings, { names }: FollowedScope, offset: number, typed: string): Candidate[] {
  const { path, host } = meanings.analysis;
  const entry = entryAround(meanings.analysis);
  const given = host === 'javascript' ? [path, entry ?? path].flatMap((each) => [...namesOffered(each)]) : [];
  const terms = new Map<string, Term | undefined>([
    ...given.map((name) => [name, { kind: 'free', name, offset }] as const),
    ...names,
  ]);
  const own = [...terms].filter(
    ([name, term]) => name !== 'default' && !name.includes(cursor) && term && meanings.isOwn(term),
  );
  const isDescribed = fitsFew(
    own.map(([name]) => name),
    typed,
  );
  return own.map(([name, term]) =>
    candidateOf(meanings, name, isDescribed(name) ? meanings.thingAt(term!)?.symbol : undefined, true),
  );
}

export function findCandidates(given: Analysis, offset: number): Candidate[] {
  const unfinished = readUnfinished(given, offset);
  if (!unfinished) return [];
  const { analysis, examples, code } = unfinished;
  const scope = followScope(analysis, examples, (example) => (example === examples.at(-1) ? code : codeOf(example)));
  const isAtCursor = (term: Term): boolean => 'name' in term && term.name.includes(cursor);
  const term = scope.uses.find((use) => isAtCursor(use.term))?.term;
  if (!term || !('name' in term)) return [];
  const typed = term.name.slice(0, term.name.indexOf(cursor));
  // With the imports of the whole file, the program is the one that its findings came from.
  const uses = [...followAll(analysis).flatMap((each) => each.uses), ...scope.uses];
  const ask = (meanings: Meanings): Candidate[] =>
    term.kind === 'free'
      ? namesAt(meanings, scope, term.offset, typed)
      : membersAt(meanings, term.of, typed, term.kind === 'key');
  return askCompiler(() => ask(meaningsIn(analysis, uses))).value ?? [];
}
