import { join } from 'node:path';
import { afterAll } from 'vitest';
import { makeProject as projectFor } from '../../../core/project/project.js';
import { analyse, createRunner, defaultSettings, lint, updateDocument, type Settings } from '../../../core/index.js';
import { text as dedented } from '../../support/check.js';
import { makeProject, repository } from '../../support/project.js';

const runner = createRunner({ jobs: 1 });
afterAll(() => runner.close());

export interface Surroundings {
  /** Other files of the project. */
  files?: Record<string, string>;
  settings?: Partial<Settings>;
  passage?: number;
  showsValues?: boolean;
}

/** Runs a file that is not on disk. Without other files, it needs no folder, and finds a warm process. */
export async function runText(name: string, source: string, { files, settings, ...options }: Surroundings = {}) {
  const root = files ? makeProject(files) : join(repository, 'test');
  const path = join(root, name);
  const text = dedented(source);
  const analysis = analyse({ path, text }, projectFor(path, { ...defaultSettings, ...settings }, root));
  const results = await runner.run(analysis, options);
  const findings = lint(analysis, results);
  return {
    root,
    results,
    findings,
    verdicts: results.map(({ verdict }) => verdict).join(' '),
    /** Each finding as its rule and the text that it is reported on. */
    found: findings.map(({ rule, span }) => `${rule} ${text.slice(span.start, span.end)}`),
    update: async () => (await updateDocument(runner, analysis, results)).text,
    rerun: (next: string) => runner.run(analyse({ path, text: next }, analysis.project)),
  };
}

export const docComment = (body: string) => `/**\n${dedented(body).trimEnd().replace(/^/gm, ' * ')}\n */\n`;
export const example = (body: string) => docComment(`@example\n${dedented(body)}`);
export const fences = (...blocks: string[]) => blocks.map((block) => `\`\`\`js\n${block}\n\`\`\`\n`).join('\n');
export const withJavaScript = (given: Partial<Settings['javascript']>) => ({
  javascript: { ...defaultSettings.javascript, ...given },
});
export const withSetup = (setup: string, teardown = '') => withJavaScript({ setup, teardown });
