import type { Matrix, Vector } from './dense/matrix.ts';

/** 0 for values alone, 1 with gradients, 2 with Hessians too. */
export type Order = 0 | 1 | 2;

/** A function at a point. What lies beyond the order asked for is empty. */
export interface Jet {
  readonly value: number;
  readonly gradient: Vector;
  /** For each entry of the gradient, the size below which it means nothing. */
  readonly resolution: Vector;
  readonly hessian: Matrix;
}

export interface Sample {
  readonly point: Vector;
  readonly objective: Jet;
  /** None may be above zero. */
  readonly constraints: readonly Jet[];
}

/** A problem on the unit box, outside which it is never sampled. It need not be defined everywhere. */
export type Problem = (point: Vector, order: Order) => Sample | undefined;

/** The most by which a constraint is exceeded, or 0. */
export function violation({ constraints }: Sample): number {
  return Math.max(0, ...constraints.map(({ value }) => value));
}

/** The point `length` steps along, brought back into the box. Rounding leaves no gap at a face. */
export function stepFrom(point: Vector, step: Vector, length = 1): number[] {
  return point.map((x, i) => {
    const move = length * step[i];
    return move >= 1 - x ? 1 : Math.max(x + move, 0);
  });
}

/** Σ weight · jet, to the order of the first. */
export function combine(jets: readonly Jet[], weights: Vector): Jet {
  const sum = (entry: (jet: Jet) => number, factors = weights): number =>
    jets.reduce((total, jet, k) => total + factors[k] * entry(jet), 0);
  const sizes = weights.map(Math.abs);
  return {
    value: sum(({ value }) => value),
    gradient: jets[0].gradient.map((_, i) => sum(({ gradient }) => gradient[i])),
    resolution: jets[0].resolution.map((_, i) => sum(({ resolution }) => resolution[i], sizes)),
    hessian: jets[0].hessian.map((row, i) =>
      row.map((_, j) => sum(({ hessian }) => hessian[i][j])),
    ),
  };
}
