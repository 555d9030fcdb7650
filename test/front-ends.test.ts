import { join } from 'node:path';
import { ESLint } from 'eslint';
import tseslint from 'typescript-eslint';
import { expect, test } from 'vitest';
import doctest from '../eslint-plugin/index.js';
import { inProject } from './cli/run-cli.js';
import { startServer } from './support/lsp-client.js';

const files = {
  'a.js': '/**\r\n * >>>f("é😀")\r\n * >>> "é😀" // doctest: +skip\r\n * @example\r\n * const x = ("😀" +);\r\n */\r\n',
  'b.ts': '/**\n * >>> const xs: number[] = [1,\n * >>>   2]\n */\nexport {};\n',
  'c.py': 'def f():\n\t"""\n\t>>> "é\\n".strip()\n\t"""\n\n\ndef g():\n\t"""\n\t>>> if x:\n\t ...     y\n\t"""\n',
  'd.md': '# é😀\n\n> ```pycon\n> >>>print("a\\n\\nb")\n> a\n> <blankline>\n> b\n> ```\n',
  'e.rst': 'Title\n\n>>> "😀"  # doctest: +ELIPSIS\n>>> print "😀"\n',
};
const names = Object.keys(files);

/** The places count from 1. */
const described = (file: string, rule: unknown, place: unknown[], message: string) =>
  `${file} ${place.join(':')} ${rule}: ${message}`;

test('the command line, ESLint and the server give the same findings and the same fixes', async () => {
  const { cwd, json, cli, read } = inProject(files);
  const { findings } = json();
  const ofCli = findings.map(({ file, rule, line, column, endLine, endColumn, message }) =>
    described(file, rule, [line, column, endLine, endColumn], message),
  );
  expect(new Set(findings.map(({ rule }) => rule)).size).toBe(7);

  const { recommended, documents } = doctest.configs;
  const overrideConfig = [{ files: ['*.ts'], languageOptions: { parser: tseslint.parser } }, recommended, documents];
  const eslint = (fix: boolean) => new ESLint({ cwd, overrideConfigFile: true, overrideConfig, fix }).lintFiles(names);
  const ofEslint = (await eslint(false)).flatMap(({ messages }, index) =>
    messages.map(({ ruleId, line, column, endLine, endColumn, message }) =>
      described(names[index]!, ruleId!.replace('doctest/', ''), [line, column, endLine, endColumn], message),
    ),
  );
  expect(ofEslint).toEqual(ofCli);

  const server = await startServer({ root: cwd });
  const ofServer = [];
  const fixedByServer = [];
  for (const name of names) {
    const document = await server.open(join(cwd, name));
    for (const { code, range, message } of await document.diagnostics()) {
      const place = [range.start, range.end].flatMap(({ line, character }) => [line + 1, character + 1]);
      ofServer.push(described(name, code, place, message as string));
    }
    for (const action of await document.codeActions({ only: ['source.fixAll'] })) await document.apply(action);
    fixedByServer.push(document.text);
  }
  expect(ofServer).toEqual(ofCli);

  const fixedByEslint = (await eslint(true)).map(({ output, source }) => output ?? source);
  cli('--fix');
  const fixed = names.map(read);
  expect(names.filter((name, index) => fixed[index] !== files[name])).toEqual(['a.js', 'b.ts', 'c.py', 'd.md']);
  expect(fixedByEslint).toEqual(fixed);
  expect(fixedByServer).toEqual(fixed);
});
