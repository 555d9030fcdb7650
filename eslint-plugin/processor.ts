import { statSync } from 'node:fs';
import { basename, dirname, resolve } from 'node:path';
import { analyse, contentStart, hostOf, indexLines, lint, mayHoldExamples } from '../core/index.js';
import { fixesOf } from './fixes.js';
import { guarded, notifyOfError } from './notices.js';
import { loadProject } from './projects.js';
import type { DoctestProcessor, DocumentMessage } from './types.js';

/** Hands ESLint no code, so that no other rule or parser meets a file that it was not written for. */
export function createProcessor(version: string): DoctestProcessor {
  const pending = new Map<string, string>();
  return {
    meta: { name: 'doctest-lint/documents', version },
    supportsAutofix: true,
    preprocess(text, filename) {
      // A processor is given the byte-order mark, but ESLint counts the ranges of fixes without it.
      pending.set(filename, text.slice(contentStart(text)));
      return [];
    },
    postprocess(_messages, filename) {
      const text = pending.get(filename) ?? '';
      pending.delete(filename);
      return guarded(filename, () => messagesOf(resolve(filename), text)) ?? [];
    },
  };
}

function messagesOf(path: string, text: string): DocumentMessage[] {
  if (!hostOf(path) || !mayHoldExamples(path, text) || isBlockOfAnotherFile(path)) return [];
  const loaded = loadProject(path, process.cwd());
  if (!loaded) return [];
  const findings = lint(analyse({ path, text }, loaded.project), [], (_id, error) => notifyOfError(path, error));
  if (findings.length === 0) return [];
  const lines = indexLines(text);
  return findings.map((finding) => {
    const end = lines.positionAt(finding.span.end);
    return {
      ruleId: `doctest/${finding.rule}`,
      severity: finding.severity === 'error' ? 2 : 1,
      message: finding.message,
      ...lines.positionAt(finding.span.start),
      endLine: end.line,
      endColumn: end.column,
      ...fixesOf(finding, text),
    };
  });
}

/** ESLint names a block that another processor cut out `README.md/0_name.py`. */
function isBlockOfAnotherFile(path: string): boolean {
  return /^\d+_/.test(basename(path)) && statSync(dirname(path), { throwIfNoEntry: false })?.isDirectory() !== true;
}
