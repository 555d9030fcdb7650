import { Ajv } from 'ajv';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { defaultSettings } from '../../core/model/settings.js';
import { findViolations, formats } from '../../core/config/validate.js';
import { rules } from '../../core/index.js';
import schema from '../../schema.json' with { type: 'json' };

const ajvAccepts = new Ajv({ keywords: ['allowComments', 'allowTrailingCommas'], formats }).compile(schema);

interface Node {
  properties?: Record<string, Node>;
  items?: Node;
  enum?: string[];
  type?: string;
  format?: string;
  default?: unknown;
}

const samples: Record<string, unknown[]> = {
  integer: [1, 86_400_000],
  string: ['SKIP', 'a_1'],
  boolean: [true, false],
  'time-zone': ['UTC', 'Asia/Tokyo'],
  moment: ['2024-01-31', '2024-01-31T12:00:00Z'],
};

/** Values that mostly follow the schema, so that a single fault decides the verdict. */
function near(node: Node): fc.Arbitrary<unknown> {
  const odd = fc.constantFrom(null, true, 0, -1, 1.5, 86_400_001, '', ' ', '!x', '+SKIP', 'é', [], [1], {}, { x: 1 });
  const members = Object.entries(node.properties ?? {}).map(([key, member]) => [key, near(member)]);
  const usual = node.properties
    ? fc.record(Object.fromEntries(members), { requiredKeys: [] })
    : node.items
      ? fc.array(near(node.items), { maxLength: 2 })
      : fc.constantFrom<unknown>(...(node.enum ?? samples[node.format ?? node.type!]!));
  return fc.oneof({ arbitrary: usual, weight: 15 }, { arbitrary: odd, weight: 1 });
}

test('the validator accepts exactly what Ajv accepts under schema.json', () => {
  const verdicts = fc.sample(near(schema), { seed: 1, numRuns: 3000 }).map((raw) => {
    expect(findViolations(raw).length === 0, JSON.stringify(raw)).toBe(ajvAccepts(raw));
    return ajvAccepts(raw);
  });
  expect(verdicts.filter((valid) => valid).length).toBeGreaterThan(500);
  expect(verdicts.filter((valid) => !valid).length).toBeGreaterThan(500);
});

test('the schema lists every rule with its default severity', () => {
  const listed = Object.entries(schema.properties.rules.properties).map(([id, { description }]) => [
    id,
    /Default: (\w+)\.$/.exec(description)?.[1],
  ]);
  expect(Object.fromEntries(listed)).toEqual(Object.fromEntries(rules.map((rule) => [rule.id, rule.defaultSeverity])));
});

test("the schema's defaults are the real ones", () => {
  const defaults = (node: Node): unknown =>
    node.properties
      ? Object.fromEntries(Object.entries(node.properties).map(([key, member]) => [key, defaults(member)]))
      : node.default;
  expect(defaults(schema)).toEqual({ ...defaultSettings, language: 'python' });
});
