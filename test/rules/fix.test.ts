import { expect, test } from 'vitest';
import { fixDocument } from '../../core/index.js';
import { fixText, projectOf } from '../support/check.js';

const tangled = '>>> def f():\n>>>     pass\n...more\n';

test('a paragraph in which a fix would add a finding is left alone, and the others are fixed', () => {
  expect(fixText('a.rst', `>>>1\n\n${tangled}\n>>>2\n`)).toBe(`>>> 1\n\n${tangled}\n>>> 2\n`);
});

test('a mistyped prompt is never taken for a lost line of a string', () => {
  expect(fixText('a.rst', ">>> s = '''a\n  >>> b'''\n")).toBe(">>> s = '''a\n  >>> b'''\n");
});

test('faults on top of each other are all fixed in one call', () => {
  expect(fixText('a.rst', '>>>max(1,  # doctest: ellipsis\n  ...2)\n')).toBe(
    '>>> max(1,  # doctest: +ELLIPSIS\n... 2)\n',
  );
});

test('only the picked passages are fixed, even if a fix makes an earlier one vanish', () => {
  const block = (line: string) => `\`\`\`pycon\n${line}\n\`\`\`\n`;
  const text = block('>>># note') + block('>>>1') + block('>>>2');
  expect(fixDocument({ path: '/a.md', text }, projectOf('a.md'), { passages: [0, 1] })).toMatchObject({
    text: block('>>> # note') + block('>>> 1') + block('>>>2'),
    fixed: 2,
  });
});
