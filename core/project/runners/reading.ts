// Reads Python and configuration as text. The answers are evidence, and need not be complete.
import { basename, dirname, join, relative, sep } from 'node:path';
import { lazy } from '../../installation.js';
import { endOfString } from '../../languages/python/lexical.js';
import { sourceKind } from '../sources.js';
import type { SourceFile } from './folder.js';
import type { Place } from './runner.js';

const picomatch = lazy<typeof import('picomatch')>('picomatch');

export const isUnder = (path: string, folder: string): boolean =>
  path.startsWith(folder.endsWith(sep) ? folder : folder + sep);

export const segmentsFrom = (folder: string, path: string): string[] => relative(folder, path).split(sep);

/** Whether a glob matches the end of a path, as in `pathlib`. */
export const endsLike = (segments: readonly string[], glob: string): boolean =>
  glob !== '' && picomatch().isMatch(segments.join('/'), `**/${glob.replace(/^\.?\//, '')}`, { dot: true });

export const stringsIn = (code: string): string[] =>
  Array.from(code.matchAll(/"([^"\n]*)"|'([^'\n]*)'/g), ([, double, single]) => double ?? single!);

export const hasWord = (text: string, word: string): boolean =>
  new RegExp(String.raw`(?<![\w-])${word.replace(/[^\w-]/g, '\\$&')}(?![\w-])`).test(text);

/** The arguments of each call of a function whose name matches `name`. */
export function callsOf(text: string, name: string): string[][] {
  return Array.from(text.matchAll(new RegExp(String.raw`\b(?:${name})\(`, 'g')), (match) => {
    const found: string[] = [];
    let start = match.index + match[0].length;
    for (let at = start, depth = 1; depth > 0 && at < text.length; at++) {
      const character = text[at]!;
      if (character === '"' || character === "'") at = endOfString(text, at).end - 1;
      else if (character === '#') at = text.includes('\n', at) ? text.indexOf('\n', at) : text.length;
      else if ('([{'.includes(character)) depth++;
      else if (')]}'.includes(character)) depth--;
      if (depth === 0 || (depth === 1 && character === ',')) {
        found.push(text.slice(start, at).trim());
        start = at + 1;
      }
    }
    return found.filter(Boolean);
  });
}

export const isKeyword = (argument: string, name = String.raw`\w+`): boolean =>
  new RegExp(String.raw`^(?:${name})\s*=(?!=)`).test(argument);

/** Code, followed by what its module assigns to the names in it, and to the names in that. */
export function withAssignments(code: string, module: string): string {
  const assignments = [...module.matchAll(/^[ \t]*(\w+)[ \t]*(?::[^=\n]*)?=(?!=)[ \t]*([[(][^\])]*.*|.*)/gm)];
  const step = (text: string): string => {
    const names = new Set(text.replace(/"[^"\n]*"|'[^'\n]*'|\w+=/g, ' ').match(/\w+/g));
    return assignments.flatMap(([, name, value]) => (names.has(name!) ? value! : [])).join('\n');
  };
  const first = step(code);
  return [code, first, step(first)].join('\n');
}

/** Whether the file is among those that some strings of a harness name: as itself, by a folder, or by a glob. */
export function isNamedBy(strings: readonly string[], harness: SourceFile, { path, root }: Place): boolean {
  const bases = [root, dirname(harness.path)];
  const paths = strings.filter((each) => /^[\w./*?-]+$/.test(each));
  const globs = paths.filter((each) => /[*?]/.test(each));
  const plain = paths.filter((each) => !globs.includes(each));
  const folders = bases.flatMap((base) =>
    plain.flatMap((each) =>
      /\w|^\.\/?$/.test(each) && sourceKind(join(base, each)) === 'folder' ? join(base, each) : [],
    ),
  );
  const files = plain.filter((each) => /\.(?:md|mdx|rst|txt|py)$/.test(each));
  if (files.some((each) => [...bases, ...folders].some((base) => join(base, each) === path))) return true;
  // A folder that stands beside the names of files is only the way to them.
  if (globs.length === 0) return files.length === 0 && folders.some((folder) => isUnder(path, folder));
  const isDeep = (glob: string): boolean => glob.includes('/') || harness.text.includes('rglob(');
  return (folders.length > 0 ? folders : bases).some(
    (folder) =>
      isUnder(path, folder) &&
      globs.some((glob) =>
        isDeep(glob)
          ? endsLike(segmentsFrom(folder, path), glob)
          : dirname(path) === folder && endsLike([basename(path)], glob),
      ),
  );
}

const lenientFlag = /\b(?:ELLIPSIS|NORMALIZE_WHITESPACE|IGNORE_EXCEPTION_DETAIL|NUMBER)\b/g;

/** The flags that make more output match, of those that some code or a command line names. */
export const lenientFlagsIn = (text: string): string[] => [...new Set(text.match(lenientFlag))];

/** The values that a module gives to `optionflags` and the like. */
export const flagValuesIn = ({ text }: SourceFile): string[] =>
  text.includes('optionflags') ? (text.match(/flags\s*\|?=\s*(?:\([^)]*|(?:\|\s*|\\\n|\n\s*\||[^,\n])*)/gi) ?? []) : [];

export const harnessesWith = (place: Place, pattern: RegExp): SourceFile[] =>
  place.harnesses().filter(({ text }) => pattern.test(text));

/** The configuration files, scripts and workflows above a file, as one text. */
export const optionsOf = ({ folders }: Place): string => folders.map(({ options }) => options).join('\n');
