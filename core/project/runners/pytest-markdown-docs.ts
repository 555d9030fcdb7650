// pytest-markdown-docs: each Python fence of a page or a docstring is a test of pytest.
import { conftestsOf, isOnTestPaths } from './pytest.js';
import { optionsOf } from './reading.js';
import type { Conventions, Runner, Sheet } from './runner.js';

const option = /--markdown-docs(?!-)/;

function marks({ text, examples }: Sheet): Conventions[] {
  let group = '';
  return examples.map(({ example, passage }): Conventions => {
    const above = text.slice(Math.max(0, passage.span.start - 300), passage.span.start);
    const metadata = /pmd-metadata:(.*)\*\/\}\s*$/.exec(above)?.[1] ?? '';
    const words = `${(example.kind === 'block' && example.info) || ''} ${metadata}`.split(/[\s{}]+/);
    if (!words.some((word) => /^\.?(?:py|python3?)$/.test(word)))
      return { skip: 'pytest-markdown-docs runs only fences that are labelled `py`, `python` or `python3`' };
    if (words.includes('notest') || example.skip?.includes('`notest`')) return { skip: 'it is marked `notest`' };
    if (!words.includes('continuation') || !group) group = `block ${example.span.start}`;
    const after = (prefix: string): string[] =>
      words.flatMap((word) => (word.startsWith(prefix) ? word.slice(prefix.length) : []));
    const [runner] = after('runner:');
    if (runner) return { groups: [group], skip: `it is for the project's own \`${runner}\`` };
    return { groups: [group], fixtures: after('fixture:'), mayFail: after('retry:').some((count) => count !== '0') };
  });
}

export const pytestMarkdownDocs: Runner = {
  name: 'pytest-markdown-docs',
  inPytest: true,
  isUsed: (place) =>
    option.test(optionsOf(place)) || conftestsOf(place).some(({ text }) => text.includes('pytest_markdown_docs')),
  collectsBlocks: (place) => /\.(?:mdx?|py)$/.test(place.path) && isOnTestPaths(place, option),
  marks,
};
