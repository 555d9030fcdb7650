import { packageVersion, rules } from '../core/index.js';
import { createConfigs } from './configs.js';
import { createProcessor } from './processor.js';
import { toEslintRule } from './rule.js';
import type { DoctestPlugin } from './types.js';
import { requireSupportedEslint } from './version.js';

export type { DoctestConfig, DoctestPlugin } from './types.js';

requireSupportedEslint();

const version = packageVersion();
const plugin: DoctestPlugin = {
  meta: { name: 'doctest-lint', namespace: 'doctest', version },
  rules: Object.fromEntries(rules.map((rule) => [rule.id, toEslintRule(rule)])) as DoctestPlugin['rules'],
  processors: { documents: createProcessor(version) },
  // The configs name the plugin, so they can only be made once it exists.
  configs: {} as DoctestPlugin['configs'],
};
plugin.configs = createConfigs(plugin);

export default plugin;
// What `require` returns in an `eslint.config.cjs`.
export { plugin as 'module.exports' };
