// A docstring whose examples never mention what it documents, and call something that does not exist instead.
import { wordsIn } from '../../languages/python/tree-bindings.js';
import type { Analysis, Passage } from '../../model/index.js';
import { topOf } from '../../project/python/modules.js';
import { isRenameOf, nearestName } from '../nearest-name.js';
import { namesInListings } from '../scopes.js';
import { globalsLack, type Notes } from './absence.js';
import type { Context } from './context.js';
import { memberOf } from './evaluate.js';
import { isExpectedToFail, isMadeByExamples, isPlaceholder } from './excuses.js';
import { findInModule } from './exports.js';
import { follow } from './follow.js';
import { mayAnswer } from './module-getattr.js';
import { isSpeltOut, modulesDefining } from './package-search.js';
import { isBuiltin, isDunder } from './standard.js';
import type { Use } from './uses.js';
import { definitionsIn } from './values.js';

export interface RenamedSubject {
  readonly subject: string;
  /** The uses of its former name. */
  readonly uses: readonly Use[];
}

const calledName = /(?<![\p{ID_Continue}.])[\p{ID_Start}_]\p{ID_Continue}*(?=\()/gu;

/** A function that is named like a class is another thing, and not its former name. */
const isLike = (former: string, name: string): boolean =>
  isRenameOf(former, name) && /^_*\p{Lu}/u.test(former) === /^_*\p{Lu}/u.test(name);

export function renamedSubject(
  analysis: Analysis,
  context: Context,
  passage: Passage,
  notes: Notes,
): RenamedSubject | undefined {
  const { globals, namespace } = context;
  const { docstring, examples } = passage;
  if (!globals || (docstring?.owner !== 'function' && docstring?.owner !== 'class') || docstring.nested)
    return undefined;
  const path = passage.name.split('.');
  // The docstring of `__init__` or `__add__` speaks of the class.
  const subject = path.findLast((name) => !isDunder(name));
  const text = examples.map(({ source }) => source.text).join('\n');
  if (subject === undefined || path.some((name) => text.includes(name) && wordsIn(text).includes(name)))
    return undefined;
  const isKnown = (name: string): boolean =>
    isBuiltin(name) ||
    namespace.has(name) ||
    (globals.suite.candidates.has(name) && globals.suite.bindings(name).length > 0);
  if ((text.match(calledName) ?? []).every(isKnown)) return undefined;

  const { uses, everBound, stars } = follow(context, context.codesOf(examples), () => true);
  if (stars.includes(undefined)) return undefined;
  const listed = namesInListings(analysis, examples);
  const calls = uses.filter(
    (use) =>
      use.kind === 'name' &&
      use.isCalled &&
      !use.slot &&
      !use.isExcused &&
      !isExpectedToFail(use) &&
      !isPlaceholder(use),
  );
  const names = [...new Set(calls.map(({ name }) => name))].filter(
    (name) => !isKnown(name) && !everBound.has(name) && !listed.has(name) && !listed.has('*'),
  );
  const top = topOf(globals.module);
  // A deprecated name lives on in the module's `__getattr__`.
  const isServed = (name: string): boolean =>
    definitionsIn(globals, '__getattr__').some((hook) => mayAnswer(hook, name)) &&
    new RegExp(`['"]${name}['"]`).test(globals.source.text);

  // A method is called on something, and a block is seldom complete, so there only a likeness tells of a rename.
  const isBare = path.indexOf(subject) === 0 && examples.some(({ kind }) => kind === 'prompt');
  const unknown = names
    .filter((name) => isBare || isLike(name, subject) || isLike(name, path[0]!))
    .filter((name) => !isServed(name) && !findInModule(top, name) && modulesDefining(top, name).length === 0);
  const former = nearestName(subject, unknown) ?? unknown[0];
  if (former === undefined || !globalsLack(globals, former, notes)) return undefined;
  return {
    subject: isBare || isLike(former, subject) ? subject : path[0]!,
    uses: uses.filter((use) => use.kind === 'name' && use.name === former),
  };
}

const calledMember = /(?<=\.)[\p{ID_Start}_]\p{ID_Continue}*(?=\()/gu;

/**
 * The same for a call such as `np.old()` or `frame.old()`, where the owner may make names at run time or is not known.
 * That leaves room for doubt, so it takes two of three signs: the owner has the subject, the two names are alike, and
 * the package spells the called name nowhere.
 */
export function renamedMember(
  context: Context,
  { docstring, examples, name: path }: Passage,
): RenamedSubject | undefined {
  const subject = path.split('.').at(-1)!;
  const { globals } = context;
  if (!globals || docstring?.owner !== 'function' || docstring.nested || subject.startsWith('_')) return undefined;
  const text = examples.map(({ source }) => source.text).join('\n');
  if (text.includes(subject) && wordsIn(text).includes(subject)) return undefined;
  const called = new Set(text.match(calledMember));
  if (called.size === 0) return undefined;
  const codes = context.codesOf(examples);
  const followed = follow(context, codes, () => false);
  const isGone = (use: Use): boolean => {
    const isUnspelt = (): boolean => !isSpeltOut(globals.module, use.name);
    if (use.kind === 'attribute') return isLike(use.name, subject) && isUnspelt();
    if (use.kind !== 'member' || memberOf(use.owner, use.name) || !memberOf(use.owner, subject)) return false;
    // A base class from elsewhere has names that the package never spells.
    const owner = use.owner.kind === 'instance' ? use.owner.of : use.owner;
    const isReadable = owner.kind !== 'class' || !owner.shape().lineage.includes(undefined);
    return isLike(use.name, subject) || (isReadable && isUnspelt());
  };
  const uses = followed.uses.filter(
    (use) => called.has(use.name) && !use.isExcused && isGone(use) && !isExpectedToFail(use),
  );
  const former = uses[0]?.name;
  if (former === undefined || isMadeByExamples(former, followed, codes) || globals.source.problem()) return undefined;
  return { subject, uses: uses.filter(({ name }) => name === former) };
}
