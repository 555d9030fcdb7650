import { writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import {
  createProjectLoader,
  defaultSettings,
  describeProblem,
  isExcluded,
  projectFrom,
  SettingsError,
} from '../../core/index.js';
import { makeProject } from '../support/project.js';

function load(files: Record<string, string | Uint8Array>, path = 'a.md', configFile?: string) {
  const cwd = makeProject(files);
  const { project, problems } = createProjectLoader({ cwd, configFile }).load(join(cwd, path));
  const messages = problems.map((problem) => describeProblem({ ...problem, file: basename(problem.file) }));
  return { cwd, project, settings: project.settings, problems, messages };
}

describe('finding settings', () => {
  const config = { 'doctest.config.json': '{"timeout": 1}' };
  const manifest = { 'package.json': '{"doctest": {"timeout": 2}}' };
  const pyproject = { 'pyproject.toml': '[tool.doctest-lint]\ntimeout = 3\n' };

  test.each([
    [{ ...config, ...manifest, ...pyproject }, 1],
    [{ ...manifest, ...pyproject }, 2],
    [{ 'doctest.config.JSON': config['doctest.config.json'], ...manifest }, 1],
    [{ 'package.JSON': manifest['package.json'] }, 2],
    [{ 'pyproject.TOML': pyproject['pyproject.toml'] }, 3],
    [{ 'package.json': '{"scripts": {"doctest": "x"}}', ...pyproject }, 3],
    [{ 'package.json': '{"name": oops', 'pyproject.toml': 'dev = ["doctest-lint"' }, 10_000],
  ])('in one folder: %j', (files, timeout) => {
    expect(load(files)).toMatchObject({ settings: { timeout }, problems: [] });
  });

  test('the nearest file wins whole, and is the root', () => {
    const { cwd, project } = load({ ...config, 'sub/package.json': '{"doctest": {"flags": ["SKIP"]}}' }, 'sub/x/a.md');
    expect(project.settings).toEqual({ ...defaultSettings, flags: ['SKIP'] });
    expect(project.root).toBe(join(cwd, 'sub'));
  });

  test('a named file replaces the search', () => {
    expect(load({ ...config, 'ci/x.toml': 'timeout = 4' }, 'a.md', 'ci/x.toml').settings.timeout).toBe(4);
    expect(load({ ...config, ...pyproject }, 'a.md', 'pyproject.toml').settings.timeout).toBe(3);
    expect(load({}, 'a.md', 'x.json').messages).toEqual(['x.json: Cannot be read: no such file or folder.']);
    expect(load({ 'package.json': '{}' }, 'a.md', 'package.json').messages).toEqual([
      'package.json: It has no key "doctest".',
    ]);
  });

  test('a change shows after `clear`', () => {
    const cwd = makeProject(config);
    const loader = createProjectLoader({ cwd });
    const timeout = () => loader.load(join(cwd, 'a.md')).project.settings.timeout;
    expect(timeout()).toBe(1);
    writeFileSync(join(cwd, 'doctest.config.json'), '{"timeout": 9}');
    expect(timeout()).toBe(1);
    loader.clear();
    expect(timeout()).toBe(9);
  });
});

describe('files as people save them', () => {
  const json = '{\r\n  // why\r\n  "$schema": "x",\r\n  "python": { "setup": "é", },\r\n}';
  const toml = '[tool.doctest-lint.python]\r\nsetup = "é"\r\n';
  test.each([
    ['UTF-8', (text: string) => Buffer.from(text)],
    ['UTF-8 with a mark', (text: string) => Buffer.from(`\uFEFF${text}`)],
    ['UTF-16', (text: string) => Buffer.from(`\uFEFF${text}`, 'utf16le')],
    ['UTF-16BE without a mark', (text: string) => Buffer.from(text, 'utf16le').swap16()],
    ['Windows-1252', (text: string) => Buffer.from(text, 'latin1')],
    ['CR line ends', (text: string) => Buffer.from(text.replaceAll('\n', ''))],
  ])('%s', (_name, encode) => {
    const expected = { ...defaultSettings, python: { ...defaultSettings.python, setup: 'é' } };
    expect(load({ 'doctest.config.json': encode(json) }).settings).toEqual(expected);
    expect(load({ 'pyproject.toml': encode(toml) }).settings).toEqual(expected);
  });

  test('an empty file means the defaults', () => {
    expect(load({ 'doctest.config.json': '' })).toMatchObject({ settings: defaultSettings, problems: [] });
  });
});

describe('bad settings', () => {
  test.each([
    ['{"exlude": []}', '1:2: Unknown setting `exlude`. Did you mean `exclude`?'],
    ['{"setup": ""}', '1:2: Unknown setting `setup`. Did you mean `javascript.setup` or `python.setup`?'],
    ['{"rules": {"sytnax": "off"}}', '1:12: Unknown rule `rules.sytnax`. Did you mean `rules.syntax`?'],
    ['{"rules": {"doctest/types": "off"}}', '1:12: Unknown rule `rules.doctest/types`. Did you mean `rules.types`?'],
    [
      '{"rules": {"types": "warning"}}',
      '1:21: `rules.types` must be "error", "warn" or "off", not "warning". Did you mean "warn"?',
    ],
    ['{"exclude": "dist"}', '1:13: `exclude` must be a list, not "dist". Did you mean ["dist"]?'],
    ['{"timeout": 0}', '1:13: `timeout` must be a whole number of milliseconds from 1 to 86400000, not 0.'],
    [
      '{"flags": ["+SKIP"]}',
      '1:12: `flags[0]` must be a flag name such as "ELLIPSIS", with no sign, not "+SKIP". Did you mean "SKIP"?',
    ],
    [
      '{"python": {"__proto__": 1}}',
      '1:13: Unknown setting `python.__proto__`. The settings are: interpreter, runner, collect, setup, teardown.',
    ],
    [
      '{"flags": ["WINDOWS", "ELIPSIS"], "customFlags": ["WINDOWS"]}',
      '1:23: `flags[1]` is the unknown flag "ELIPSIS". Did you mean "ELLIPSIS"? If it is your own, list it in `customFlags` too.',
    ],
    ['[]', '1:1: The settings must be an object, not a list.'],
    ['{\n"a": 1\n"b": 2}', '3:1: Not valid JSON: comma expected.'],
    ["{'a': 1}", '1:2: Not valid JSON: strings need straight double quotes.'],
    ['{"rules": {"types": 2}}', '1:21: `rules.types` must be "error", "warn" or "off", not 2. Did you mean "error"?'],
    ['{“a”: 1}', '1:2: Not valid JSON: strings need straight double quotes.'],
    ['{"timeout":\u00A05}', '1:12: Not valid JSON: this is a non-breaking space. Replace it with a plain one.'],
    ['{"timeout": 5\u200B}', '1:14: Not valid JSON: this is an invisible character. Delete it.'],
    [
      '```json\n{}\n```',
      '1:1: Not valid JSON: this is the fence of a Markdown code block. Delete it, and the one at the end.',
    ],
    ['{timeout: 5}', '1:2: Not valid JSON: `timeout` means nothing here. A key or a string needs double quotes.'],
    ['{\n# why\n}', '2:1: Not valid JSON: a comment starts with //.'],
    ['{"exclude": ["docs\\old"]}', '1:14: Not valid JSON: a backslash in a string must be written twice.'],
    ['['.repeat(100_000), '1:1: It is nested too deeply to be read.'],
  ])('case %#', (text, message) => {
    const { messages, settings } = load({ 'doctest.config.json': text });
    expect(messages).toEqual([`doctest.config.json:${message}`]);
    expect(settings).toEqual(defaultSettings);
  });

  test('in package.json and pyproject.toml', () => {
    expect(load({ 'package.json': '{"doctest":\n{"language": "js"}}' }).messages).toEqual([
      'package.json:2:14: `language` must be "python", "javascript" or "typescript", not "js". Did you mean "javascript"?',
    ]);
    const toml = '[tool.x]\nruner = 1\n[tool.doctest-lint.python]\n# runer = 2\nruner = "pytest"\n';
    expect(load({ 'pyproject.toml': toml })).toMatchObject({
      problems: [{ key: 'python.runer' }],
      messages: ['pyproject.toml:5:1: Unknown setting `python.runer`. Did you mean `python.runner`?'],
    });
    expect(load({ 'pyproject.toml': '[tool.doctest-lint]\ntimeout = \n' }).messages[0]).toMatch(
      /^pyproject.toml:2:11: Not valid TOML: /,
    );
  });

  test.each(['timeout =\u00A05', 'timeout\u00A0= 5', '\u00A0timeout = 5', 'timeout = 5\u00A0'])(
    'a non-breaking space in TOML: %j',
    (line) => {
      expect(load({ 'pyproject.toml': `[tool.doctest-lint]\n${line}\n` }).messages).toEqual([
        `pyproject.toml:2:${line.indexOf('\u00A0') + 1}: Not valid TOML: this is a non-breaking space. Replace it with a plain one.`,
      ]);
    },
  );

  test('under a name that is nearly right', () => {
    expect(load({ 'package.json': '{"doctest-lint": {}}' }).messages).toEqual([
      'package.json:1:2: `doctest-lint` is not read. Did you mean the key "doctest"?',
    ]);
    expect(load({ 'pyproject.toml': '[tool.doctest_lint]\ntimeout = 5' }).messages).toEqual([
      'pyproject.toml:1:7: `tool.doctest_lint` is not read. Did you mean the table [tool.doctest-lint]?',
    ]);
  });

  test('from a program', () => {
    expect(() => projectFrom({ timout: 1 }, '/', '/a.md')).toThrow(
      new SettingsError('Unknown setting `timout`. Did you mean `timeout`?'),
    );
    expect(projectFrom({ timeout: undefined }, '/', '/a.md').settings).toEqual(defaultSettings);
  });
});

test.each([
  ['vendor/**', 'vendor/.x/a.md', true],
  ['vendor', 'vendor/a.md', true],
  ['./vendor/', 'vendor/a.md', true],
  ['docs\\old', 'docs/old/a.md', true],
  ['vendor', 'src/vendor/a.md', false],
  ['**/*.gen.ts', 'a.gen.ts', true],
  ['*.md', 'docs/a.md', false],
  ['app/[id]', 'app/[id]/a.ts', true],
])('exclude %s against %s', (glob, path, excluded) => {
  const root = join(process.cwd(), 'project');
  expect(isExcluded(projectFrom({ exclude: [glob] }, root, root), join(root, path))).toBe(excluded);
});
