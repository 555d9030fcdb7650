import { join } from 'node:path';
import { expect, test } from 'vitest';
import { compilerPath, generatedPath } from '../../../core/symbols/types/compiler.js';
import { programFor } from '../../../core/symbols/types/workspace.js';
import { makeProject } from '../../support/project.js';

function workspaceWith(names) {
  const root = makeProject({
    'tsconfig.json': '{ "compilerOptions": { "lib": ["es5"] } }',
    'library.ts': 'export {};',
    ...Object.fromEntries(names.map((name) => [name, 'export {};'])),
  });
  const pathOf = (name) => compilerPath(join(root, name));
  const overlay = (path, code = '1;') => ({ files: new Map([[generatedPath(path, '1.ts'), code]]), shareable: true });
  return { pathOf, check: (name, code = undefined) => programFor(pathOf(name), overlay(pathOf(name), code), overlay) };
}

test.each([
  ['source files', ['a.ts', 'b.ts', 'c.ts', 'deep/d.ts']],
  ['documents', ['a.md', 'b.md', 'c.rst', 'deep/d.md']],
])('from the second of its %s on, a run has one program', (_, names) => {
  const { check } = workspaceWith(names);
  const [, ...programs] = names.map((name) => check(name));
  expect(new Set(programs).size).toBe(1);
});

test('an edit parses no other file again', () => {
  const { check, pathOf } = workspaceWith(['a.ts']);
  const [before, after] = [check('a.ts', '1;'), check('a.ts', '2;')];
  const kept = after.getSourceFiles().filter((file) => before.getSourceFiles().includes(file));
  expect(kept.map(({ fileName }) => fileName)).toContain(pathOf('library.ts'));
  expect(kept).toHaveLength(after.getSourceFiles().length - 1);
});
