import { toUnit, type Parameter } from '@ritz/expression';
import { dot, unpackColumns } from '@ritz/linalg';
import type { InfSupData } from '../reduced-model.ts';

/** The cubic polyharmonic spline's functions at x: |x − centre|³ for each centre, 1, and x. */
export function splineTerms(centres: readonly ArrayLike<number>[], x: readonly number[]): number[] {
  const radial = centres.map((centre) => {
    const square = x.reduce((sum, own, i) => sum + (own - centre[i]) ** 2, 0);
    return square * Math.sqrt(square);
  });
  return [...radial, 1, ...x];
}

/** The inf-sup constant between the points at which it was computed. It is no bound. */
export class InfSupInterpolant {
  private readonly centres: Float64Array[];

  constructor(
    private readonly data: InfSupData,
    private readonly parameters: readonly Parameter[],
  ) {
    this.centres = unpackColumns(data.centres);
  }

  at(point: ArrayLike<number>): number {
    const { axes, weights } = this.data;
    const x = Array.from(axes, (i) => toUnit(this.parameters[i], point[i]));
    return Math.exp(dot(weights, splineTerms(this.centres, x)));
  }
}
