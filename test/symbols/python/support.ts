import { join } from 'node:path';
import { analyse, lint, projectFrom } from '../../../core/index.js';
import { text } from '../../support/check.js';
import { makeProject } from '../../support/project.js';

export const fence = (code: string, info = 'python') => `\`\`\`${info}\n${text(code).trimEnd()}\n\`\`\`\n\n`;
export const manifest = { 'pyproject.toml': "[project]\nname = 'shop'\n" };

/** Writes a project, and analyses one of its files. */
export function open(files: Record<string, string>, name = 'README.md', settings = {}) {
  const written = Object.fromEntries(Object.entries(files).map(([path, content]) => [path, text(content)]));
  const root = makeProject(written);
  const path = join(root, name);
  return analyse({ path, text: written[name] }, projectFrom(settings, root, path));
}

export const findings = (analysis) => lint(analysis).filter(({ rule }) => rule === 'unknown-api');

/** The words that `unknown-api` marks. */
export const marked = (analysis) => findings(analysis).map(({ span }) => analysis.text.slice(span.start, span.end));

/** What is marked in one block of a README, beside a package `shop`. */
export const missingFrom = (init: string, code: string, more = {}) =>
  marked(open({ ...manifest, 'shop/__init__.py': init, ...more, 'README.md': fence(code) }));
