import { expect, test } from 'vitest';
import { isAboutOtherVersions } from '../../core/symbols/other-versions.js';
import { analyseText } from '../support/check.js';

const block = '```js\nhere();\n```\n';
const isOther = (name, text = block) => isAboutOtherVersions(analyseText(name, text), text.indexOf('here'));

test.each([
  'CHANGELOG.md',
  'HISTORY.rst',
  '.changeset/red-fox.md',
  'doc/whatsnew/index.rst',
  'docs/migrating-to-v2.md',
  'UPGRADE_GUIDE.md',
  'docs/v3-to-v4.md',
  'site/blog/hello.md',
  'docs/2021-03-04-hello.md',
  'versioned_docs/version-1.2/use.md',
  'docs/v4/use.md',
  'en/4x/api.md',
  'sep/sep-002.rst',
  'rfcs/0001-hooks.md',
  'docs/proposals/fixtures.md',
  'decisions/0003-loaders.md',
  'docs/previous-versions/context.md',
  'docs/1.2/use.md',
  'docs/README.V6.md',
  'docs/loaders/rfc.md',
  'docs/deprecated.md',
  'docs/extensions/_template.md',
])('%s is about other versions', (name) => expect(isOther(name)).toBe(true));

test.each([
  'README.md',
  'docs/10-use.md',
  'docs/01/use.md',
  'docs/tracking-changes.md',
  'docs/ipv6.md',
  'docs/template.md',
  'docs/proposal.md',
  'steps/use.md',
  'v4/a.js',
])('%s is not', (name) => expect(isOther(name)).toBe(false));

test('front matter dates or names a page', () => {
  expect(isOther('a.md', `---\ndate: 2020-01-02\n---\n${block}`)).toBe(true);
  expect(isOther('a.md', `---\ntitle: Upgrade guide\n---\n${block}`)).toBe(true);
  expect(isOther('a.md', `---\ntitle: Dates\n---\n${block}`)).toBe(false);
});

test('a section reaches to the next heading of its level', () => {
  expect(isOther('a.md', `# A\n## Upgrading from 1.x\n### Names\n${block}`)).toBe(true);
  expect(isOther('a.md', `# A\n## Upgrading from 1.x\n## Use\n${block}`)).toBe(false);
  expect(isOther('a.rst', 'A\n===\n\nChanges\n-------\n\n1.0\n~~~\n\n>>> here()\n')).toBe(true);
  expect(isOther('a.rst', 'A\n===\n\nChanges\n-------\n\nUse\n---\n\n>>> here()\n')).toBe(false);
});

test('a status at the top marks a proposal', () => {
  expect(isOther('a.md', `# Arrays\n\n> **Status:** Draft\n\n${block}`)).toBe(true);
  expect(isOther('a.md', `# Arrays\n\n> **Status:** Stable\n\n${block}`)).toBe(false);
  expect(isOther('a.md', '```js\nhere({\n  status: "draft",\n});\n```\n')).toBe(false);
});

test('a title counts behind a byte-order mark', () => {
  expect(isOther('a.md', `\ufeff# Changelog\n\n${block}`)).toBe(true);
});
