import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { onTestFinished, type TestContext } from 'vitest';
import {
  analyse,
  createProjectLoader,
  createRunner,
  indexLines,
  lint,
  updateDocument,
  type Analysis,
  type Result,
} from '../../../core/index.js';
import { makeProject } from '../../support/project.js';

const found = new Map<string, string | undefined>();

/** An interpreter that can import `modules`. Without one a test is skipped, except in CI, where it fails. */
export function pythonWith({ skip }: Pick<TestContext, 'skip'>, ...modules: string[]) {
  const code = `import ${['sys', ...modules].join(', ')}; assert sys.version_info >= (3, 9); print(sys.executable)`;
  if (!found.has(code)) {
    const candidates = [process.env.TEST_PYTHON, 'python3', '/usr/bin/python3', 'python'];
    for (const candidate of candidates) {
      const answer = candidate ? spawnSync(candidate, ['-c', code], { encoding: 'utf8' }) : undefined;
      found.set(code, answer?.status === 0 ? answer.stdout.trim() : undefined);
      if (found.get(code)) break;
    }
  }
  const message = `No Python 3.9 or later has ${modules.join(', ') || 'been found'}. On Debian, .ci/python installs it.`;
  if (!found.get(code) && process.env.CI) throw new Error(message);
  return found.get(code) ?? skip(message);
}

/** An interpreter whose `module` is newer than Debian's. Without one a test is skipped. */
export function pythonWithRecent(context: Pick<TestContext, 'skip'>, module: string, version: string) {
  const interpreter = pythonWith(context, module);
  const { stdout } = spawnSync(interpreter, ['-c', `import ${module} as m; print(m.__version__)`], {
    encoding: 'utf8',
  });
  const isRecent = stdout.localeCompare(version, 'en', { numeric: true }) >= 0;
  return isRecent ? interpreter : context.skip(`This takes ${module} ${version}. See \`runners\` in .ci/tool.`);
}

/** Takes the indentation of a template literal away. Backslashes stay as written. */
export function text({ raw }: TemplateStringsArray, ...values: unknown[]) {
  const whole = String.raw({ raw }, ...values).replaceAll('\\`', '`');
  const margin = /\n( *)/.exec(whole)![1]!;
  return whole.replaceAll(`\n${margin}`, '\n').slice(1).replace(/ +$/, '');
}

export interface Settings {
  python?: Record<string, string>;
  [key: string]: unknown;
}

/** A project on disk whose examples run under `interpreter`, and a runner with one process. */
export function pythonProject(interpreter: string, files: Record<string, string>, settings: Settings = {}) {
  const config = JSON.stringify({ ...settings, python: { interpreter, ...settings.python } });
  const cwd = makeProject({ ...files, 'doctest.config.json': config });
  const runner = createRunner({ jobs: 1 });
  onTestFinished(() => runner.close());
  const read = (name: string) => readFileSync(join(cwd, name), 'utf8');
  function open(name: string, content = read(name)) {
    const path = join(cwd, name);
    return analyse({ path, text: content }, createProjectLoader({ cwd }).load(path).project);
  }
  async function run(name: string, { content, passage }: { content?: string; passage?: number } = {}) {
    const analysis = open(name, content);
    return summarise(analysis, await runner.run(analysis, { passage }));
  }
  async function update(name: string, content?: string) {
    const analysis = open(name, content);
    return (await updateDocument(runner, analysis, await runner.run(analysis))).text;
  }
  /** Runs the interpreter itself in the project. */
  function python(...args: string[]) {
    const { status, stdout, stderr } = spawnSync(interpreter, args, { cwd, encoding: 'utf8' });
    return { status, output: stdout + stderr };
  }
  return { cwd, runner, read, open, run, update, python };
}

function summarise(analysis: Analysis, results: Result[]) {
  const lines = indexLines(analysis.text);
  const findings = lint(analysis, results);
  return {
    findings,
    found: findings.map(({ rule, span }) => `${rule}:${lines.positionAt(span.start).line}`),
    verdicts: results.map(({ verdict }) => verdict).join(' '),
    reasons: results.flatMap(({ reason }) => reason ?? []),
    /** The names of the docstrings with a failure. */
    failing: [
      ...new Set(
        results.flatMap(({ verdict, passage }) => (verdict === 'failed' ? analysis.passages[passage]!.name : [])),
      ),
    ].sort(),
  };
}

/** A module with a function for each of the docstrings, under the names of their keys. */
export const moduleOf = (docstrings: Record<string, string>, opening = '') =>
  opening +
  Object.entries(docstrings)
    .map(([name, body]) => `def ${name}():\n    r"""\n${body.trimEnd().replace(/^(?=.)/gm, '    ')}\n    """\n`)
    .join('');

/** The names that start with `bad`, in order. A fixture names its failing docstrings so. */
export const badOnes = (docstrings: Record<string, string>) =>
  Object.keys(docstrings)
    .filter((name) => name.startsWith('bad'))
    .sort();

/** The last parts of the names that pytest lists as failed. */
export const failedInPytest = (output: string) =>
  [...output.matchAll(/^FAILED \S+::(?:\w+\.)*(\w+)/gm)].map(([, name]) => name).sort();
