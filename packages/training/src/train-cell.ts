import { MACHINE_THREADS, withThreads } from '@ritz/linalg';
import type { FieldSection, GreedyStep, Guarantee, Progress } from '@ritz/model';
import type { Problem, TrainingSettings } from '@ritz/problem';
import { runGreedy, type GreedyResult } from './greedy.ts';
import type { Checkpoint } from './journal.ts';
import { chooseCut, isHopeless } from './local/cutting.ts';
import { WHOLE, type CellOrder, type Verdict } from './local/plan.ts';
import { within } from './local/within.ts';
import { reductorOf } from './reductors.ts';
import { countingSteps } from './set-up-progress.ts';
import { earlyWarnings } from './survey.ts';
import { shortfall } from './warnings.ts';

export interface RunOptions {
  /** For the step that tries the whole box. */
  readonly checkpoint?: Checkpoint;
  readonly threads?: number;
}

/** The model of one box, and how its training went. It is plain data. */
export interface Cell {
  readonly data: object;
  readonly field: FieldSection;
  readonly unknowns: number;
  readonly guarantee: Guarantee;
  readonly samples: number;
  readonly history: readonly GreedyStep[];
  /** The warning that it missed the tolerance, and why its stability is not proved. */
  readonly missed?: string;
  readonly unproved?: string;
  /** Whether a smaller box would have been tried, had there been cells to spare. */
  readonly wantsCut: boolean;
  readonly warnings: readonly string[];
}

/** Stands in the history for a bound that is relative to a reduced solution of zero. */
const LARGEST_RECORDED = 1e30;

/** Round-off that is under this is not worth more cells. */
const POOR = 0.01;

/** Leaves the greedy. */
class Hopeless extends Error {}

/** One step of a training. It gives a cell, unless its verdict asks for a cut. */
export function trainCell(
  whole: Problem,
  order: CellOrder,
  report: (progress: Progress) => void,
  { checkpoint, threads = MACHINE_THREADS }: RunOptions,
): { verdict: Verdict; cell?: Cell } {
  // Threads keep all the memory that they have touched, so each step has its own.
  return withThreads(threads, () => tryBox(whole, order, report, checkpoint));
}

function tryBox(
  whole: Problem,
  order: CellOrder,
  report: (progress: Progress) => void,
  checkpoint?: Checkpoint,
): { verdict: Verdict; cell?: Cell } {
  const started = performance.now();
  const seconds = (): number => (performance.now() - started) / 1000;
  const problem = within(whole, order.box, order.share);
  const { parameters, training: settings } = problem;
  let progress: Progress = { phase: 'stability', fraction: 0.05 };
  report(progress);
  const onSetUp = (share: number): void => {
    const fraction = Math.floor(5 + 10 * share) / 100;
    if (fraction > progress.fraction) report((progress = { ...progress, fraction }));
  };
  const reduction = countingSteps(onSetUp, () => reductorOf(problem).start(problem, checkpoint));
  const early = order.key === WHOLE ? earlyWarnings(problem, reduction) : [];
  const told = early.length > 0 && { warnings: early };
  if (told) report({ ...progress, ...told });
  const cut = chooseCut(parameters, reduction.changes?.() ?? []);
  const mayCut = order.mayCut && cut !== undefined;
  const askForCut = (need: number): { verdict: Verdict } => ({
    verdict: { seconds: seconds(), cut: { ...cut!, need, fraction: progress.fraction, ...told } },
  });
  // A proof comes before accuracy.
  if (mayCut && reduction.unproved !== undefined) return askForCut(2 * LARGEST_RECORDED);
  if (mayCut && reduction.weakness === 'swamped') return askForCut(LARGEST_RECORDED);
  const excess = (mayCut && reduction.excess?.()) || 0;
  if (excess > 1) return askForCut(excess);

  const { bases, others } = reduction.goals();
  const ofBases = (bounds: readonly number[]): number => Math.max(...bounds.slice(0, bases.length));
  const history: GreedyStep[] = [];
  const onStep = (bounds: readonly number[]): void => {
    const step = { size: reduction.size(), bound: Math.min(ofBases(bounds), LARGEST_RECORDED) };
    if (step.size === 0) return;
    if (history.at(-1)?.size === step.size) history.pop();
    history.push(step);
    const fraction = Math.max(progress.fraction, 0.15 + 0.75 * shareDone(step, settings));
    report((progress = { phase: 'greedy', fraction, ...step }));
    if (mayCut && isHopeless(history, settings, order.share === 1)) throw new Hopeless();
  };
  const onValidation = (): void => report({ ...progress, phase: 'validating' });
  progress = { phase: 'greedy', fraction: 0.15 };
  let result: GreedyResult;
  try {
    result = runGreedy([...bases, ...others], { ...reduction.sampling, onStep, onValidation });
  } catch (error) {
    if (error instanceof Hopeless) return askForCut(history.at(-1)!.bound);
    throw error;
  }

  const { largest, samples } = result;
  const { unknowns, guarantee } = reduction.facts;
  const { unproved, warnings = [] } = reduction;
  const [bound, size] = [ofBases(largest), reduction.size()];
  // A greedy that stops short of maxSize has met round-off, unless a stability bound that is built
  // point by point has failed to become positive, or one that is loose has magnified it.
  const isStuck =
    size >= settings.maxSize ||
    (bound === Infinity && others.length > 0) ||
    (reduction.weakness !== undefined && bound > POOR);
  const isTooLarge = isStuck && bound > (settings.cutAbove ?? settings.tolerance);
  if (mayCut && isTooLarge) return askForCut(Math.min(bound, LARGEST_RECORDED));
  const interpolated = 'interpolated' in problem;
  const cell = {
    ...reduction.finish(),
    ...{ unknowns, guarantee, samples: samples.length, history, unproved, warnings },
    missed: shortfall(bases, largest, { size, guarantee, interpolated }, settings)[0],
    wantsCut: cut !== undefined && (isTooLarge || unproved !== undefined),
  };
  return { verdict: { seconds: seconds() }, cell };
}

/** Bounds fall about geometrically, so progress is counted in digits. */
function shareDone({ size, bound }: GreedyStep, { maxSize, tolerance }: TrainingSettings): number {
  return Math.min(
    Math.max(size / maxSize, Math.log(bound) / Math.log(Math.min(tolerance, 0.5))),
    1,
  );
}
