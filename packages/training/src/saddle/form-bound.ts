import { evaluate, format, type Expression } from '@ritz/expression';
import { dot, packColumns } from '@ritz/linalg';
import { CoercivityBound, type FormData } from '@ritz/online';
import { runGreedy, type Estimate, type GreedyOptions } from '../greedy.ts';
import type { Journal } from '../journal.ts';
import type { Point } from '../sampling.ts';
import { leastEigenpair, wholeRange, type Form, type Metric } from './eigen-range.ts';
import { Unproved } from './unproved.ts';

/** How near an anchor's constant and a term's range are to the true ones, as shares. */
const [ANCHOR_MARGIN, RANGE_MARGIN] = [0.08, 0.3];
/** Anchors are added until the lower bound is within this share of an upper one. */
const GAP = 0.2;
const MOST_ANCHORS = 40;

/** The least of Σ θ_q y_q over some set of y. */
export interface Concave {
  /** Sets it apart in the journal, and names its block in a reason. */
  readonly name: string;
  readonly coefficients: readonly Expression[];
  /** A value under this counts as this large, when the bound's sharpness is judged. */
  readonly floor?: number;
  /** Each y_q's least and largest. */
  ranges(): [Float64Array, Float64Array];
  /** A lower bound at θ, and a y of the set that comes near it. */
  anchor(theta: Float64Array): { constant: number; slopes: Float64Array };
}

/** Σ θ_q F_q, in a metric. */
export interface AffineForm {
  readonly name: string;
  readonly metric: Metric;
  /** `rounding` bounds what the sum's arithmetic may add to the term's eigenvalues. */
  readonly terms: readonly { readonly coefficient: Expression; readonly rounding: number }[];
  sum(theta: Float64Array): Form;
}

export function leastEigenvalueOf({ name, metric, terms, sum }: AffineForm): Concave {
  const alone = terms.map((_, q) => sum(new Float64Array(terms.length).fill(1, q, q + 1)));
  return {
    name,
    coefficients: terms.map(({ coefficient }) => coefficient),
    ranges: () => {
      const ranges = alone.map((term) => wholeRange(metric, term, RANGE_MARGIN));
      return [
        Float64Array.from(ranges, ({ lower }, q) => lower - terms[q].rounding),
        Float64Array.from(ranges, ({ upper }, q) => upper + terms[q].rounding),
      ];
    },
    anchor: (theta) => {
      const { lower, vector } = leastEigenpair(metric, sum(theta), ANCHOR_MARGIN);
      return {
        constant: terms.reduce((own, term, q) => own - Math.abs(theta[q]) * term.rounding, lower),
        slopes: Float64Array.from(alone, (term) => dot(vector, term(vector))),
      };
    },
  };
}

/**
 * Bounds it from below all over the box, by the successive constraint method. It throws `Unproved` at
 * the first anchor whose constant is not above `least`.
 */
export function boundConcave(
  concave: Concave,
  least: number,
  sampling: GreedyOptions,
  journal: Journal,
): FormData {
  const { name, coefficients, floor = 0 } = concave;
  const [lower, upper] = journal.recall(`${name} ranges`, [], () => concave.ranges());
  const anchors: Float64Array[] = [];
  const constants: number[] = [];
  /** Each gives an upper bound everywhere. */
  const slopes: Float64Array[] = [];
  const data = (): FormData => ({
    method: 'scm',
    ...{ coefficients: coefficients.map(format), lower, upper },
    anchors: packColumns(anchors),
    constants: Float64Array.from(constants),
  });
  const thetaAt = (point: Point): Float64Array =>
    Float64Array.from(coefficients, (coefficient) => evaluate(coefficient, point));
  const noErrors = new Float64Array(coefficients.length);
  let bound: CoercivityBound;

  const extend = (point: Point): boolean => {
    const theta = thetaAt(point);
    const [[constant], own] = journal.recall(name, point, () => {
      const anchor = concave.anchor(theta);
      return [Float64Array.of(anchor.constant), anchor.slopes];
    });
    if (!(constant > least && [...lower, ...upper].every(Number.isFinite)))
      throw new Unproved(
        `the ${name} block changes too much over the box for a proof`,
        false,
        point,
      );
    anchors.push(theta);
    constants.push(constant);
    slopes.push(own);
    bound = new CoercivityBound(data());
    return true;
  };
  const estimate = (point: Point): Estimate => {
    const theta = thetaAt(point);
    const above = Math.min(...slopes.map((own) => dot(theta, own)));
    const gap = (above - bound.at(theta, noErrors)) / (Math.abs(above) + floor) || 0;
    return { bound: gap, need: gap };
  };
  extend(sampling.samples[0]);
  const isFull = (): boolean => anchors.length >= MOST_ANCHORS;
  runGreedy([{ tolerance: GAP, isFull, estimate, extend }], sampling);
  return data();
}
