import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { createProjectLoader, settingsFileNames } from '../../core/index.js';
import schema from '../../schema.json' with { type: 'json' };
import { makeProject } from '../support/project.js';

const first = {
  exclude: ['vendor/**', 'CHANGELOG.md'],
  rules: {
    'prompt-spacing': 'warn',
    indentation: 'off',
    directive: 'warn',
    syntax: 'warn',
    continuation: 'off',
    'expected-output': 'error',
    'docstring-escape': 'off',
    'undefined-name': 'warn',
    types: 'error',
    'stale-output': 'error',
    'unexpected-error': 'off',
  },
  flags: ['ELLIPSIS', 'WINDOWS'],
  customFlags: ['WINDOWS'],
  language: 'typescript',
  timeout: 2500,
  javascript: { setup: "import * as R from './es/index.js'", teardown: 'R.reset()' },
  python: {
    interpreter: '.venv/bin/python',
    runner: 'pytest',
    setup: "import numpy as np\nunit = 'µm'",
    teardown: 'del np',
  },
};

// People keep their settings for years, so what a release could read, every later one must read whole.
const stored = {
  '0.1': first,
  '0.2': {
    ...first,
    rules: { ...first.rules, 'unknown-api': 'error', unchecked: 'warn' },
    packages: ['vue'],
    strict: true,
    timeZone: 'Europe/Paris',
    skipWords: ['pseudo'],
    javascript: { ...first.javascript, clock: '2024-01-31T12:00:00Z', run: 'all' },
    python: { ...first.python, runner: 'sybil', collect: 'runner' },
  },
};

const cases = Object.entries(stored).flatMap(([release, settings]) =>
  settingsFileNames.map((name) => ({ release, name, settings })),
);

test.each(cases)('$name of release $release opens whole', ({ release, name, settings }) => {
  const cwd = makeProject({ [name]: readFileSync(new URL(`stored/${release}/${name}`, import.meta.url)) });
  expect(createProjectLoader({ cwd }).load(join(cwd, 'a.md'))).toMatchObject({
    problems: [],
    project: { settings, settingsFile: join(cwd, name) },
  });
});

test('the newest stored settings use every key', () => {
  const keysOf = (table: object, inner: (value: never) => unknown): string[] =>
    Object.entries(table).flatMap(([key, value]) => {
      const members = inner(value as never);
      return members?.constructor === Object ? keysOf(members, inner).map((member) => `${key}.${member}`) : [key];
    });
  const used = keysOf(Object.values(stored).at(-1)!, (value) => value);
  const valid = keysOf(schema.properties, (node: { properties?: object }) => node.properties);
  expect(['$schema', ...used].sort()).toEqual(valid.sort());
});
