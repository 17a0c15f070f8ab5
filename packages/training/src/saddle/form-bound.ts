import { evaluate, format, type Expression } from '@ritz/expression';
import { dot, packColumns } from '@ritz/linalg';
import { CoercivityBound, type FormData } from '@ritz/online';
import { runGreedy, type GreedyOptions } from '../greedy.ts';
import type { Journal } from '../journal.ts';
import type { Point } from '../sampling.ts';
import { leastEigenpair, wholeRange, type Form, type Metric } from './eigen-range.ts';

/** How near an anchor's constant and a term's range are to the true ones, as shares. */
const [ANCHOR_MARGIN, RANGE_MARGIN] = [0.08, 0.2];
/** Anchors are added until the lower bound is within this share of an upper one. */
const GAP = 0.2;
const MOST_ANCHORS = 40;

/** Σ θ_q F_q, whose least eigenvalue in a metric is concave in θ. */
export interface AffineForm {
  /** Sets it apart in the journal. */
  readonly name: string;
  readonly metric: Metric;
  /** `rounding` bounds what the sum's arithmetic may add to the term's eigenvalues. */
  readonly terms: readonly { readonly coefficient: Expression; readonly rounding: number }[];
  sum(theta: Float64Array): Form;
}

/**
 * Bounds a form from below all over the box, by the successive constraint method. It gives up at the
 * first anchor whose constant is not above `least`.
 */
export function boundForm(
  form: AffineForm,
  least: number,
  sampling: GreedyOptions,
  journal: Journal,
): FormData | undefined {
  const { name, metric, terms } = form;
  const alone = terms.map((_, q) => form.sum(new Float64Array(terms.length).fill(1, q, q + 1)));
  const [lower, upper] = journal.recall(`${name} ranges`, [], () => {
    const ranges = alone.map((term) => wholeRange(metric, term, RANGE_MARGIN));
    return [
      Float64Array.from(ranges, (range, q) => range.lower - terms[q].rounding),
      Float64Array.from(ranges, (range, q) => range.upper + terms[q].rounding),
    ];
  });
  const coefficients = terms.map(({ coefficient }) => format(coefficient));
  const anchors: Float64Array[] = [];
  const constants: number[] = [];
  /** The terms' Rayleigh quotients of each anchor's vector, which give upper bounds everywhere. */
  const quotients: Float64Array[] = [];
  const data = (): FormData => ({
    method: 'scm',
    ...{ coefficients, lower, upper },
    anchors: packColumns(anchors),
    constants: Float64Array.from(constants),
  });
  const thetaAt = (point: Point): Float64Array =>
    Float64Array.from(terms, ({ coefficient }) => evaluate(coefficient, point));
  const hasFailed = (): boolean =>
    !constants.every((constant) => constant > least) ||
    ![...lower, ...upper].every(Number.isFinite);
  const noErrors = new Float64Array(terms.length);
  let bound: CoercivityBound;

  const extend = (point: Point): boolean => {
    const theta = thetaAt(point);
    const [[constant], own] = journal.recall(name, point, () => {
      const { lower: computed, vector } = leastEigenpair(metric, form.sum(theta), ANCHOR_MARGIN);
      const rounding = terms.reduce((sum, term, q) => sum + Math.abs(theta[q]) * term.rounding, 0);
      return [
        Float64Array.of(computed - rounding),
        Float64Array.from(alone, (term) => dot(vector, term(vector))),
      ];
    });
    anchors.push(theta);
    constants.push(constant);
    quotients.push(own);
    bound = new CoercivityBound(data());
    return true;
  };
  const estimate = (point: Point): { bound: number; need: number } => {
    const theta = thetaAt(point);
    const above = Math.min(...quotients.map((quotient) => dot(theta, quotient)));
    const gap = hasFailed() ? 0 : (above - bound.at(theta, noErrors)) / Math.abs(above);
    return { bound: gap, need: gap };
  };
  extend(sampling.samples[0]);
  const isFull = (): boolean => anchors.length >= MOST_ANCHORS || hasFailed();
  runGreedy([{ tolerance: GAP, isFull, estimate, extend }], sampling);
  return hasFailed() ? undefined : data();
}
