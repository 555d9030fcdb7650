import { join } from 'node:path';
import { createProjectLoader, rules } from '../core/index.js';
import type { DoctestConfig, DoctestPlugin } from './types.js';

/**
 * Narrows a config to some extensions. `files` would do that too, but would also make ESLint pick up such files in a
 * project that has no parser for them, and fail on each.
 */
const only = (extensions: string[]): string[] => [`**/!(${extensions.map((name) => `*.${name}`).join('|')})`];

/** ESLint does not skip virtualenvs, and the packages in them are not the user's to fix. */
const installedPython = ['**/site-packages/**', '**/lib/python[23]*/**'];

// ESLint keys its cache on the config as JSON, so `toJSON` is called only under `--cache` or `--print-config`.
const followSettings = {
  'doctest/settings': {
    toJSON() {
      const { project, baseline } = createProjectLoader().load(join(process.cwd(), 'any'));
      return { ...project.settings, baseline: baseline?.source?.text };
    },
  },
};
/** The verdict of a run depends on imported files, which the cache does not know of. */
const neverCached = { 'doctest/run': { toJSON: () => `${Date.now()}-${Math.random()}` } };

export function createConfigs(plugin: DoctestPlugin): DoctestPlugin['configs'] {
  const config = (name: string, rest: Partial<DoctestConfig>): DoctestConfig => ({
    name: `doctest/${name}`,
    plugins: { doctest: plugin },
    settings: followSettings,
    ...rest,
  });
  const staticRules = (): DoctestConfig['rules'] =>
    Object.fromEntries(
      rules.flatMap(({ id, needsRun, defaultSeverity }) =>
        needsRun || defaultSeverity === 'off' ? [] : [[`doctest/${id}`, defaultSeverity]],
      ),
    );
  return {
    // It is not narrowed, so that a later `rules` without `files` finds the plugin for every file.
    recommended: config('recommended', { rules: staticRules() }),
    documents: config('documents', {
      files: ['**/*.py', '**/*.rst', '**/*.md'],
      ignores: installedPython,
      processor: plugin.processors.documents,
    }),
    markdown: config('markdown', { ignores: only(['md', 'markdown', 'mdx']), rules: staticRules() }),
    execute: config('execute', {
      ignores: only(['js', 'mjs', 'cjs', 'jsx', 'ts', 'mts', 'cts', 'tsx']),
      settings: neverCached,
      rules: Object.fromEntries(rules.filter(({ needsRun }) => needsRun).map(({ id }) => [`doctest/${id}`, 'error'])),
    }),
  };
}
