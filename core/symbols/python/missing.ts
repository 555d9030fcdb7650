// `unknown-api` for Python.
import { standIn } from '../../model/example.js';
import type { Analysis, ApiCheck, Example, MissingApi, Passage } from '../../model/index.js';
import { submodule, submoduleNames } from '../../project/python/modules.js';
import type { Span } from '../../text/span.js';
import { nearestName } from '../nearest-name.js';
import { scopesOf } from '../scopes.js';
import { callLacks, classLacks, lacksSubmodule, moduleLacks, type Notes } from './absence.js';
import { namesOfClass } from './classes.js';
import { contextOf, type Context } from './context.js';
import { memberOf } from './evaluate.js';
import { isExpectedToFail, isMadeByExamples, isPlaceholder, mayBeInstance } from './excuses.js';
import { namesOfModule } from './exports.js';
import { follow } from './follow.js';
import { undefinedPythonNames } from './names.js';
import { modulesDefining } from './package-search.js';
import { renamedMember, renamedSubject } from './renamed-subject.js';
import { signatureOfCall } from './signatures.js';
import { spanOf, type Use } from './uses.js';
import { isStub, qualifiedName } from './values.js';

interface Lack {
  readonly message: string;
  readonly meant: string | undefined;
}

/** The uses that lack the same thing. Those that are `reported` come first in their examples. */
interface Fault extends Lack {
  readonly reported: Use[];
  readonly uses: Use[];
}

const nearest = (name: string, known: Iterable<string>): string | undefined =>
  nearestName(
    name,
    [...known].filter((each) => name.startsWith('_') || !each.startsWith('_') || each === `_${name}`),
  );

/** Whether the project has what a use asks for, as far as a quick look shows. Most uses end here. */
function isFound(use: Use): boolean {
  if (use.kind === 'module') return !use.parent || submodule(use.parent, use.name) !== undefined;
  if (use.kind === 'member') return memberOf(use.owner, use.name) !== undefined;
  if (use.kind !== 'keyword') return true;
  const signature = signatureOfCall(use.callee);
  return !signature || signature.isOpen || signature.keywords.some(({ name }) => name === use.name);
}

function lackOf(use: Use, notes: Notes): Lack | undefined {
  const { name } = use;
  if (use.kind === 'module') {
    const parent = use.parent!;
    if (!lacksSubmodule(parent, name, notes)) return undefined;
    return { message: `\`${parent.name}\` has no module \`${name}\``, meant: nearest(name, submoduleNames(parent)) };
  }
  if (use.kind === 'keyword') {
    if (!callLacks(use.callee, name, notes)) return undefined;
    const signature = signatureOfCall(use.callee)!;
    if (signature.positional.includes(name))
      return { message: `\`${signature.name}\` takes \`${name}\` only by position`, meant: undefined };
    const free = signature.keywords
      .map((each) => each.name)
      .filter((each) => !use.given.includes(each) && each !== 'self');
    return { message: `\`${signature.name}\` has no parameter \`${name}\``, meant: nearest(name, free) };
  }
  if (use.kind !== 'member') return undefined;
  const { owner } = use;
  if (owner.kind === 'module') {
    const { module } = owner;
    if (!moduleLacks(module, name, notes)) return undefined;
    const [home, ...others] = modulesDefining(module, name);
    const message = `\`${module.name}\` has no name \`${name}\``;
    if (home && others.length === 0) return { message: `${message}, but \`${home.name}\` has`, meant: undefined };
    return { message, meant: nearest(name, namesOfModule(module)) };
  }
  if ((owner.kind !== 'class' && owner.kind !== 'instance') || !classLacks(owner, name, notes)) return undefined;
  const value = owner.kind === 'class' ? owner : owner.of;
  const message = `\`${qualifiedName(value.definition)}\` has no attribute \`${name}\``;
  return { message, meant: nearest(name, namesOfClass(value)) };
}

const lacksByOwner = new WeakMap<object, Map<string, { lack: Lack | undefined; notes: Notes }>>();

/** To prove an absence takes a search of the whole package, and a name that is gone is often used in many places. */
function lackOnce(use: Use, notes: Notes): Lack | undefined {
  const value = use.kind === 'member' ? use.owner : undefined;
  const owner = value?.kind === 'module' ? value.module : value?.kind === 'instance' ? value.of : value;
  if (!value || !owner) return lackOf(use, notes);
  if (!lacksByOwner.has(owner)) lacksByOwner.set(owner, new Map());
  const known = lacksByOwner.get(owner)!;
  const key = `${use.name} ${value.kind === 'instance' ? value.isExact : ''}`;
  if (!known.has(key)) {
    const own: Notes = new Set();
    known.set(key, { lack: lackOf(use, own), notes: own });
  }
  for (const note of known.get(key)!.notes) notes.add(note);
  return known.get(key)!.lack;
}

