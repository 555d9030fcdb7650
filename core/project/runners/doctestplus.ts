// pytest-doctestplus, of the Astropy project.
import { extname } from 'node:path';
import { contentStart } from '../../text/lines.js';
import { collectsPage, isOnTestPaths, pytest, reachesModule, writtenFlags } from './pytest.js';
import { optionsOf } from './reading.js';
import type { Condition, Conventions, Runner, Sheet } from './runner.js';

const readsPages = /--doctest-rst\b|^[ \t]*doctest_rst[ \t]*[=:]/m;
/** A mark for the rest of a page, in reST, Markdown or TeX. */
const lastingMark = /^[ \t]*(?:\.\.|<!--|%)[ \t]+doctest-(requires|remote-data)-all\b:*(.*?)(?:-->)?[ \t]*$/gm;

const requirementsIn = (list: string): Condition[] =>
  list
    .replace(/\s*([<>=!~]=?)\s*/g, '$1')
    .split(/[\s,;]+/)
    .filter((text) => /^\w/.test(text))
    .map((text) => ({ kind: 'requirement', text }));

/** Its marks hold under every runner, since a page that has them must not be run without them. */
export function doctestplusMarks({ text, docstring, examples }: Sheet): Conventions[] {
  const { start, end } = docstring?.span ?? { start: contentStart(text), end: text.length };
  const lasting = [...text.slice(start, end).matchAll(lastingMark)];
  return examples.map(({ example: { span, flags, directive } }) => {
    const above = lasting.filter(({ index }) => start + index < span.start);
    const lists = above.flatMap(([, name, list]) => (name === 'requires' ? list! : []));
    if (directive?.name === 'doctest-requires') lists.push(directive.argument);
    const isRemote =
      flags.REMOTE_DATA || directive?.name === 'doctest-remote-data' || above.some(([, name]) => name !== 'requires');
    return { conditions: lists.flatMap(requirementsIn), skip: isRemote ? 'it needs remote data' : undefined };
  });
}

export const doctestplus: Runner = {
  ...pytest,
  name: 'doctestplus',
  flags: [
    ...['FLOAT_CMP', 'IGNORE_OUTPUT', 'IGNORE_OUTPUT_3', 'IGNORE_WARNINGS', 'SHOW_WARNINGS', 'REMOTE_DATA', 'FIX'],
    ...pytest.flags,
  ],
  sign: /--doctest-(?:plus|rst|only)(?![\w-])|^[ \t]*doctest_(?:plus|rst)[ \t]*[=:]/m,
  collectsPrompts(place) {
    if (place.isModule) return reachesModule(place, /--doctest-(?:plus|rst|only|modules)/);
    const options = optionsOf(place);
    const format = /text[-_]file[-_]format\W+(\w+)/.exec(options)?.[1] ?? 'rst';
    const isText = extname(place.path).toLowerCase() === `.${format}` && readsPages.test(options);
    return (isText && isOnTestPaths(place, /--doctest-rst/)) || collectsPage(place);
  },
  defaultFlags: (place) => writtenFlags(place) ?? ['ELLIPSIS', 'NORMALIZE_WHITESPACE'],
};
