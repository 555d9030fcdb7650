// The new text of Update and Fill. Each is run before it is kept, and that run gives it its results.
import {
  analyse,
  applyEdits,
  updateDocument,
  type Analysis,
  type Blank,
  type Result,
  type Runner,
} from '../core/index.js';
import { analysisOptions } from './document.js';

interface Job {
  readonly runner: Runner;
  readonly analysis: Analysis;
  readonly passage: number | undefined;
  /** Of a run of `analysis` that has just ended. */
  readonly results: readonly Result[];
  readonly signal: AbortSignal;
}

interface Trial {
  readonly analysis: Analysis;
  readonly results: readonly Result[];
}

export interface Rewrite {
  /** The new text, and the number of outputs that are written in it. */
  readonly written?: (Trial & { readonly count: number }) | undefined;
  /** Why outputs are left as they are. Each completes "not updated, because". */
  readonly reasons: readonly string[];
  /** Each completes "the new text holds". */
  readonly cautions: readonly string[];
}

const unrepeated = 'a second run gave another result';

async function tryText({ runner, analysis: { path, project }, passage, signal }: Job, text: string): Promise<Trial> {
  const analysis = analyse({ path, text }, project, analysisOptions);
  return { analysis, results: await runner.run(analysis, { passage, signal, showsValues: true }) };
}

/** What `--update` would write. */
export async function updated(job: Job): Promise<Rewrite> {
  const { runner, analysis, results, signal } = job;
  const trials: Trial[] = [];
  const watched: Runner = {
    ...runner,
    async run(next, options) {
      const again = await runner.run(next, { ...options, signal, showsValues: true });
      trials.push({ analysis: next, results: again });
      return again;
    },
  };
  const { text, updated: count } = await updateDocument(watched, analysis, results);
  const own = trials.filter((trial) => trial.analysis.text === text);
  const reasons = results.flatMap(({ withheld }) => withheld ?? []);
  if (trials.length > 0 && own.length === 0) reasons.push(unrepeated);
  if (count === 0) return { reasons, cautions: [] };
  const trial = own[0] ? { ...own[0], results: own.flatMap((each) => each.results) } : await tryText(job, text);
  const cautions = results.flatMap(({ verdict, caution }) => (verdict === 'failed' && caution) || []);
  return { written: { ...trial, count }, reasons, cautions };
}

/** Writes what one prompt or statement gives, even if that is an error. */
export async function filled(job: Job, place: Blank | undefined): Promise<Rewrite> {
  const marked = place?.marker ? await tryText(job, applyEdits(job.analysis.text, [place.marker])) : job;
  const ownOf = ({ results }: Trial): Result | undefined =>
    results.find(({ span }) => span.start === place?.span.start);
  const { fill, update, withheld, reason, caution } = ownOf(marked) ?? {};
  const fix = fill ?? update;
  const why = withheld ?? reason;
  if (!fix) return { reasons: why ? [why] : [], cautions: [] };
  const trial = await tryText(job, applyEdits(marked.analysis.text, fix.edits));
  if (ownOf(trial)?.verdict !== 'passed') return { reasons: [unrepeated], cautions: [] };
  return { written: { ...trial, count: 1 }, reasons: [], cautions: caution ? [caution] : [] };
}
