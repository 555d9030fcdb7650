import { standIn } from '../../model/example.js';
import type { MappedText } from '../../text/mapped-text.js';
import { dedent, replaceMapped } from '../../text/split.js';
import { gap } from './placeholders.js';

/** Shiki's mark on a removed line. */
const removedLine = /^.*(?:\/\/|#|\/\*) *\[!code --\].*$/gm;
/** A sign at the start of a line. Where it is indented, it counts only if the line above leaves no room for an operator. */
const signed = /^(?:|(?=[ \t]+[-+] )(?<=(?:[[({,;]|\[!code ..\])[ \t]*\n)[ \t]+)([-+])(?![-+>])( ?)(.*)/gm;
const inline = /---(?![-\n])[^]{0,2000}?---|\+\+\+/g;

/** Whether code shows a change, even though it may parse as a sum. */
export const showsChange = (code: string): boolean =>
  code.includes('[!code --]') || (/^\+ /m.test(code) && /^- /m.test(code));

/** The code after the change that diff marks show, in the margin or inline. */
function afterChange(source: MappedText): MappedText {
  // Either the other lines leave room for the signs, or the signs push their lines to the right.
  const hasMargin = !/^[^-+\s]/m.test(source.text);
  const lines = replaceMapped(source, signed, ({ 0: line, 1: sign, 2: space, 3: rest }) => {
    if (sign === '-') return '';
    return hasMargin || line[0] !== '+'
      ? line.replace('+', ' ')
      : (rest![0] === ' ' && rest!.search(/\S/) % 2 ? space! : '') + rest!;
  });
  return [removedLine, inline].reduce((code, marks) => replaceMapped(code, marks, () => ''), lines);
}

const conventions: readonly (readonly [RegExp, string])[] = [
  // The tags of Jinja, Liquid, Nunjucks, Handlebars and EJS. In JSX, `a={{ b }}` is an object.
  [/\{%-? *(?:end)?raw *-?%\}/g, ''],
  [/\{%.{0,200}?%\}|\{\{[#/].{0,200}?\}\}|<%[^=-].{0,200}?%>/g, gap],
  [/(?<!\w=|\$)\{\{(?!\s*\w+:)[^{}\n]+\}\}|<%[=-].{0,200}?%>/g, standIn],
  // A comment for what is left out, which has swallowed the brackets behind it.
  [/(?<=\{ )\/\/[\w .]{0,80}(?= \}[ );,]*$)/gm, gap],
  // Output without the slashes of a comment: behind an arrow, or under an empty claim.
  [/^(?:[=-]*>|→) (?:[A-Z].*)?[[{]\n(?=\s+[^\n;(]*,\n)(?:[ \t]+.*(?:\n|$)){1,100}[\]}]?/gm, ''],
  [/(?<=\/\/ ?=>\n)(?:[ \t]*[^\s/].*(?:\n|$)){1,50}/g, ''],
];

/** Code as a site shows it, once its conventions are read. */
export const withoutConventions = (source: MappedText): MappedText =>
  dedent(conventions.reduce((code, [marks, text]) => replaceMapped(code, marks, () => text), afterChange(source)));

/** Code without what its author wrote only to get it into a doc comment: TSDoc's escapes, and an inner comment left open. */
export const withoutEscapes = (source: MappedText): MappedText =>
  replaceMapped(source, /(?<=^|[\s(\w])\\([@{}<>])|&#64;|\{@literal @\}|(?<=^|\s)\/\*(?![^]*\*\/)[^]*/g, (match) =>
    match[0][0] === '/' ? gap : (match[1] ?? '@'),
  );
