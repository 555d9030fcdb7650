import { relative } from 'node:path';
import {
  analyse,
  createProjectLoader,
  createRunner,
  describeProblem,
  findFiles,
  indexLines,
  lint,
  readDocument,
  rules,
  type Analysis,
  type Finding,
  type Result,
  type Runner,
} from '../core/index.js';

/** The `test` or `it` of `node:test` or Vitest. */
export type TestFunction = (
  name: string,
  options: { timeout: number },
  body: (context: { skip(reason?: string): void }) => Promise<void>,
) => unknown;

/**
 * Registers a test for each passage with examples under `paths`, which are relative to the working folder.
 *
 * ```js no_run
 * import { test } from 'node:test';
 * import { testExamples } from 'doctest-lint/test';
 *
 * testExamples(test, ['src', 'README.md']);
 * ```
 *
 * @throws if a path cannot be read, the settings have a fault, or there is no example at all
 */
export function testExamples(test: TestFunction, paths: string | readonly string[] = '.'): void {
  if (typeof test !== 'function')
    throw new TypeError('testExamples takes the function `test` of node:test or Vitest first');
  const analyses = analyseAll([paths].flat());
  if (analyses.length === 0) throw new Error(`No example was found in ${[paths].flat().join(', ')}`);
  // Idle processes neither keep a test run alive nor outlive it, so there is nothing to close.
  const runner = createRunner({ jobs: 1 });
  for (const analysis of analyses) registerFile(test, runner, analysis);
}

function analyseAll(paths: readonly string[]): Analysis[] {
  const loader = createProjectLoader();
  const { files, errors, unsupported } = findFiles(paths, loader, process.cwd());
  if (errors[0]) throw new Error(`${errors[0].path}: ${errors[0].message}`);
  if (unsupported[0]) throw new Error(`${unsupported[0]}: no examples are read from this kind of file`);
  return files.flatMap(({ path, walked }) => {
    const { project, problems, baseline } = loader.load(path);
    const problem = problems[0] ?? baseline?.problem;
    if (problem) throw new Error(describeProblem(problem));
    try {
      const analysis = analyse(readDocument(path), project, { walked });
      return analysis.passages.length > 0 ? [analysis] : [];
    } catch (cause) {
      throw new Error(`${path}: ${(cause as Error).message}`, { cause });
    }
  });
}

function registerFile(test: TestFunction, runner: Runner, analysis: Analysis): void {
  const lines = indexLines(analysis.text);
  const file = relative(process.cwd(), analysis.path).replaceAll('\\', '/');
  let run: Promise<{ results: Result[]; findings: Finding[] }> | undefined;

  function describe({ span, message, rule, expected, actual, detail }: Finding): string {
    const { line, column } = lines.positionAt(span.start);
    const texts =
      expected !== undefined && actual !== undefined && !(message.includes(expected) && message.includes(actual));
    const more = detail ?? (texts ? `Expected:\n${expected}\nActual:\n${actual}` : undefined);
    return `${file}:${line}:${column}: ${message} [${rule}]${more ? `\n${more}` : ''}`;
  }

  analysis.passages.forEach(({ span, name }, passage) => {
    const isInside = (other: typeof span | undefined): boolean =>
      !!other && span.start <= other.start && other.start <= span.end;
    // Each example has the time limit of the settings, which a second one for the test would only cut short.
    test(`${file}:${lines.positionAt(span.start).line} ${name}`.trim(), { timeout: Infinity }, async (context) => {
      // The file runs once and as a whole, so that its verdicts are those of the command line.
      run ??= runner.run(analysis).then((results) => ({ results, findings: lint(analysis, results) }));
      const { results, findings } = await run;
      const own = results.filter((result) => result.passage === passage);
      let reported = findings.filter((finding) => isInside(finding.span));
      // A cause that several passages share, such as a module that does not load, is reported in one of them.
      if (
        reported.length === 0 &&
        own.some(({ verdict, failure }) => verdict === 'failed' && !isInside(failure?.span))
      ) {
        reported = findings.filter(({ rule }) => rules.some(({ id, needsRun }) => id === rule && needsRun)).slice(0, 1);
      }
      if (reported.length > 0) {
        const message = reported.map(describe).join('\n\n');
        // A stack would point at this file, and not at the example.
        throw Object.assign(new Error(message), { stack: `Error: ${message}` });
      }
      if (!own.some(({ verdict }) => verdict === 'passed')) context.skip(own[0]?.reason ?? 'nothing was checked');
    });
  });
}
