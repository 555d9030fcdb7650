import { join } from 'node:path';
import { expect, test } from 'vitest';
import { compilerPath } from '../../../core/symbols/compiler/process.js';
import { generatedPath } from '../../../core/symbols/types/paths.js';
import { programFor } from '../../../core/symbols/types/workspace.js';
import { makeProject } from '../../support/project.js';

const text = 'export {};';

function checkerFor(names) {
  const root = makeProject({
    'tsconfig.json': '{ "compilerOptions": { "lib": ["es5"] } }',
    ...Object.fromEntries(names.map((name) => [name, text])),
  });
  const addition = (path, code = '1;') => {
    const files = new Map([[generatedPath(compilerPath(path), '1.ts'), code]]);
    return { text, files, resolutions: [], shareable: true };
  };
  return (name, code = undefined) =>
    programFor({ path: join(root, name), text }, addition(join(root, name), code), addition);
}

test.each([
  ['source files', ['a.ts', 'b.ts', 'c.ts', 'deep/d.ts']],
  ['documents', ['a.md', 'b.md', 'c.rst', 'deep/d.md']],
])('from the second of its %s on, a run has one program', (_, names) => {
  const check = checkerFor(names);
  const [, ...projects] = names.map((name) => check(name).project());
  expect(new Set(projects).size).toBe(1);
});

test('an edit changes the program in place', () => {
  const check = checkerFor(['a.ts']);
  const before = check('a.ts', '1;');
  const project = before.project();
  expect(check('a.ts', '2;')).toBe(before);
  expect(before.project()).not.toBe(project);
});
