// A doc comment whose examples never mention what it documents, and call something that does not exist instead.
import { basename, dirname } from 'node:path';
import type { Analysis, Passage } from '../../model/index.js';
import { once } from '../../once.js';
import { staticResolver } from '../../project/javascript/index.js';
import { editDistance } from '../../text/nearest.js';
import { namesInListings, wordsOf } from '../scopes.js';
import { findFacts } from './facts.js';
import { findModuleNames, parseHost } from './module-names.js';
import { entryAround, namesOffered } from './modules.js';
import { isGlobalName } from './names.js';
import { isCapital, isRenameOf, nearestName } from '../nearest-name.js';
import { rootOf, type Lack, type Use } from './terms.js';
import { followAll } from './uses.js';

/** A function or a class, or a variable that may hold one. */
const callable =
  /^\s*(?:(?:export|declare|async|abstract)\s+)*(?:function|class|const|let|var)\b|^\s*(?:module\.)?exports\./;
const isDefault = /^\s*(?:export\s+default\b|module\.exports\s*=)/;

const plain = (name: string): string => name.toLowerCase().replace(/^@.*\/|[^a-z\d]/g, '');

export function renamedSubjects(analysis: Analysis, checked: readonly Use[]): Lack[] {
  if (analysis.host !== 'javascript') return [];
  const { path, text } = analysis;
  const module = once(() => findModuleNames(analysis));
  const facts = once(() => findFacts([parseHost(analysis)!]));
  const entry = once(() => entryAround(analysis));
  const stem = /^index\./.test(basename(path)) ? basename(dirname(path)) : basename(path).replace(/\..*/, '');
  const isOffered = (name: string): boolean =>
    (module().open && namesOffered(path).has(name)) || (entry() !== undefined && namesOffered(entry()!).has(name));

  function lacksOf({ name: documented, span, examples }: Passage): Lack[] {
    const subject = documented.split('.').at(-1)!;
    if (!/^[\p{ID_Start}_$]/u.test(subject) || /^(?:exports|constructor|default)$/.test(subject)) return [];
    const mentions = (word: string): number =>
      examples.filter(({ source }) => wordsOf(source.text).includes(word)).length;
    if (mentions(subject) > 0) return [];
    const calls = checked.filter((use) => use.isCalled && use.role === 'access' && examples.includes(use.example));
    const scope = followAll(analysis).find((each) => each.examples.some((example) => examples.includes(example)));
    if (calls.length === 0 || !scope || module().topLevel.size === 0) return [];
    const declaration = text.slice(span.end, span.end + 200);
    const listed = once(() => namesInListings(analysis, examples));
    // A default export goes by any name, and most often by that of its file or package.
    const isOnlyDefault = isDefault.test(declaration) || !namesOffered(path).has(subject);
    const isAlias = (name: string): boolean =>
      isOnlyDefault && [stem, staticResolver().packageAround(path)?.name ?? ''].map(plain).includes(plain(name));
    const isInModule = (name: string): boolean => name !== module().defaultName && module().has(name, span.start);
    const isUndefined = (name: string): boolean =>
      !isGlobalName(name) && !scope.names.has(name) && !isInModule(name) && !isOffered(name) && !listed().has(name);

    // A factory may be given the name of what it makes, as in `factory('add', …)`.
    const isRegistered = (name: string): boolean =>
      facts().strings.has(name) && new RegExp(`[=(]\\s*['"]${name.replaceAll('$', '\\$')}['"]`).test(text);

    const suspects = calls.flatMap((use) => {
      const { term } = use;
      const root = rootOf(term);
      // `_` counts as a global for the sake of the REPL, but in a library's own comments it is that library.
      const isLibrary = root !== term && root.kind === 'free' && root.name === '_' && !isInModule('_');
      if (root.kind !== 'free' || !(isLibrary || isUndefined(root.name))) return [];
      if (term.kind === 'free') return isAlias(term.name) ? [] : [{ use, name: term.name }];
      // In `R.add(1, 2)`, `R` may be the package and `add` one of its functions, or else neither.
      if (term.kind !== 'member' || isInModule(term.name) || isOffered(term.name)) return [];
      // A method is often written as a function that is named after its owner, as `cell_select` for `cell.select()`.
      if (plain(root.name + term.name) === plain(subject)) return [];
      const isLike =
        isRenameOf(term.name, subject) || (term.name === stem && term.of === root && entry() !== undefined);
      return isLike && !facts().defined.has(term.name) ? [{ use, name: term.name }] : [];
    });
    const names = suspects.map(({ name }) => name).filter((name) => !isRegistered(name));
    const byDistance = (a: string, b: string): number => editDistance(a, subject) - editDistance(b, subject);
    // The examples of `_log` may show the `log` that wraps it.
    const mayBeAny = callable.test(declaration) && !module().open && mentions(subject.replace(/^_+/, '')) === 0;
    // A class is not what a call in lower case was meant for, nor the other way round.
    const isClass = /^[^=({]*\bclass\b/.test(declaration);
    const isOfKind = (name: string): boolean => isCapital(name) === isCapital(subject) && isCapital(name) === isClass;
    // What stands in for the subject is not confined to a corner of a long comment.
    const alike = mayBeAny ? names.filter((name) => isOfKind(name) && mentions(name) * 4 >= examples.length) : [];
    const name = nearestName(subject, names) ?? alike.sort(byDistance)[0];
    return suspects
      .filter((suspect) => suspect.name === name)
      .map(({ use }) => ({
        use,
        id: `${span.start} ${name}`,
        message: `\`${name}\` is not defined, and no example in this comment uses what it documents`,
        meant: subject,
      }));
  }

  return analysis.passages.flatMap(lacksOf);
}
