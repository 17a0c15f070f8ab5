// What the readings say of the unknowns near a fit. docs/contributing/studies.md gives the reasons.
import { dot, largestMagnitude, norm } from '@ritz/linalg';
import { dense } from '../dense.ts';

/** A singular value below this share of the largest is rounding. */
const ROUNDING = 1e-10;

/** A singular value of the slopes, with its vectors among the unknowns and among the readings. */
interface Direction {
  readonly strength: number;
  readonly unknowns: readonly number[];
  readonly readings: Float64Array;
}

/** All is in shares of the unknowns' ranges, and in residuals over their noise. */
export class Linearised {
  /** The number of combinations of the unknowns that the fit could use. */
  readonly rank: number;
  /** The standard deviation of a residual: 1, or else estimated. */
  readonly scale: number;
  private readonly seen: readonly Direction[];
  /** The others, each as the move that crosses the box along it. */
  private readonly unseen: readonly (readonly number[])[];

  /** `sum`, of the residuals' squares, is given if their scale is to be estimated. */
  constructor(
    slopes: readonly Float64Array[],
    private readonly bounds: Float64Array,
    sum?: number,
  ) {
    const directions = directionsOf(slopes);
    const crossing = ({ unknowns }: Direction): number => 1 / largestMagnitude(unknowns);
    const shows = (own: Direction, noise: number): boolean =>
      own.strength > ROUNDING * directions[0].strength &&
      own.strength * crossing(own) > 2 * Math.max(noise, worst(own.readings, bounds));
    this.rank = directions.filter((own) => shows(own, 0)).length;
    this.scale = sum === undefined ? 1 : Math.sqrt(sum / (bounds.length - this.rank));
    this.seen = directions.filter((own) => shows(own, this.scale));
    this.unseen = directions
      .filter((own) => !this.seen.includes(own))
      .map((own) => own.unknowns.map((entry) => entry * crossing(own)));
  }

  /** Whether the unseen directions move an unknown by no more than its standard error, or than `slight`. */
  isDetermined(i: number, slight: number): boolean {
    const free = norm(this.unseen.map((move) => move[i]));
    return free <= Math.max(slight, Math.sqrt(this.seenCovariance(i, i)));
  }

  covariance(i: number, j: number): number {
    // Along an unseen direction, a standard deviation is taken as half the box.
    const unseen = this.unseen.reduce((sum, move) => sum + (move[i] * move[j]) / 4, 0);
    return this.seenCovariance(i, j) + unseen;
  }

  /** The most that an unknown moves, if each residual moves within its limit. */
  mostShift(i: number, limits: Float64Array): number {
    return worst(this.influence(i), limits);
  }

  /** How far an unknown moves, if the residuals change by this. */
  shift(i: number, change: Float64Array): number {
    return Math.abs(dot(this.influence(i), change));
  }

  private seenCovariance(i: number, j: number): number {
    return this.seen.reduce(
      (sum, { strength, unknowns }) =>
        sum + unknowns[i] * unknowns[j] * (this.scale / strength) ** 2,
      0,
    );
  }

  /** A row of the slopes' pseudo-inverse. */
  private influence(i: number): Float64Array {
    return this.bounds.map((_, j) =>
      this.seen.reduce((sum, own) => sum + (own.unknowns[i] * own.readings[j]) / own.strength, 0),
    );
  }
}

function directionsOf(slopes: readonly Float64Array[]): Direction[] {
  const { Matrix, SingularValueDecomposition } = dense();
  const { diagonal, leftSingularVectors, rightSingularVectors } = new SingularValueDecomposition(
    new Matrix(slopes).transpose(),
  );
  return slopes.map((_, k) => ({
    strength: diagonal[k],
    unknowns: rightSingularVectors.getColumn(k),
    readings: Float64Array.from(leftSingularVectors.getColumn(k)),
  }));
}

function worst(weights: Float64Array, bounds: Float64Array): number {
  return weights.reduce((sum, weight, j) => sum + Math.abs(weight) * bounds[j], 0);
}
