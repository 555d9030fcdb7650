import { expect, test } from 'vitest';
import { analyseText } from '../support/check.js';

const sourcesIn = (name: string, source: string) =>
  analyseText(name, source).passages.flatMap(({ examples }) =>
    examples.map(
      (example) =>
        `${example.kind === 'block' && example.unlabelled ? 'unlabelled' : example.kind}: ${example.source.text}`,
    ),
  );

test.each([
  ['a fence', 'a.md', '```python\nx = 1\n```\n', ['block: x = 1']],
  ['a listing with a docstring', 'a.md', '```py\n"""\n>>> 1\n"""\n```\n', ['block: """\n>>> 1\n"""']],
  ['a fence without a label', 'a.md', '```\nx = 1\n```\n', []],
  ['the output of a session', 'a.md', '```pycon\n[1, 2]\n```\n', []],
  ['a MyST directive', 'a.md', '```{code-block} python\n:linenos:\nx = 1\n```\n', ['block: x = 1']],
  ['a reST directive', 'a.rst', '.. code-block:: python\n\n   x = 1\n', ['block: x = 1']],
  ['a literal block', 'a.rst', 'So::\n\n   x = 1\n\nRun::\n\n   $ make all\n', ['unlabelled: x = 1']],
  ['a literal block of another language', 'a.rst', '.. highlight:: ini\n\nSo::\n\n   x = 1\n', []],
  [
    'a docstring',
    'a.py',
    '"""\nExample:\n    ```py\n    x = 1\n    ```\n\n>>> 2\n2\n\n.. code:: python\n\n   y = 1\n\nSo::\n\n   z = 1\n"""\n',
    ['block: x = 1', 'prompt: 2', 'block: y = 1', 'unlabelled: z = 1'],
  ],
  ['a fence that a prompt prints', 'a.py', '"""\n>>> show()\n```py\nx = 1\n```\n"""\n', ['prompt: show()']],
])('Python without prompts: %s', (_, name, source, expected) => {
  expect(sourcesIn(name, source)).toEqual(expected);
});
