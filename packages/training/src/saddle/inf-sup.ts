import { toUnit, variablesOf, type Parameter } from '@ritz/expression';
import { packColumns, solveDense } from '@ritz/linalg';
import { InfSupInterpolant, splineTerms, type InfSupData } from '@ritz/online';
import { runGreedy, type Estimate, type GreedyOptions, type GreedyGoal } from '../greedy.ts';
import type { PreparedSystem } from '../prepare/prepared-system.ts';
import type { Point } from '../sampling.ts';

/** All errors are in log β. */
const TOLERANCE = 0.15;
/** Lanczos approaches β from above. */
const EIGENVALUE_ERROR = 0.05;

/**
 * Interpolates β between points that are added where leaving a neighbour out shows the spline to be
 * least sure. Errors at fresh points then give the safety factor.
 */
export function interpolateInfSup(
  { parameters, operator }: PreparedSystem,
  infSup: (point: Point) => number,
  { samples, fresh }: GreedyOptions,
): InfSupData {
  const used = new Set(operator.flatMap(({ coefficient }) => variablesOf(coefficient)));
  const axes = [...parameters.keys()].filter(
    (i) => used.has(i) && parameters[i].min < parameters[i].max,
  );
  const spline = new Spline(parameters, axes, infSup);
  spline.addCentre(samples[0]);
  if (axes.length === 0) return spline.data(EIGENVALUE_ERROR);
  const { largest } = runGreedy([spline], { samples, fresh: () => [] });
  const errors: number[] = [];
  for (const point of fresh()) {
    // On a face, it may differ from a centre only in parameters that β does not depend on.
    if (spline.estimate(point).need === 0) continue;
    const expected = new InfSupInterpolant(spline.data(0), parameters).at(point);
    if (errors.push(Math.abs(Math.log(expected / spline.addCentre(point)))) === 2 + axes.length)
      break;
  }
  return spline.data(EIGENVALUE_ERROR + Math.max(Math.min(largest[0], 1), 2 * Math.max(...errors)));
}

class Spline implements GreedyGoal {
  readonly tolerance = TOLERANCE;
  private readonly centres: number[][] = [];
  private readonly logs: number[] = [];
  private weights: Float64Array = new Float64Array();
  /** For each centre, its error when left out, over the squared distance to its nearest neighbour. */
  private curvatures: number[] = [];

  constructor(
    private readonly parameters: readonly Parameter[],
    private readonly axes: readonly number[],
    private readonly infSup: (point: Point) => number,
  ) {}

  isFull(): boolean {
    return this.centres.length >= Math.min(5 + 15 * this.axes.length, 80);
  }

  estimate(point: Point): Estimate {
    const x = this.unit(point);
    const squares = this.centres.map((centre) => squaredDistance(x, centre));
    const nearest = squares.indexOf(Math.min(...squares));
    // At first the points only spread out, whatever the spline seems to say.
    const early = this.centres.length <= 2 * this.axes.length + 1;
    const error = squares[nearest] * (early ? 100 : Math.max(this.curvatures[nearest], 1));
    return { bound: error, need: error };
  }

  extend(point: Point): boolean {
    this.addCentre(point);
    return true;
  }

  /** Gives the constant there. */
  addCentre(point: Point): number {
    const { centres, logs, axes } = this;
    const beta = this.infSup(point);
    centres.push(this.unit(point));
    logs.push(Math.log(beta));
    const rows = centres.map((centre) => splineTerms(centres, centre));
    const size = rows[0].length;
    // The tiny diagonal keeps the system regular while the centres lie in one plane.
    const conditions = Array.from({ length: axes.length + 1 }, (_, i) =>
      Array.from({ length: size }, (_, j) =>
        j < rows.length ? rows[j][rows.length + i] : -1e-9 * Number(j === rows.length + i),
      ),
    );
    const solve = solveDense([...rows, ...conditions].map((row) => Float64Array.from(row)));
    if (solve === undefined) throw new Error('the inf-sup spline has a repeated centre');
    this.weights = solve([...logs, ...conditions.map(() => 0)]);
    // Rippa's formula for the error at a centre that is left out.
    this.curvatures = centres.map((centre, j) => {
      const error = this.weights[j] / solve(rows[0].map((_, k) => Number(k === j)))[j];
      const others = centres.filter((other) => other !== centre);
      const gap = Math.min(...others.map((other) => squaredDistance(centre, other)));
      return (Math.min(Math.abs(error), 3) || 0) / gap;
    });
    return beta;
  }

  data(error: number): InfSupData {
    return {
      method: 'interpolation',
      axes: Int32Array.from(this.axes),
      centres: packColumns(this.centres),
      weights: this.weights,
      safety: Math.exp(-error),
    };
  }

  private unit(point: Point): number[] {
    return this.axes.map((i) => toUnit(this.parameters[i], point[i]));
  }
}

function squaredDistance(a: readonly number[], b: readonly number[]): number {
  return a.reduce((sum, own, i) => sum + (own - b[i]) ** 2, 0);
}
