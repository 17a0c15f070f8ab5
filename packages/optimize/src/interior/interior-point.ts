// The trust-region SQP interior-point method of Byrd, Gilbert and Nocedal, as Oliveira and Patera
// apply it to reduced bases. The tangential subproblem is solved exactly, so negative curvature is
// followed even from a KKT point. The box is never left, since no model can be evaluated outside it.
import { dot, largestMagnitude, norm, sumOfMagnitudes } from '@ritz/linalg';
import { plus, type Vector } from '../dense/matrix.ts';
import type { Problem, Sample } from '../problem.ts';
import { residuals, Subproblem, type InteriorPoint, type Radii } from './subproblem.ts';

/** A larger barrier would draw every start to the same minimum. */
const FIRST_BARRIER = 1e-4;
/** The search ends between these, once a smaller barrier no longer moves the point. */
const SMALL_BARRIER = 1e-9;
const LEAST_BARRIER = 1e-24;
const LEAST_MOVE = 1e-9;
const FIRST_GAPS = [1e-3, 1e-6, 1e-9];
const FIRST_RADII: Radii = { move: 0.1, gap: 10 };
const ACCEPTED_RATIO = 1e-4;
const GOOD_RATIO = 0.7;

/** Yields each iterate. The objective and the constraints have been scaled to slopes of about 1. */
export function* interiorPoint(problem: Problem, start: Sample): Generator<Sample, Sample> {
  const first = moveInside(problem, start);
  if (first === undefined) return start;
  const search = new BarrierSearch(problem, first);
  for (;;) {
    const before = search.here.sample.point;
    let steps = 0;
    for (let solved = false; !solved; steps++) {
      const { sample } = search.here;
      solved = search.iterate();
      if (search.here.sample !== sample) yield search.here.sample;
    }
    const { barrier, here, noise } = search;
    const moved = largestMagnitude(plus(here.sample.point, before, -1));
    const spent = moved < LEAST_MOVE || barrier < Math.max(noise, LEAST_BARRIER);
    if (barrier <= SMALL_BARRIER && spent) return here.sample;
    search.lowerBarrier(steps > 2 ? 0.1 : 0.01);
  }
}

function moveInside(problem: Problem, start: Sample): InteriorPoint | undefined {
  for (const gap of FIRST_GAPS) {
    const point = start.point.map((x) => Math.min(Math.max(x, gap), 1 - gap));
    const sample = point.every((x, i) => x === start.point[i]) ? start : problem(point, 2);
    if (sample) return { sample, slacks: sample.constraints.map((c) => Math.max(-c.value, gap)) };
  }
  return undefined;
}

class BarrierSearch {
  barrier = FIRST_BARRIER;
  /** The merit's round-off. */
  noise = 0;
  private radii = FIRST_RADII;
  /** The weight of ‖c + s‖ in the merit. */
  private penalty = 0;

  constructor(
    private readonly problem: Problem,
    public here: InteriorPoint,
  ) {}

  lowerBarrier(factor: number): void {
    this.barrier *= factor;
    this.radii = { move: Math.max(this.radii.move, FIRST_RADII.move / 10), gap: FIRST_RADII.gap };
  }

  /** Takes one step, if any gains. True when this barrier's problem has no more to give. */
  iterate(): boolean {
    for (;;) {
      const { here, radii } = this;
      const model = new Subproblem(here, this.barrier, radii);
      const { scaled, barrierGain, residualGain } = model.step();
      const needed = residualGain > 0 ? -barrierGain / (0.7 * residualGain) : 0;
      this.penalty = Math.max(needed, 1.5 * norm(model.multipliers), this.penalty / 2);
      const expected = barrierGain + this.penalty * residualGain;
      if (!Number.isFinite(expected)) return true;
      const { value, gradient } = here.sample.objective;
      this.noise =
        4 * Number.EPSILON * (Math.abs(value) + sumOfMagnitudes(gradient) + this.penalty);

      const { to, gain } = this.attempt(model, scaled, expected);
      const ratio = (gain + this.noise) / (Math.max(expected, 0) + this.noise);
      const moves = plus(model.destination(scaled).point, here.sample.point, -1);
      const doubt = this.noise + dot(model.lagrangian.resolution, moves.map(Math.abs));
      const sample = to && ratio > ACCEPTED_RATIO && this.problem(to.sample.point, 2);
      if (sample) {
        this.here = { sample, slacks: to.slacks };
        const growth = ratio > GOOD_RATIO ? 3 : ratio > 0.25 ? 1.5 : 1;
        this.radii = {
          move: Math.min(Math.max(radii.move, growth * norm(moves)), 1),
          gap: Math.min(growth * radii.gap, FIRST_RADII.gap),
        };
        return expected <= this.barrier + doubt;
      }
      if (expected <= doubt || radii.move < LEAST_MOVE / 1000) return true;
      const shrink = Math.min(Math.max(norm(scaled), 0.1), 1) / 3;
      this.radii = { move: shrink * radii.move, gap: shrink * radii.gap };
    }
  }

  /** The step, or its second-order correction if that gains more. */
  private attempt(model: Subproblem, scaled: Vector, expected: number): Trial {
    const plain = this.trial(model, scaled);
    if (!plain.to?.slacks.length || plain.gain > GOOD_RATIO * expected) return plain;
    const corrected = this.trial(model, model.corrected(scaled, plain.to.sample));
    return corrected.gain > plain.gain ? corrected : plain;
  }

  private trial(model: Subproblem, scaled: Vector): Trial {
    const { point, slacks } = model.destination(scaled);
    const sample = point.every((x) => x > 0 && x < 1) ? this.problem(point, 0) : undefined;
    if (sample === undefined) return { gain: -Infinity };
    // A constraint with room to spare takes its true slack, and so adds nothing to the residual.
    const to = {
      sample,
      slacks: sample.constraints.map(({ value }, k) =>
        -value > slacks[k] / 2 ? -value : slacks[k],
      ),
    };
    return { to, gain: this.merit(this.here) - this.merit(to) };
  }

  private merit(at: InteriorPoint): number {
    const { point, objective } = at.sample;
    const gaps = [...at.slacks, ...point.map((x) => x * (1 - x))];
    const logarithms = gaps.reduce((sum, gap) => sum + Math.log(gap), 0);
    return objective.value - this.barrier * logarithms + this.penalty * norm(residuals(at));
  }
}

interface Trial {
  readonly to?: InteriorPoint;
  readonly gain: number;
}
