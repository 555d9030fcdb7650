import { test } from 'vitest';
import { check, text } from '../support/check.js';

test('a line end in a string, instead of the faults that it causes', () => {
  check(
    'a.py',
    text`
      def lines(text):
          """
          >>> lines('a\nb')
                      ^^ docstring-escape
          ['a', 'b']
          """
    `,
    {
      fixed: text`
        def lines(text):
            r"""
            >>> lines('a\nb')
            ['a', 'b']
            """
      `,
    },
  );
});

test('an escape in a `repr`', () => {
  check('a.py', `"""\n>>> tab()\n'a\\tb'\n  ^^ docstring-escape\n"""\n`, {
    fixed: `r"""\n>>> tab()\n'a\\tb'\n"""\n`,
  });
});

test('where `r` would change other text, it is only suggested', () => {
  check('a.py', `"""Splits at \\\\.\n\n>>> lines('a\\nb')\n            ^^ docstring-escape\n"""\n`, {
    suggested: [
      `r"""Splits at \\\\.\n\n>>> lines('a\\nb')\n"""\n`,
      `"""Splits at \\\\.\n\n>>> lines('a\\\\nb')\n"""\n`,
    ],
  });
});

test('`u` gives way to `r`', () => {
  check('a.py', `u"""\n>>> lines('a\\nb')\n            ^^ docstring-escape\n"""\n`, {
    fixed: `r"""\n>>> lines('a\\nb')\n"""\n`,
  });
});

test.each([
  ['a raw docstring', `r"""\n>>> lines('a\\nb')\n"""\n`],
  ['a doubled backslash', `"""\n>>> lines('a\\\\nb')\n"""\n`],
  ['an escape that does no harm', `"""\n>>> len('\\u00e9')\n1\n"""\n`],
  ['a backslash that Python leaves alone', `"""\n>>> match(r'\\d+')\n"""\n`],
  ['a line joined on purpose', `"""\n>>> max(1, \\\n2)\n2\n"""\n`],
])('%s', (_name, source) => check('a.py', source, { examples: 1 }));

test('with the rule off, the faults that the escape causes stay silent', () => {
  check('a.py', `"""\n>>> lines('a\\nb')\n"""\n`, { settings: { rules: { 'docstring-escape': 'off' } } });
});
