import js from '@eslint/js';
import { defineConfig, globalIgnores } from 'eslint/config';
import globals from 'globals';
import tseslint from 'typescript-eslint';
import { layers } from './scripts/eslint-layers.js';

const frontEnds = ['api', 'cli', 'eslint-plugin', 'server', 'test-adapter'];
/** From the bottom up. A room imports only from those before it. */
const rooms = [
  ...[
    'attempt.ts',
    'once.ts',
    'installation.ts',
    'text',
    'model',
    'files',
    'config',
    'languages',
    'project',
    'hosts',
    'examples',
  ]
    .concat('symbols', 'compare', 'rules', 'editing', 'run', 'index.ts')
    .map((name) => `core/${name}`),
  'children',
];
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
  {
    files: ['**/*.ts'],
    ignores: ['test/**'],
    plugins: { layers },
    rules: { 'layers/order': ['error', { root: import.meta.dirname, rooms }], 'layers/no-circle': 'error' },
  },
  restrict('{core,children}', [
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
