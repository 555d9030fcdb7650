import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { check, fix, run } from '../../api/index.js';
import { rules } from '../../core/index.js';
import { makeProject } from '../support/project.js';

/** The fences of a page whose title is `bad.*` or `good.*`. */
function samples(page: string, kind: 'bad' | 'good') {
  const fences = page.matchAll(new RegExp(`^(\`{3,})text title="(${kind}\\.\\w+)"\\n([^]*?)^\\1$`, 'gm'));
  return [...fences].map(([, , name, text]) => ({ name: name!, text: text! }));
}

describe.each(rules.map((rule) => [rule.id, rule] as const))('the page of %s', (id, rule) => {
  const page = () => readFileSync(new URL(`../../docs/rules/${id}.md`, import.meta.url), 'utf8');
  const optionsFor = ({ name, text }: { name: string; text: string }) => ({
    filename: join(makeProject({ [name]: text }), name),
    settings: { rules: { [id]: 'error' } } as const,
  });

  test('states the default', () => {
    expect(page()).toMatch(new RegExp(`^# ${id}\\n[^]*^Default: \`${rule.defaultSeverity}\``, 'm'));
  });

  test.each([
    ['bad', [id]],
    ['good', []],
  ] as const)('has %s examples that agree with the rule', async (kind, expected) => {
    expect(samples(page(), kind)).not.toEqual([]);
    for (const sample of samples(page(), kind)) {
      const { findings } = await (rule.needsRun ? run : check)(sample.text, optionsFor(sample));
      expect(findings.map((finding) => finding.rule)).toEqual(expected);
    }
  });

  if (rule.fixable) {
    test('shows what the fix does', () => {
      const [bad] = samples(page(), 'bad');
      expect(fix(bad!.text, optionsFor(bad!)).text).toBe(samples(page(), 'good')[0]!.text);
    });
  }
});
