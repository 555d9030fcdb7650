import { join } from 'node:path';
import { ESLint } from 'eslint';
import { expect, test } from 'vitest';
import doctest from '../../eslint-plugin/index.js';
import { inProject } from '../cli/run-cli.js';

const library = {
  'package.json': '{ "name": "lib", "type": "module", "exports": "./index.js" }',
  'index.js': 'export class Box { size = 1; }\n',
};
const page = (code: string) => `\`\`\`js\n${code}\n\`\`\`\n`;

test.each([
  ['an import', "import { Crate } from 'lib';\nnew Crate().size; // => 1", 2],
  ['a call', "import { Box } from 'lib';\nnew Box().measure(); // => 1", 3],
  ['a value', "import { Box } from 'lib';\nnew Box().length; // => 1", 3],
])('%s that is gone gives one finding, which is that of the run if there is one', (_, code, line) => {
  const { json } = inProject({ ...library, 'a.md': page(code) });
  expect(json().found).toEqual([`a.md:${line} unknown-api`]);
  expect(json('--run').found).toEqual([expect.stringMatching(/ (?:unexpected-error|stale-output)$/)]);
});

test('a run that gets past the statement withdraws unknown-api, in ESLint too', async () => {
  const source =
    '/**\n * @example\n * new Box().colour;\n * new Box().size; // => 1\n */\nexport class Box { size = 1; }\n';
  const { cwd, json } = inProject({ ...library, 'index.js': source });
  expect(json().found).toEqual(['index.js:3 unknown-api']);
  expect(json('--run').found).toEqual([]);
  const overrideConfig = [doctest.configs.recommended, doctest.configs.execute];
  const [linted] = await new ESLint({ cwd, overrideConfigFile: true, overrideConfig }).lintFiles(join(cwd, 'index.js'));
  expect(linted!.messages).toEqual([]);
});
