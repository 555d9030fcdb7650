import { resolve } from 'node:path';
import type { Rule as Eslint, SourceCode } from 'eslint';
import {
  analyse,
  describeProblem,
  hostOf,
  isRunnable,
  lintRule,
  mayHoldExamples,
  rules,
  runSync,
  severityOf,
  type Analysis,
  type Document,
  type Finding,
  type LoadedProject,
  type Project,
  type Result,
  type Rule,
  type RuleId,
  type Span,
} from '../core/index.js';
import { guarded, messageOf } from './notices.js';
import { loadProject } from './projects.js';
import { isSaved } from './saved.js';

/** The work that the rules share for one text of one file. */
export interface FileCheck {
  /** ESLint creates every rule of a file before it runs the first. */
  enable(rule: Rule): void;
  findingsOf(rule: Rule): Finding[];
}

/** ESLint finishes one text before it starts the next. A `WeakMap` would make each tree outlive a minor collection. */
let latest: { sourceCode: SourceCode; check: FileCheck | undefined } | undefined;

/** Undefined if the file holds nothing for us, which is the common case and costs one search of its text. */
export function fileCheckOf(context: Eslint.RuleContext): FileCheck | undefined {
  const { sourceCode, filename } = context;
  if (latest?.sourceCode !== sourceCode) latest = { sourceCode, check: guarded(filename, () => createCheck(context)) };
  return latest.check;
}

function createCheck({ sourceCode, filename, physicalFilename, cwd }: Eslint.RuleContext): FileCheck | undefined {
  const { text } = sourceCode;
  // A block that another processor cut out of a file is an example itself, and has no module or settings of its own.
  if (filename !== physicalFilename) return undefined;
  const path = resolve(cwd, /^<\w+>$/.test(filename) ? 'input.js' : filename);
  if (!hostOf(path) || !mayHoldExamples(path, text)) return undefined;
  const loaded = loadProject(path, cwd);
  if (!loaded) return undefined;

  const enabled: Rule[] = [];
  const document = (): Document => {
    // ESLint's parser may read what cannot be run, such as Flow, and only our own parse would tell.
    const trustsEslint = hostOf(path) === 'javascript' && !enabled.some(({ needsRun }) => needsRun);
    return { path, text, comments: trustsEslint ? commentsOf(sourceCode) : undefined };
  };
  const analysis = once(() => guarded(path, () => analyse(document(), withRules(loaded.project, enabled))));
  const results = once(() => run(analysis()!, loaded));
  return {
    enable(rule) {
      enabled.push(rule);
    },
    findingsOf(rule) {
      const analysed = analysis();
      if (!analysed || analysed.passages.length === 0) return [];
      // `execute` turns it on for the projects whose settings are strict.
      if (rule.strictSeverity && severityOf(rule, loaded.project.settings) === 'off') return [];
      const heedsRun = (rule.needsRun || rule.id === 'unknown-api') && enabled.some(({ needsRun }) => needsRun);
      return guarded(path, () => lintRule(analysed, rule.id, heedsRun ? results() : undefined)) ?? [];
    },
  };
}

/** Without a shebang, which ESLint lists as a comment too. */
function commentsOf(sourceCode: SourceCode): Span[] {
  const spans = sourceCode.getAllComments().map(({ range }) => ({ start: range![0], end: range![1] }));
  return spans.filter(({ start }) => sourceCode.text[start] === '/');
}

function once<Value>(compute: () => Value): () => Value {
  let computed: { value: Value } | undefined;
  return () => (computed ??= { value: compute() }).value;
}

/** Rules that overlap leave a fault to one another, so they must know which of them ESLint has turned on. */
function withRules(project: Project, enabled: readonly Rule[]): Project {
  const { settings } = project;
  const optional = rules.filter(({ defaultSeverity, needsRun }) => defaultSeverity === 'off' && !needsRun);
  const severities = optional.map(
    (rule) => [rule, enabled.includes(rule) ? (settings.rules[rule.id] ?? 'error') : 'off'] as const,
  );
  if (severities.every(([rule, severity]) => severity === severityOf(rule, settings))) return project;
  const chosen = Object.fromEntries(severities.map(([{ id }, severity]) => [id, severity]));
  return { ...project, settings: { ...settings, rules: { ...settings.rules, ...chosen } } };
}

/** A run that cannot take place is reported as a failure, or a gate would pass on examples that nothing looked at. */
function run(analysis: Analysis, { project, problems }: LoadedProject): Result[] {
  const isOff = (id: RuleId): boolean => project.settings.rules[id] === 'off';
  if (analysis.host !== 'javascript' || (isOff('stale-output') && isOff('unexpected-error'))) return [];
  const passage = analysis.passages.findIndex((_, index) => isRunnable(analysis, index));
  if (passage < 0 || !isSaved(analysis.path, analysis.text)) return [];
  const notRun = (cause: string): Result[] => {
    const { span } = analysis.passages[passage]!.examples[0]!;
    const message = `The examples of this file were not run. ${cause}`;
    return [{ passage, span, verdict: 'failed', failure: { kind: 'error', span, message } }];
  };
  // The defaults would run what the settings exclude, and without their set-up.
  if (problems[0]) return notRun(describeProblem(problems[0]));
  try {
    return runSync(analysis);
  } catch (error) {
    return notRun(messageOf(error));
  }
}
