// What the whole basis leaves of the full solutions. That is the part of an estimate that a query cannot see.
import { InputError } from '@ritz/errors';
import { describePoint, fromUnit, toUnit } from '@ritz/expression';
import { addScaled } from '@ritz/linalg';
import { combine, type Estimated, type Floors } from '@ritz/online';
import type { Point } from '../sampling.ts';
import type { FullEquations } from './full-equations.ts';
import type { Solved } from './snapshots.ts';

/** A floor is so many times the largest error that was seen. */
const MARGIN = 3;
/** Signals are far more various than the few runs that training sees, so an output's there is wider. */
const IN_RUNS = 16;
/** The full solves are no more exact than this. */
const ROUNDING = 1e-10;
/** An error's slope is its difference over this share of a parameter's range. */
const STEP = 1e-5;

export class Checker {
  private readonly outputs = new WeakMap<Solved, number[]>();

  constructor(private readonly full: FullEquations) {}

  outputsOf(solved: Solved): number[] {
    const { full, outputs } = this;
    const { point, values, step } = solved;
    const own =
      outputs.get(solved) ??
      Object.entries(full.outputs(point, values, step)).map(([name, value]) => {
        if (Number.isFinite(value)) return value;
        const where = describePoint(full.system.parameters, point);
        throw new InputError(`outputs.${name} has no finite value at ${where}`);
      });
    outputs.set(solved, own);
    return own;
  }

  /** From some full solutions, each with the reduced one in these trial functions. */
  floors(pairs: readonly (readonly [Solved, Estimated])[], trial: readonly Float64Array[]): Floors {
    let state = 0;
    const outputs = new Float64Array(this.full.equations.outputs.length);
    for (const [solved, { whole, scale }] of pairs) {
      const error = addScaled(
        combine(trial, whole.coordinates[0], solved.values.length),
        -1,
        solved.values,
      );
      state = Math.max(state, this.full.norm(error) / scale + ROUNDING);
      this.outputsOf(solved).forEach((value, k) => {
        const own = Math.abs(value - whole.outputs[0][k]) + ROUNDING * Math.abs(value);
        outputs[k] = Math.max(outputs[k], own / scale);
      });
    }
    const margin = pairs.some(([{ step }]) => step) ? IN_RUNS : MARGIN;
    return { state: MARGIN * state, outputs: outputs.map((own) => margin * own) };
  }

  /** The model's `steepness`, from the errors at some steady states and a step away along each parameter. */
  steepness(
    states: readonly Solved[],
    reduced: (point: Point) => Estimated | undefined,
    trial: readonly Float64Array[],
    { outputs: floors }: Floors,
  ): Float64Array {
    const { parameters } = this.full.system;
    const steepness = new Float64Array(parameters.length * floors.length);
    const errorsOf = (solved: Solved, { outputs }: Estimated['whole']): number[] =>
      this.outputsOf(solved).map((value, k) => value - outputs[0][k]);
    for (const { point, values: known } of states) {
      const solve = this.full.around(point, known);
      // What Newton's method had left would pass for a slope.
      const [here, values] = [reduced(point), solve(point, known)];
      if (!here || !values) continue;
      const errors = errorsOf({ point, values }, here.whole);
      parameters.forEach((side, i) => {
        const share = toUnit(side, point[i]);
        const near = point.with(i, fromUnit(side, share + (share < 0.5 ? STEP : -STEP)));
        const there = side.min < side.max && reduced(near)?.whole;
        if (!there) return;
        const change = addScaled(there.coordinates[0].slice(), -1, here.whole.coordinates[0]);
        const found = solve(near, addScaled(combine(trial, change, values.length), 1, values));
        if (!found) return;
        errorsOf({ point: near, values: found }, there).forEach((error, k) => {
          const floor = (MARGIN * Math.abs(error - errors[k])) / STEP / here.scale;
          const at = i * floors.length + k;
          if (floors[k] > 0) steepness[at] = Math.max(steepness[at], floor / floors[k]);
        });
      });
    }
    return steepness;
  }
}
