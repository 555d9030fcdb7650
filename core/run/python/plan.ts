import { dirname } from 'node:path';
import type { Analysis, Example, Passage } from '../../model/index.js';
import { isPackage, moduleNameOf } from '../../project/python/module-name.js';
import { detectPythonProject, type PythonSurroundings } from '../../project/runners/detect.js';
import { doctest } from '../../project/runners/doctest.js';
import { pytest } from '../../project/runners/pytest.js';
import { segmentsFrom } from '../../project/runners/reading.js';
import type { Runner } from '../../project/runners/runner.js';
import { isExercised, sphinx, sphinxConfOf } from '../../project/runners/sphinx.js';
import { sybil } from '../../project/runners/sybil.js';
import { isAboutOtherVersions } from '../../symbols/other-versions.js';
import { sheetsOf, type Entry } from './conventions.js';
import { scopeMaker, type Member, type Scope, type Standing } from './scopes.js';
import { isTarget, withoutIdleBlocks } from './selection.js';
import { entriesOf, inclusionOf, type Page } from './sphinx-pages.js';

/** What to run of a file under one runner, and in what order. */
export interface Plan {
  readonly runner: Runner;
  readonly surroundings: PythonSurroundings;
  /** Its examples, in file order. `skip` holds the example's own reason too. */
  readonly entries: readonly Entry[];
  /** Only those that have an example to run. */
  readonly scopes: readonly Scope[];
}

const pythonExamples = ({ passages }: Analysis): Example[] =>
  passages.flatMap(({ examples }) => examples.filter(({ language }) => language === 'python'));

/** Where no configuration names a runner, examples that only one runner could run do. */
function dialectOf(analysis: Analysis, { testing }: PythonSurroundings): Runner {
  const dialect = testing.dialect();
  if (dialect !== doctest || analysis.project.settings.python.runner) return dialect;
  const prompts = pythonExamples(analysis).filter((example) => example.kind === 'prompt');
  if (prompts.some(({ style, directive }) => style !== 'doctest' || directive?.options.skipif)) return sphinx;
  return prompts.some(({ source }) => /(?<![\w.])getfixture\(/.test(source.text)) ? pytest : dialect;
}

/** Such a file may be there to fail. */
const isTestData = ({ path, project }: Analysis): boolean =>
  (path.endsWith('.txt') && isPackage(dirname(path))) ||
  /(?:^|\/)(?:tests?|testing)\/(?:.*\/)?\w*(?:data|fixtures|cases|samples|examples|roots)\//.test(
    segmentsFrom(project.root, path).join('/'),
  );

/** Why nothing of a page or a docstring runs, if nothing does. */
function whyLeftAlone(analysis: Analysis, standing: Standing): string | undefined {
  if (standing === 'collected' || (standing === 'unowned' && analysis.host === 'python')) return undefined;
  if (analysis.project.settings.python.collect === 'runner')
    return 'no runner of the project collects it, and `python.collect` is "runner"';
  if (standing === 'uncollected' && isTestData(analysis))
    return 'no runner of the project collects it, and it lies where tests keep their data';
  const isHistory =
    standing === 'uncollected' &&
    isAboutOtherVersions(analysis, 0) &&
    isAboutOtherVersions(analysis, analysis.text.length - 1);
  return isHistory ? 'no runner of the project collects its page, which is about other versions' : undefined;
}

/** Skips what does not run where a file stands so with its runner. */
function selected(sheet: readonly Entry[], standing: Standing, runner: Runner, runsBlocks: boolean): readonly Entry[] {
  const reasonFor = ({ example }: Entry): string | undefined => {
    if (example.kind === 'prompt') return undefined;
    if (standing === 'collected' && !runsBlocks)
      return `${runner.name}, which tests this file, runs no block without prompts`;
    return example.unlabelled ? 'it is not labelled as Python' : undefined;
  };
  const entries = sheet.map((entry) => ({ ...entry, skip: entry.skip ?? reasonFor(entry) }));
  return standing === 'collected' ? entries : withoutIdleBlocks(entries);
}

/** `doctest` and pytest go by name, which matters to docstrings that share the state of their module. */
const byName = (a: Passage, b: Passage): number => Number(a.name > b.name) - Number(a.name < b.name);

