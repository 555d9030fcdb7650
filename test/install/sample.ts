/** A user's project, whose faults take every native part and every dependency that is loaded on demand to find. */
export const sample = {
  'package.json': '{ "name": "user", "private": true, "type": "module" }',
  'src/cramped.js': '// >>>1 + 1\n// 2\n',
  'src/stale.ts': '/**\n * @example\n * half(4) // => 3\n */\nexport const half = (n: number) => n / 2;\n',
  'src/stale.js': '/**\n * @example\n * half(4) // => 3\n */\nexport const half = (n) => n / 2;\n',
  'src/stale.py': '"""\n>>> 4 // 2\n3\n"""\n',
  'guide/doctest.config.json': '{ "rules": { "types": "error", "undefined-name": "error" } }',
  'guide/page.md': '```ts\nMath.abs("1");\n```\n\n```pycon\n>>> gone\n```\n',
  'api/package.json': '{ "name": "shapes", "type": "module", "exports": "./dist/index.js" }',
  'api/src/index.ts': 'export class Square {\n  area() {\n    return 1;\n  }\n}\n',
  'api/pyproject.toml': '[project]\nname = "shapes"\n',
  'api/shapes/__init__.py': 'def area():\n    return 1\n',
  'api/javascript.md': "```js\nimport { Square } from 'shapes';\nnew Square().aera();\n```\n",
  'api/python.md': '```python\nfrom shapes import aera\n```\n',
  'eslint.config.js': `import doctest from 'doctest-lint/eslint-plugin';
export default [doctest.configs.recommended, doctest.configs.documents, doctest.configs.execute];\n`,
};

/** Of `api` and `guide`. */
export const staticFindings = [
  'api/javascript.md unknown-api',
  'api/python.md unknown-api',
  'guide/page.md types',
  'guide/page.md undefined-name',
];

/** Of `src`, in a run. */
export const ranFindings = [
  'src/cramped.js prompt-spacing',
  'src/stale.js stale-output',
  'src/stale.py stale-output',
  'src/stale.ts stale-output',
];

export function findingsOf({ stdout, stderr }: { stdout: string; stderr: string }): string[] {
  if (!stdout.startsWith('{') || stderr.includes('error:')) throw new Error(stdout + stderr);
  return JSON.parse(stdout).findings.map(({ file, rule }) => `${file} ${rule}`);
}
