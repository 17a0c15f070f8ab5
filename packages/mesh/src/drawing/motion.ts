import type { XY } from '../plane.ts';
import { combineForms, constantForm, type LinearForm } from '../linear-form.ts';

/** A point or vector that depends on the parameters. Searches use `at`; results use `forms`. */
export interface Moving {
  /** x and y at each sample of the box. Sample 0 is the centre, where the mesh is made. */
  readonly at: Float64Array;
  readonly forms: readonly [LinearForm, LinearForm];
}

export function place(point: Moving, sample = 0): XY {
  return [point.at[2 * sample], point.at[2 * sample + 1]];
}

export function combine(...terms: (readonly [number, Moving])[]): Moving {
  const at = new Float64Array(terms[0][1].at.length);
  for (const [weight, point] of terms) {
    for (let i = 0; i < at.length; i++) at[i] += weight * point.at[i];
  }
  const form = (axis: number): LinearForm =>
    combineForms(terms.map(([weight, { forms }]) => [weight, forms[axis]]));
  return { at, forms: [form(0), form(1)] };
}

export function pointBetween(a: Moving, b: Moving, t: number): Moving {
  return combine([1 - t, a], [t, b]);
}

export function difference(a: Moving, b: Moving): Moving {
  return combine([1, a], [-1, b]);
}

/** A 2 × 2 matrix, by rows. */
export type Matrix = readonly [number, number, number, number];

export const QUARTER_TURN: Matrix = [0, -1, 1, 0];

export function transform(matrix: Matrix, { at, forms }: Moving): Moving {
  const row = (i: number): LinearForm =>
    combineForms(forms.map((form, j) => [matrix[2 * i + j], form]));
  return {
    at: at.map((_, k) => matrix[2 * (k % 2)] * at[k & ~1] + matrix[2 * (k % 2) + 1] * at[k | 1]),
    forms: [row(0), row(1)],
  };
}

/** The point that stays where this one is at the box's centre. */
export function frozen({ at }: Moving): Moving {
  return { at: at.map((_, k) => at[k % 2]), forms: [constantForm(at[0]), constantForm(at[1])] };
}

export function coincide(a: Moving, b: Moving, tolerance: number): boolean {
  return a.at.every((value, k) => Math.abs(value - b.at[k]) <= tolerance);
}