function planFor(
  analysis: Analysis,
  surroundings: PythonSurroundings,
  runner: Runner,
  isWanted: (example: Example) => boolean,
  only: number | undefined,
): Plan {
  const { path, text, host, passages, project } = analysis;
  const { testing } = surroundings;
  const { place } = testing;
  const sheets = sheetsOf(analysis, place, runner, isWanted).filter((sheet) => sheet.length > 0);
  const runsBlocks = sheets.flat().some(({ example }) => example.kind === 'block') && testing.blocks() === runner;
  const isCollected = runsBlocks || testing.prompts() === runner;
  const followsPages = runner === sphinx && host === 'python' && sphinxConfOf(place) !== undefined;
  const module = followsPages ? moduleNameOf(path, text).name : '';

  const parts = sheets.map((sheet) => {
    const docstring = host === 'python' ? passages[sheet[0]!.passage] : undefined;
    const inclusion = followsPages ? inclusionOf(place, module, docstring!.name) : undefined;
    // Of the runners, only autodoc and those that read the source find the docstring of an attribute.
    const isFound = followsPages ? inclusion !== undefined : docstring?.docstring?.owner !== 'attribute' || runsBlocks;
    // Docstrings are written for `doctest` even where nobody runs it. A page that the tests pass by is for readers.
    const isLeftOut = (): boolean => testing.hasRunner() || (!docstring && testing.hasTests());
    const standing: Standing = isCollected && isFound ? 'collected' : isLeftOut() ? 'uncollected' : 'unowned';
    const left = whyLeftAlone(analysis, standing);
    const entries = left
      ? sheet.map((entry) => ({ ...entry, skip: entry.skip ?? left }))
      : selected(sheet, standing, runner, runsBlocks);
    return { entries, docstring, standing, inclusion };
  });

  const { scopes, addScopes } = scopeMaker(analysis, runner, only);
  const entries = parts.flatMap((part) => part.entries);
  // What Sphinx would run is known. Whether its author has ever seen it pass may not be.
  const isIdle = runner === sphinx && project.settings.python.runner !== 'sphinx' && !isExercised(place);
  const judged = (standing: Standing): Standing => (isIdle && standing === 'collected' ? 'uncollected' : standing);
  // Sybil gives a module's docstrings one namespace.
  if (runner === sybil && isCollected) addScopes(entries, 'collected');
  else {
    const ordered =
      runner.name === 'xdoctest' || host !== 'python'
        ? parts
        : parts.toSorted((a, b) => byName(a.docstring!, b.docstring!));
    const included = new Map<Page, Member[]>();
    for (const { entries: own, docstring, standing, inclusion } of ordered) {
      // Only a scope of its own finds out whether a string is a docstring at all.
      const isSure = docstring?.docstring?.owner !== 'variable';
      const page = isSure && own.some(({ skip }) => !skip) ? inclusion?.page : undefined;
      if (!page) addScopes(own, judged(standing), docstring);
      else
        included.set(page, [...(included.get(page) ?? []), ...own.map((entry) => ({ ...entry, at: inclusion!.at }))]);
    }
    for (const [page, own] of included) {
      const around = entriesOf(page, place, project).map((entry) => ({ ...entry, page, at: entry.example.span.start }));
      addScopes(
        [...around, ...own].sort((a, b) => a.at! - b.at!),
        judged('collected'),
        undefined,
        page,
      );
    }
  }
  return { runner, surroundings, entries, scopes };
}

/**
 * One plan, or two where one runner has a file's prompts and another its plain blocks.
 * @param only the passage that matters, if not all do
 */
export function planRuns(analysis: Analysis, only: number | undefined): Plan[] {
  const { path, project } = analysis;
  const surroundings = detectPythonProject(path, project.settings, project.root);
  const dialect = dialectOf(analysis, surroundings);
  const hasBlocks = pythonExamples(analysis).some(({ kind }) => kind === 'block');
  const other = hasBlocks ? surroundings.testing.blocks() : undefined;
  if (!other || other === dialect) return [planFor(analysis, surroundings, dialect, () => true, only)];
  return [
    planFor(analysis, surroundings, dialect, ({ kind }) => kind === 'prompt', only),
    planFor(analysis, surroundings, other, ({ kind }) => kind === 'block', only),
  ];
}

/** The plan that holds a passage: the one that runs it, if any does. */
export function planOfPassage(analysis: Analysis, passage: number): Plan {
  const plans = planRuns(analysis, passage);
  const holds = ({ entries }: Plan): boolean => entries.some((entry) => entry.passage === passage);
  return plans.find(({ scopes }) => scopes.length > 0) ?? plans.find(holds) ?? plans[0]!;
}

const surroundingsOf = new WeakMap<Analysis, PythonSurroundings>();

/** Whether an example runs for its own sake, or because a runner of the project runs the plain blocks of its file. */
export function mayRun(analysis: Analysis, example: Example): boolean {
  if (isTarget(example)) return true;
  const { path, project } = analysis;
  if (!surroundingsOf.has(analysis))
    surroundingsOf.set(analysis, detectPythonProject(path, project.settings, project.root));
  return (
    !(example.kind === 'block' && example.unlabelled) && surroundingsOf.get(analysis)!.testing.blocks() !== undefined
  );
}
