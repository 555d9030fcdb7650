// What the examples themselves say about a name that the project lacks.
import { isReadersName } from '../nearest-name.js';
import { attributeOf, memberOf } from './evaluate.js';
import { absenceError, type Followed } from './follow.js';
import type { Code, Use } from './uses.js';

/** The comments on the line of a use, and those that stand alone right above and below its statement. */
function remarksOn({ code, start }: Use): string {
  const { text } = code.source;
  const lines = text.split('\n');
  const index = text.slice(0, start).split('\n').length - 1;
  const isComment = (line: string | undefined): boolean => /^\s*#/.test(line ?? '');
  let [first, last] = [index, index];
  while (isComment(lines[first - 1])) first--;
  // What follows a statement directly speaks of that one.
  if (first > 0 && /^\s*#\s*=?>/.test(lines[first]!)) first = index;
  while (isComment(lines[last + 1])) last++;
  return lines
    .slice(first, last + 1)
    .flatMap((line) => /#.*/.exec(line) ?? [])
    .join('\n');
}

/** Whether the example sets out to show that the statement fails, or tells a checker to let it pass. */
export function isExpectedToFail(use: Use): boolean {
  const { example } = use.code;
  const want = example?.kind === 'prompt' ? example.want.text : '';
  // An exception that is left out could be any.
  if (absenceError.test(want) || (/^Traceback \(/m.test(want) && !/^[\w.]+(?::|$)/m.test(want.replaceAll('...', ''))))
    return true;
  const remarks = remarksOn(use);
  return absenceError.test(remarks) || /\b(?:type|pyright|ty): *ignore\b|# *(?:E|[Ee]rror):/.test(remarks);
}

/** Whether the examples may have made an attribute: by assigning it, or by handing over its name or a definition. */
export function isMadeByExamples(name: string, followed: Followed, codes: readonly Code[]): boolean {
  const mention = new RegExp(String.raw`(['"])${name}\1|\b(?:def|class) +${name}\b|\bsetattr\([^,]*, *[^\s'"]`);
  return followed.assignedAttributes.has(name) || codes.some(({ source }) => mention.test(source.text));
}

/** Whether an imported name stands for whichever the reader wants, as in `from pkg.plugins import plugin_name`. */
export function isPlaceholder({ name, code }: Use): boolean {
  const isUnused = code.source.text.split(name).length === 2;
  return isReadersName(name) || (isUnused && /(?:_n|[a-z]N)ame$/.test(name));
}

/** Whether a block which does not import the module `config` itself may mean an instance of that module's `Config`. */
export function mayBeInstance(use: Use, { uses }: Followed): boolean {
  if (use.kind !== 'member' || use.isImport || use.owner.kind !== 'module' || !use.owner.module.parent) return false;
  const short = use.owner.module.name.split('.').at(-1)!;
  const receiver = uses.find(({ code, start }) => code === use.code && start === use.start - short.length - 1);
  if (receiver?.kind !== 'name' || receiver.name !== short || receiver.slot?.origin?.code === use.code) return false;
  const className = short.replace(/(?:^|_)(.)/g, (_, letter: string) => letter.toUpperCase());
  const of = attributeOf(use.owner, className);
  return of?.kind === 'class' && memberOf({ kind: 'instance', of, isExact: false }, use.name) !== undefined;
}
