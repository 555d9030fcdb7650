// Twoslash's notations for a block that is several files, or that has compiler options of its own.
import { posix } from 'node:path';
import type { RawCompilerOptions } from 'typescript7/proto';
import type { Example } from '../../model/index.js';
import { compiler } from '../compiler/process.js';
import { findBindings } from '../javascript/bindings.js';
import { treeOf } from '../javascript/module-names.js';
import type { Segment } from './segments.js';

const fileName = /^\/\/ *@filename: *(\S+).*$/gim;
const option = /^\/\/ *@(\w+)(?:: *([^\s@-].*?))? *$/gm;

export const hasFiles = ({ source }: Example): boolean => source.text.search(fileName) >= 0;

/** The files of a block, by their paths in a folder that starts with a slash. What precedes the first is `index.ts`. */
export function filesOf(example: Example): Map<string, Segment> {
  const { text } = example.source;
  const marks = [{ index: 0, 1: 'index.ts' }, ...text.matchAll(fileName)];
  const files = new Map<string, Segment>();
  for (const [index, { index: start, 1: name = '' }] of marks.entries()) {
    const end = marks[index + 1]?.index ?? text.length;
    const code = text.slice(start, end);
    const program = treeOf(code, 'typescript');
    if (!program || program.body.length === 0) continue;
    const { scopes, free, hasJsx } = findBindings(program);
    const statements = program.body.map((node) => ({ start: start + node.start, end: start + node.end }));
    const freeValues = new Set(free.map((use) => use.name));
    const piece = {
      example,
      start,
      end,
      at: 0,
      statements,
      freeValues,
      definedValues: scopes[0].names,
      isListing: false,
    };
    // A file without imports or exports declares globals.
    files.set(posix.join('/', name), { code, hasJsx, augments: true, names: new Set(), pieces: [piece] });
  }
  return files;
}

/** What `// @strict: false` and the like set. The compiler tells an option from Twoslash's other marks. */
export function optionsOf({ source }: Example): RawCompilerOptions | undefined {
  const options: RawCompilerOptions = {};
  for (const [, name, value = 'true'] of source.text.matchAll(option)) {
    const parsed = compiler().parseCommandLine([`--${name}`, value.replaceAll(' ', '')]);
    if (parsed.errors.length === 0) Object.assign(options, parsed.options);
  }
  return Object.keys(options).length > 0 ? options : undefined;
}
