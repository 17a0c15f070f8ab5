import type { Point } from './sampling.ts';

export interface Estimate {
  /** What has to meet the tolerance. */
  readonly bound: number;
  /** How urgently this goal needs the point; 0 if the point would not help it. */
  readonly need: number;
}

/** Something that is built one parameter point at a time: a basis, or the SCM's constraints. */
export interface GreedyGoal {
  readonly tolerance: number;
  /** Whether a point that has been taken may still have more to give. */
  readonly inexact?: boolean;
  isFull(): boolean;
  estimate(point: Point): Estimate;
  /** False if the point held nothing new. */
  extend(point: Point): boolean;
}

export interface GreedyOptions {
  readonly samples: readonly Point[];
  /** New points to validate on. */
  readonly fresh: () => readonly Point[];
  /** Called after each search, with the largest bound found for each goal. */
  readonly onStep?: (largest: readonly number[]) => void;
  readonly onValidation?: () => void;
}

export interface GreedyResult {
  /** The largest bound of each goal, over the samples and the last fresh points. */
  readonly largest: readonly number[];
  readonly samples: readonly Point[];
}

const MOST_VALIDATIONS = 25;
/** A long run fits its samples too well, and may be full before it is validated. So it tries fresh points on the way. */
const STEPS_BETWEEN_SCOUTING = 32;
/** After so many points in a row that held nothing new, others of like need are not tried. */
const PATIENCE = 8;

/**
 * The weak greedy algorithm, each goal with its own choice of points (Manzoni and Pagani's two
 * samplings). When no goal needs a sample, fresh points are tried, and those that fail join.
 */
export function runGreedy(goals: readonly GreedyGoal[], options: GreedyOptions): GreedyResult {
  const samples = [...options.samples];
  const searches = goals.map((goal) => new Search(goal, samples));
  const largest = (): number[] => searches.map((search) => search.largest);
  let steps = 0;
  const scout = (active: readonly Search[]): void => {
    const isWorse = (point: Point): boolean =>
      active.some((search) => search.estimate(point).need > search.largest);
    for (const point of options.fresh()) if (isWorse(point)) samples.push(point);
  };
  // Targets may depend on each other, so all are searched again until none of them changes.
  const settle = (thorough: boolean): boolean => {
    let changed = false;
    for (let active = searches, complete = true; ;) {
      const choices = active
        .map((search) => ({ search, sample: search.choose(thorough) }))
        .filter(({ sample }) => sample >= 0);
      options.onStep?.(largest());
      if (choices.length === 0 && complete) return changed;
      for (const { search, sample } of choices) search.take(sample);
      if (choices.length > 0) searches.forEach((search) => search.forget());
      if (choices.length > 0 && ++steps % STEPS_BETWEEN_SCOUTING === 0)
        scout(choices.map(({ search }) => search));
      changed = true;
      complete = choices.length === 0 || choices.length === searches.length;
      active = complete ? searches : choices.map(({ search }) => search);
    }
  };
  const fails = ({ bound, need }: Estimate, t: number): boolean =>
    Math.max(bound, need) > goals[t].tolerance;

  settle(true);
  // The last search visits every sample. Those between validations visit only the likely ones.
  for (let round = 1, isExact = true; ; round++) {
    options.onValidation?.();
    const before = samples.length;
    for (const point of options.fresh()) {
      if (searches.map((search) => search.estimate(point)).some(fails)) samples.push(point);
    }
    if (samples.length === before && isExact) break;
    if (round === MOST_VALIDATIONS) searches.forEach((search) => search.close());
    isExact = samples.length === before || !settle(false);
    if (isExact && !settle(true)) break;
  }
  return { largest: largest(), samples };
}

/** One goal's search of the samples. */
class Search {
  largest = 0;
  /** Each sample's need when it was last visited. */
  private readonly needs: number[] = [];
  /** For each sample that was taken, the need under which it may be taken again. */
  private readonly taken = new Map<number, number>();
  /** The estimates made since any goal last changed. */
  private readonly current = new Map<Point, Estimate>();
  private fruitless = 0;
  /** No sample is taken whose need is above this. */
  private ceiling = Infinity;
  private closed = false;

  constructor(
    private readonly goal: GreedyGoal,
    private readonly samples: readonly Point[],
  ) {}

  /**
   * The sample most needed, or −1. A need is taken not to have grown since its last visit, but a
   * `thorough` search gives −1 only after visiting every sample, and `largest` is then exact.
   */
  choose(thorough: boolean): number {
    const { goal, samples, needs } = this;
    while (needs.length < samples.length) needs.push(Number.MAX_VALUE);
    const open = !this.closed && !goal.isFull();
    let best = -1;
    this.largest = 0;
    for (const k of [...needs.keys()].sort((a, b) => needs[b] - needs[a])) {
      if (best >= 0 ? needs[k] <= needs[best] : !thorough && needs[k] <= goal.tolerance) {
        this.largest = Math.max(this.largest, best < 0 ? needs[k] : 0);
        break;
      }
      const { bound, need } = this.estimate(samples[k]);
      this.largest = Math.max(this.largest, bound);
      const isSpent = this.taken.has(k) && !(need < this.taken.get(k)!);
      needs[k] = isSpent ? 0 : Math.min(need, Number.MAX_VALUE);
      if (open && needs[k] <= this.ceiling && needs[k] > (best < 0 ? goal.tolerance : needs[best]))
        best = k;
    }
    return best;
  }

  estimate(point: Point): Estimate {
    const estimate = this.current.get(point) ?? this.goal.estimate(point);
    this.current.set(point, estimate);
    return estimate;
  }

  forget(): void {
    this.current.clear();
  }

  take(sample: number): void {
    this.taken.set(sample, this.goal.inexact ? this.needs[sample] / 2 : 0);
    this.fruitless = this.goal.extend(this.samples[sample]) ? 0 : this.fruitless + 1;
    this.ceiling = this.fruitless < PATIENCE ? Infinity : this.needs[sample] / 2;
  }

  close(): void {
    this.closed = true;
  }
}