function record(faults: Map<string, Fault>, lack: Lack, use: Use, more: readonly Use[] = []): void {
  const key = `${lack.message} ${lack.meant}`;
  if (!faults.has(key)) faults.set(key, { ...lack, reported: [], uses: [] });
  const fault = faults.get(key)!;
  if (fault.reported.at(-1)?.code.example !== use.code.example) fault.reported.push(use);
  fault.uses.push(use, ...more);
}

/** Whether only a stub speaks of what a use asks about. */
function restsOnStub(use: Use): boolean {
  if (use.kind === 'keyword') return signatureOfCall(use.callee)?.evidence.some(({ scope }) => isStub(scope)) ?? false;
  const owner = use.kind !== 'member' ? undefined : use.owner.kind === 'instance' ? use.owner.of : use.owner;
  return owner?.kind === 'class' && isStub(owner.definition.scope);
}

function checkScope(
  context: Context,
  examples: readonly Example[],
  faults: Map<string, Fault>,
  notes: Notes,
  isReached: (span: Span) => boolean,
): void {
  const codes = context.codesOf(examples);
  if (codes.every(({ isExcused }) => isExcused)) return;
  const followed = follow(context, codes, () => false);
  for (const use of followed.uses) {
    if (use.isExcused || isFound(use) || isReached(spanOf(use)) || use.name.includes(standIn) || isExpectedToFail(use))
      continue;
    if (use.kind === 'member' && !use.isImport && isMadeByExamples(use.name, followed, codes)) continue;
    if (mayBeInstance(use, followed)) continue;
    // The docstrings that are attached to compiled code know it better than its stub does.
    if (context.isAttached(use.code.example) && restsOnStub(use)) continue;
    const isOfModule = use.kind === 'module' || (use.kind === 'member' && use.owner.kind === 'module');
    const lack = isOfModule && isPlaceholder(use) ? undefined : lackOnce(use, notes);
    if (!lack) continue;
    const isImport = use.kind === 'member' && use.isImport;
    record(
      faults,
      lack,
      use,
      isImport ? followed.uses.filter((each) => each.kind === 'name' && each.slot?.origin === use) : [],
    );
  }
}

function checkSubjects(
  analysis: Analysis,
  passages: readonly Passage[],
  context: Context,
  faults: Map<string, Fault>,
  notes: Notes,
): void {
  const renamed = passages.flatMap(
    (passage) => renamedSubject(analysis, context, passage, notes) ?? renamedMember(context, passage) ?? [],
  );
  const isOn = (analysis.project.settings.rules['undefined-name'] ?? 'off') !== 'off';
  const told = renamed.length > 0 && isOn ? undefinedPythonNames(analysis).map(({ uses }) => uses[0]!.start) : [];
  for (const { uses } of faults.values()) told.push(...uses.map((use) => spanOf(use).start));
  for (const { subject, uses } of renamed) {
    if (uses.some((use) => told.includes(spanOf(use).start))) continue;
    const first = uses.find(({ isExcused }) => !isExcused)!;
    const message = `\`${first.name}\` is not defined, and no example in this docstring uses what it documents`;
    faults.set(`${spanOf(first).start}`, { message, meant: subject, reported: [first], uses: [...uses] });
  }
}

function report({ message, meant, reported, uses }: Fault): MissingApi[] {
  const spans = [...new Map(uses.map(spanOf).map((span) => [span.start, span])).values()].sort(
    (a, b) => a.start - b.start,
  );
  return reported.map((use) => ({
    span: spanOf(use),
    message,
    meant: meant ? { name: meant, uses: spans } : undefined,
  }));
}

/** What the Python examples of a file use of their own project in vain. */
export function findMissing(analysis: Analysis, isReached: (span: Span) => boolean = () => false): ApiCheck {
  const scopes = scopesOf(analysis, 'python');
  if (scopes.length === 0) return { missing: [], open: [] };
  const context = contextOf(analysis);
  const notes: Notes = new Set(context.layout.problems);
  const faults = new Map<string, Fault>();
  // What a run got past exists, so examples that ran to their end need no parser.
  const isUnproven = (examples: readonly Example[]): boolean =>
    examples.some(
      (example) =>
        example.kind !== 'prompt' || !(isReached(example.source.spanOf()) || (example.skip && !example.noRun)),
    );
  try {
    for (const scope of scopes.filter(isUnproven)) checkScope(context, scope, faults, notes, isReached);
    const passages = analysis.passages.filter(({ examples }) => isUnproven(examples));
    checkSubjects(analysis, passages, context, faults, notes);
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    notes.add('A chain of Python names is too long to follow.');
  }
  return { missing: [...faults.values()].flatMap(report), open: [...notes] };
}
