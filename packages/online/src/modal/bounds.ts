// Where the true modes lie, given Ritz pairs and a ceiling ν̄ of all that is A-orthogonal to them.
import { norm } from '@ritz/linalg';
import type { RitzPair } from './ritz-pairs.ts';

/** Covers the rounding of the bounds' own short formulas. */
export const ROUND_UP = 1 + 2 ** -43;
const HALVINGS = 14;
/** Pairs within so many widths of a mode's interval are not told apart from it. */
const CLUSTER_WIDTHS = 8;

type Pairs = readonly Omit<RitzPair, 'vector' | 'length' | 'image' | 'reducible'>[];

/** Of the true ν. */
export interface Interval {
  readonly lower: number;
  readonly upper: number;
}

/** ν_j, counted from 0, is at least the least Rayleigh quotient in the first j + 1 vectors. */
export function lowerValue(pairs: Pairs, j: number): number {
  let least = Infinity;
  for (const { value, massDefect, operatorDefect } of pairs.slice(0, j + 1))
    least = Math.min(least, (value - ROUND_UP * massDefect) / (1 + operatorDefect));
  return least / ROUND_UP;
}

/** A pair's value from above, but for what its residual adds. */
export function raisedValue({ value, massDefect, operatorDefect }: Pairs[number]): number {
  return (ROUND_UP * (Math.max(value, 0) + massDefect)) / (1 - operatorDefect);
}

/** ν_j is at most any ν above the ceiling and the values, for which Σ_(k ≥ j) ρ_k² / (ν − θ_k) ≤ ν − ν̄. */
export function upperValue(pairs: Pairs, ceiling: number, j: number): number {
  const rest = pairs.slice(j);
  const values = rest.map(raisedValue);
  const top = Math.max(ceiling, ...values);
  // All is in units of `top`, and ν = 1 + excess.
  const residuals = rest.map((pair) => pair.residual / top / Math.sqrt(1 - pair.operatorDefect));
  const isAbove = (excess: number): boolean => {
    let sum = 0;
    for (let k = 0; k < rest.length; k++)
      sum += residuals[k] * (residuals[k] / (excess + (top - values[k]) / top));
    return ROUND_UP * sum <= excess + (top - ceiling) / top;
  };
  let [below, above] = [Number.EPSILON, Number.EPSILON + norm(residuals)];
  for (let halving = 0; halving < HALVINGS; halving++) {
    const middle = Math.sqrt(below) * Math.sqrt(above);
    if (isAbove(middle)) above = middle;
    else below = middle;
  }
  return ROUND_UP * top * (1 + above);
}

/** Every true mode u of one ν, scaled to uᵀAu = 1, is a combination of a cluster's vectors plus a rest. */
export interface Direction {
  /** Places among the pairs. */
  readonly cluster: readonly number[];
  /** Bound the length of the combination's weights, and the rest in the norm of A. */
  readonly weight: number;
  readonly rest: number;
}

export function directionOf(pairs: Pairs, ceiling: number, { lower, upper }: Interval): Direction {
  const weight = 1 / Math.sqrt(1 - Math.max(...pairs.map((pair) => pair.operatorDefect)));
  const cluster: number[] = [];
  // A far pair's weight is at most `coupling` times the part outside all pairs, plus `defect`.
  const far: { coupling: number; defect: number }[] = [];
  let [gap, push] = [lower / ROUND_UP - ceiling, 0];
  pairs.forEach(({ value, residual, massDefect, operatorDefect }, k) => {
    const distance = Math.max(lower - value, value - upper);
    if (!(distance > CLUSTER_WIDTHS * (upper - lower))) {
      cluster.push(k);
      push += residual * weight;
      return;
    }
    const coupling = residual / distance;
    const defect = (weight * (massDefect + upper * operatorDefect)) / distance;
    far.push({ coupling, defect });
    gap -= ROUND_UP * residual * coupling;
    push += residual * defect;
  });
  const outside = gap > push ? push / gap : 1;
  const inside = weight * norm(far.map(({ coupling, defect }) => coupling * outside + defect));
  return { cluster, weight, rest: Math.min(ROUND_UP * norm([outside, inside]), 1) };
}

/** Bounds ‖u − y‖ in the norm of A, for pair j's vector y and either sign of every true mode u of its ν. */
export function vectorError(pairs: Pairs, j: number, { cluster, rest }: Direction): number {
  const sine = cluster.length === 1 ? rest : 1;
  const versine = (sine * sine) / (1 + Math.sqrt(1 - sine * sine));
  return ROUND_UP * norm([sine, versine + pairs[j].operatorDefect]);
}
