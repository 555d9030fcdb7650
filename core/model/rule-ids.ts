export const ruleIds = [
  'prompt-spacing',
  'indentation',
  'directive',
  'syntax',
  'continuation',
  'expected-output',
  'docstring-escape',
  'unknown-api',
  'undefined-name',
  'types',
  'stale-output',
  'unexpected-error',
  'unchecked',
] as const;

export type RuleId = (typeof ruleIds)[number];
