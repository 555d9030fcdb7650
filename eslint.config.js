import js from '@eslint/js';
import { defineConfig, globalIgnores } from 'eslint/config';
import globals from 'globals';
import tseslint from 'typescript-eslint';

const frontEnds = ['api', 'cli', 'eslint-plugin', 'server', 'test-adapter'];
const foldersOf = (names) => `^(\\.\\./)+(${names.join('|')})/`;
const restrict = (folder, patterns) => ({
  files: [`${folder}/**/*.ts`],
  rules: { 'no-restricted-imports': ['error', { patterns }] },
});

export default defineConfig(
  globalIgnores(['**/dist/', '**/.cache/', 'examples/']),
  js.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: ['**/*.ts'],
    ignores: ['test/**'],
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  { files: ['test/**/*.ts'], extends: [tseslint.configs.recommended] },
  restrict('core', [
    { regex: foldersOf(frontEnds), message: 'The core knows no front end.' },
    { regex: '^(eslint|vscode-|@typescript-eslint/)', message: 'The core knows neither ESLint nor LSP.' },
  ]),
  frontEnds.map((name) =>
    restrict(name, [
      { regex: '^(\\.\\./)+core/(?!index\\.js$)', message: 'Front ends import only core/index.ts.' },
      { regex: foldersOf(frontEnds.filter((other) => other !== name)), message: 'Front ends never import each other.' },
    ]),
  ),
);
