// sphinx.ext.doctest, and the docstrings that autodoc puts into its pages.
import { dirname } from 'node:path';
import type { Directive } from '../../model/index.js';
import type { SourceFile } from './folder.js';
import { isUnder, optionsOf } from './reading.js';
import { filesUnder } from './repository.js';
import type { Condition, Conventions, Place, Runner, Sheet } from './runner.js';

const onlyShown = 'Sphinx shows this block and does not run it';
const autodocDirective =
  /^[ \t]*(?:\.\. +|[`:]{3,}\{)auto(module|class|exception|function|decorator|method|property|attribute|data|summary)(?:::|\})[ \t]*([\w.:]*)/gm;
const pagesWithTests = {
  names: /\.(?:rst|md|txt)$/,
  needles: ['test'],
  pattern: /(?:\.\. +|\{)(?:doctest|test(?:setup|code))(?:::|\})|doctest: *[+-]/,
};

export const sphinxConfOf = ({ folders }: Place): SourceFile | undefined =>
  folders.find(({ sphinxConf }) => sphinxConf)?.sphinxConf;

/**
 * Whether anything shows that its doctests are ever run. `sphinx-quickstart` turns the extension on for many who never
 * do, and writes a target for it into the documentation's `Makefile`.
 */
export function isExercised(place: Place): boolean {
  const conf = sphinxConfOf(place);
  if (!conf) return true;
  const commands = optionsOf(place).replace(/^.*(?:\$\(SPHINXBUILD\)|@echo|\.PHONY).*/gm, '');
  return (
    /^doctest_\w+/m.test(conf.text) ||
    /(?:-[bM]|--builder|\bmake\b.*)[ ="',]*\bdoctest\b|["']doctest["']/.test(commands) ||
    filesUnder(dirname(conf.path), pagesWithTests).length > 0
  );
}

/** The pages of the documentation that have a directive of autodoc. */
export function autodocPages(place: Place): readonly SourceFile[] {
  const conf = sphinxConfOf(place);
  const kind = { names: /\.(?:rst|md|txt)$/, needles: ['auto'], pattern: new RegExp(autodocDirective.source, 'm') };
  return conf ? filesUnder(dirname(conf.path), kind) : [];
}

/** The directives of autodoc in a page, each with the object that it names and the lines indented under it. */
export function inclusionsIn(page: string): { at: number; kind: string; target: string; body: string }[] {
  return Array.from(page.matchAll(autodocDirective), ({ 0: line, 1: kind, 2: target, index }) => {
    const body = new RegExp(String.raw`.*(?:\s*\n(?:[ \t]{${line.search(/\S/) + 1},}\S|:\w).*)*`, 'y');
    body.lastIndex = index + line.length;
    return { at: index, kind: kind!, target: target!.replace('::', '.'), body: body.exec(page)![0] };
  });
}

/**
 * Whether a directive puts a docstring into its page. An object is often documented under the name of a package that
 * imports it, so only the package and the last parts of the name have to agree.
 * @param name the docstring's owner within its module
 */
export function includes(
  { kind, target, body }: ReturnType<typeof inclusionsIn>[number],
  module: string,
  name: string,
): boolean {
  const parts = name.split('.');
  const members: string[] | undefined =
    /:(?:\w+-)?members:(.*)/.exec(body)?.[1]?.match(/\w+/g) ?? (body.includes('members:') ? [] : undefined);
  const lists = (member: string): boolean =>
    members !== undefined && (members.includes(member) || (members.length === 0 && !member.startsWith('_')));
  if (kind === 'summary') return name !== '' && body.split(/[^\w]+/).includes(parts[0]!);
  if (kind === 'module') {
    if (name === '') return target === module;
    return `${module}.`.startsWith(`${target}.`) && lists(parts[0]!);
  }
  const endsWith = (count: number): boolean => `.${target}`.endsWith(`.${parts.slice(0, count).join('.')}`);
  const isMember =
    parts.length > 1 && endsWith(parts.length - 1) && (lists(parts.at(-1)!) || name.endsWith('__init__'));
  return name !== '' && (endsWith(parts.length) || isMember || (parts.length > 1 && target === parts.at(-1)));
}

const isDisplayOnly = (directive: Directive | undefined): boolean =>
  directive !== undefined && /^(?:literal-block|code|code-block|sourcecode)$/.test(directive.name);

/** Its directive `doctest` has this option under every runner. */
export const versionCondition = (directive: Directive | undefined): Condition[] =>
  directive?.options.pyversion ? [{ kind: 'pyversion', text: directive.options.pyversion }] : [];

function marks({ place, text, examples }: Sheet): Conventions[] {
  const conf = sphinxConfOf(place);
  const isPage = conf !== undefined && isUnder(place.path, dirname(conf.path));
  let number = 0;
  return examples.map(({ example, passage, directive }, index): Conventions => {
    const before = examples[index - 1];
    const isSameBlock = directive
      ? before?.directive === directive
      : before && !before.directive && !/\n\s*\n/.test(text.slice(before.example.span.end, example.span.start));
    number = isSameBlock ? number + 1 : 0;
    const argument = directive && /^(?:doctest$|test)/.test(directive.name) ? directive.argument : '';
    const shared = { number, groups: (argument || 'default').split(',').map((group) => group.trim()) };
    if (example.kind === 'block') return shared;
    if (isDisplayOnly(directive)) return { ...shared, skip: onlyShown };
    if (!example.directive) {
      const isRest =
        passage.kind !== 'code-block' || /^.*\{eval-rst\}/.test(text.slice(passage.span.start, passage.span.end));
      if (isRest) return { ...shared, conditions: [{ kind: 'bare-block', text: '' }] };
      return isPage ? { ...shared, skip: onlyShown } : shared;
    }
    const { skipif } = example.directive.options;
    return {
      ...shared,
      flags: example.style === 'testcode' ? { DONT_ACCEPT_BLANKLINE: true } : {},
      conditions: skipif ? [{ kind: 'skipif', text: skipif }] : [],
    };
  });
}

export const sphinx: Runner = {
  name: 'sphinx',
  isUsed: (place) => sphinxConfOf(place) !== undefined,
  // Which docstrings a page includes is a question for the run.
  collectsPrompts: (place) => place.isModule || isUnder(place.path, dirname(sphinxConfOf(place)!.path)),
  defaultFlags: () => ['ELLIPSIS', 'IGNORE_EXCEPTION_DETAIL', 'DONT_ACCEPT_TRUE_FOR_1'],
  // A docstring runs in the scope of the page that includes it.
  suppliesNames: (place) => place.isModule || /doctest_global_setup/.test(sphinxConfOf(place)?.text ?? ''),
  marks,
};
