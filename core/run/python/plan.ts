import { detectPythonProject, type PythonSurroundings } from '../../project/runners/detect.js';
import type { PythonRunner } from '../../model/python-runner.js';
import type { Analysis, Passage, Prompt } from '../../model/index.js';
import { indexLines } from '../../text/lines.js';
import { sheetsOf } from './conventions.js';
import { runnerNamed } from '../../project/runners/registry.js';
import type { Conventions } from '../../project/runners/runner.js';
import type { ScopeRequest, StepRequest } from './protocol.js';

/** An example in its place. */
export interface Entry extends Conventions {
  readonly example: Prompt;
  readonly passage: number;
}

export interface Step {
  readonly request: StepRequest;
  /** Undefined for the settings `python.setup` and `python.teardown`. */
  readonly entry?: Entry | undefined;
}

export interface Scope extends Omit<ScopeRequest, 'steps'> {
  readonly steps: readonly Step[];
  /** The examples of the scope that do not run. */
  readonly leftOut: readonly Entry[];
}

/** What to run of a file, and in what order. */
export interface Plan {
  readonly runner: PythonRunner;
  readonly surroundings: PythonSurroundings;
  /** Every Python example, in file order. `skip` holds the example's own reason too. */
  readonly entries: readonly Entry[];
  /** Only those that have an example to run. */
  readonly scopes: readonly Scope[];
}

const pythonExamples = ({ examples }: Passage): Prompt[] =>
  examples.filter((example): example is Prompt => example.kind === 'prompt' && example.language === 'python');

const roleOf = ({ style }: Prompt): StepRequest['role'] =>
  style === 'testsetup' ? 'setup' : style === 'testcleanup' ? 'cleanup' : 'example';

/** Where no configuration names a runner, examples that only one runner could run do. */
function runnerFor({ passages, project }: Analysis, { runner }: PythonSurroundings): PythonRunner {
  if (runner !== 'doctest' || project.settings.python.runner) return runner;
  const examples = passages.flatMap(pythonExamples);
  if (examples.some(({ style, directive }) => style !== 'doctest' || directive?.options.skipif)) return 'sphinx';
  return examples.some(({ source }) => /(?<![\w.])getfixture\(/.test(source.text)) ? 'pytest' : runner;
}

/** Sphinx's groups. Set-up comes first and clean-up last, wherever they stand, and `*` follows a group's own. */
function groupsOf(entries: readonly Entry[]): Map<string, Entry[]> {
  const groups = new Map<string, Entry[]>();
  const everywhere: Entry[] = [];
  for (const entry of entries) {
    const { directive } = entry.example;
    const argument = directive && /^(?:doctest$|test)/.test(directive.name) ? directive.argument : '';
    const names = new Set((argument || 'default').split(',').map((name) => name.trim()));
    if (names.has('*')) everywhere.push(entry);
    else for (const name of names) (groups.get(name) ?? groups.set(name, []).get(name)!).push(entry);
  }
  const rank = ({ example }: Entry): number => ['setup', 'example', 'cleanup'].indexOf(roleOf(example));
  return new Map([...groups].map(([name, own]) => [name, [...own, ...everywhere].sort((a, b) => rank(a) - rank(b))]));
}

/** @param only the passage that matters, if not all do */
export function planRun(analysis: Analysis, only: number | undefined): Plan {
  const { path, text, host, passages, project } = analysis;
  const surroundings = detectPythonProject(path, project.settings);
  const runner = runnerFor(analysis, surroundings);
  const sheets = sheetsOf(analysis, surroundings.testing.place, runnerNamed(runner), ({ kind }) => kind === 'prompt');
  const byPassage = passages.map(
    (_, index) =>
      (host === 'python' ? sheets[index]! : sheets.flat().filter(({ passage }) => passage === index)) as Entry[],
  );

  const lines = indexLines(text);
  let steps = 0;
  const stepOf = (entry: Entry): Step => {
    const { example, flags, conditions = [] } = entry;
    const isLoose = project.settings.rules.continuation === 'off';
    const request: StepRequest = {
      id: steps++,
      role: roleOf(example),
      mode: example.style !== 'doctest' ? 'exec' : runner === 'xdoctest' ? 'loose' : isLoose ? 'each' : 'single',
      source: example.source.text,
      want: example.want.text,
      file: path,
      line: lines.positionAt(example.source.toFile(0)).line,
      flags: { ...example.flags, ...flags },
      conditions,
    };
    return { entry, request };
  };
  const settingStep = (key: 'setup' | 'teardown'): Step[] => {
    const source = project.settings.python[key];
    if (source.trim() === '') return [];
    const role = key === 'setup' ? 'setup' : 'cleanup';
    const place = { file: `<python.${key}>`, line: 1 };
    return [{ request: { id: steps++, role, mode: 'exec', source, want: '', ...place, flags: {}, conditions: [] } }];
  };

  const scopes: Scope[] = [];
  const addScopes = (entries: readonly Entry[], docstring?: Passage): void => {
    for (const [group, members] of runner === 'sphinx' ? groupsOf(entries) : [['', entries] as const]) {
      const matters = ({ example, passage, skip }: Entry): boolean =>
        !skip && roleOf(example) === 'example' && (only === undefined || passage === only);
      const last = members.findLastIndex(matters);
      if (last < 0) continue;
      const running = members.filter((each, at) => !each.skip && (at <= last || roleOf(each.example) === 'cleanup'));
      // xdoctest reads the source, and so finds every docstring.
      const marks = docstring && runner !== 'xdoctest' ? running.map((each) => writtenText(docstring, each)) : null;
      scopes.push({
        id: scopes.length,
        name: docstring?.name ?? (group === 'default' ? '' : group),
        marks,
        steps: [...settingStep('setup'), ...running.map(stepOf), ...settingStep('teardown')],
        leftOut: members.filter(({ skip }) => skip),
      });
    }
  };

  if (host === 'python') {
    // `doctest` and pytest go by name, which matters to docstrings that share the state of their module.
    const order = [...passages.keys()];
    const nameOf = (index: number): string => passages[index]!.name;
    if (runner !== 'xdoctest') order.sort((a, b) => Number(nameOf(a) > nameOf(b)) - Number(nameOf(a) < nameOf(b)));
    for (const index of order) addScopes(byPassage[index]!, passages[index]);
  } else if (host === 'javascript') for (const entries of byPassage) addScopes(entries);
  else addScopes(byPassage.flat());
  return { runner, surroundings, entries: byPassage.flat(), scopes };
}

const writtenText = ({ content }: Passage, { example: { span } }: Entry): string =>
  content.text.slice(content.fromFile(span.start), content.fromFile(span.end));
