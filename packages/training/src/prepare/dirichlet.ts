// Finds the Dirichlet conditions that a finite element code left in its matrices.
import { InputError } from '@ritz/errors';
import {
  add,
  boxCentre,
  describePoint,
  divide,
  evaluate,
  findUndefinedPoint,
  ONE,
  scaled,
  ZERO,
  type Expression,
} from '@ritz/expression';
import { addScaled, diagonal } from '@ritz/linalg';
import type { AffineSystem } from '@ritz/problem';

/** A diagonal entry this many times the rest of its row may be a penalty. */
export const DOMINANCE = 1e6;
const MOST_GROUPS = 32;

/** Rows in which the terms `held` have a diagonal that sums to `divisor(μ) · pivot`. */
export interface DirichletGroup {
  readonly held: readonly number[];
  readonly divisor: Expression;
  readonly rows: { readonly index: number; readonly pivot: number }[];
}

export interface DirichletRows {
  /** Rows with nothing but a diagonal. Once lifted their unknowns are zero, and can go. */
  readonly eliminated: ReadonlySet<number>;
  /** Rows with a penalty, and its size at the box's centre. They stay, so that nothing is neglected. */
  readonly penalties: ReadonlyMap<number, number>;
  /** Those rows of either kind whose prescribed value is not zero. */
  readonly groups: readonly DirichletGroup[];
}

export function findDirichletRows(system: AffineSystem): DirichletRows {
  const { unknowns, operator, load, prescribed } = system;
  if (prescribed)
    return { eliminated: new Set(prescribed.unknowns), penalties: new Map(), groups: [] };
  const rows = surveyRows(system);
  const isLoaded = (i: number): boolean => load.some(({ vector }) => vector[i] !== 0);
  const eliminated = new Set<number>();
  const penalties = new Map<number, number>();
  const groups = new Map<string, DirichletGroup>();
  if (rows.coupled.every((coupled) => !coupled)) return { eliminated, penalties, groups: [] };

  for (let i = 0; i < unknowns; i++) {
    if (rows.coupled[i]) continue;
    const isolated = rows.beside[i] === 0;
    // A row that stands wholly apart is an ordinary equation, unless it only says that u_i = 0.
    if (
      isolated &&
      !rows.referenced[i] &&
      rows.positive[i] &&
      rows.diagonal[i] < DOMINANCE * rows.largestCoupled &&
      isLoaded(i)
    )
      continue;
    const held = [...operator.keys()].filter(
      (q) =>
        Math.abs(rows.weights[q] * rows.diagonals[q][i]) * operator.length >
        DOMINANCE * rows.beside[i],
    );
    if (!isolated) penalties.set(i, rows.diagonal[i]);
    if (!isLoaded(i)) {
      if (isolated) eliminated.add(i);
      continue;
    }
    const entries = held.map((q) => rows.diagonals[q][i]);
    const pivot = entries.every((entry) => entry === entries[0]) ? entries[0] : 1;
    const key = `${isolated} ${held.join()} ${entries.map((entry) => entry / pivot).join()}`;
    const divisor = (): Expression =>
      held.reduce(
        (sum, q, k) => add(sum, scaled(entries[k] / pivot, operator[q].coefficient)),
        ZERO,
      );
    if (!groups.has(key) && groups.size < MOST_GROUPS)
      groups.set(key, { held, divisor: divisor(), rows: [] });
    groups.get(key)?.rows.push({ index: i, pivot });
  }

  const usable = [...groups.values()].filter(({ divisor, rows: members }) => {
    const point = findUndefinedPoint(divide(ONE, divisor), system.parameters);
    if (penalties.has(members[0].index)) return point === undefined;
    if (point !== undefined) {
      throw new InputError(
        `the operator is singular at ${describePoint(system.parameters, point)}, where its row ${members[0].index + 1} is zero; ` +
          'put Dirichlet rows in a term whose coefficient is never zero, or narrow the parameter ranges',
      );
    }
    for (const { index } of members) eliminated.add(index);
    return true;
  });
  return { eliminated, penalties, groups: usable };
}

/** Magnitudes are summed over the terms, each weighted by its coefficient at the box's centre. */
interface RowSurvey {
  readonly weights: number[];
  readonly diagonals: Float64Array[];
  readonly diagonal: Float64Array;
  readonly beside: Float64Array;
  /** Whether the diagonal is positive; whether another row has an entry in this one's column. */
  readonly positive: Uint8Array;
  readonly referenced: Uint8Array;
  /** Whether this is an ordinary row, with neighbours that matter. */
  readonly coupled: Uint8Array;
  readonly largestCoupled: number;
}

function surveyRows({ unknowns, operator, parameters }: AffineSystem): RowSurvey {
  const weights = operator.map(
    ({ coefficient }) => evaluate(coefficient, boxCentre(parameters)) || 1,
  );
  const diagonals = operator.map(({ matrix }) => diagonal(matrix));
  const [total, signed, beside, cosines] = [0, 1, 2, 3].map(() => new Float64Array(unknowns));
  const referenced = new Uint8Array(unknowns);
  diagonals.forEach((entries, q) => {
    addScaled(total, Math.abs(weights[q]), entries.map(Math.abs));
    addScaled(signed, weights[q], entries);
  });
  const roots = total.map(Math.sqrt);
  operator.forEach(({ matrix: { rowStart, column, values } }, q) => {
    for (let i = 0; i < unknowns; i++) {
      for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
        if (column[k] === i || values[k] === 0) continue;
        beside[i] += Math.abs(weights[q] * values[k]);
        // A pressure has no diagonal.
        if (roots[column[k]] > 0)
          cosines[i] += Math.abs(weights[q] * values[k]) / (roots[i] * roots[column[k]]);
        referenced[column[k]] = 1;
      }
    }
  });
  const empty = total.findIndex((entry, i) => entry === 0 && beside[i] === 0);
  if (empty >= 0) {
    throw new InputError(
      `row ${empty + 1} is zero in every term of the operator, which is therefore singular; remove that unknown, or put 1 on its diagonal`,
    );
  }
  // Scaling an unknown can make its diagonal dominate too, but does not change the cosines.
  const coupled = Uint8Array.from(total, (entry, i) =>
    Number(!(entry > DOMINANCE * beside[i] && cosines[i] ** 2 * DOMINANCE < 1)),
  );
  return {
    weights,
    diagonals,
    diagonal: total,
    beside,
    referenced,
    coupled,
    positive: Uint8Array.from(signed, (entry) => Number(entry > 0)),
    largestCoupled: total.reduce((largest, entry, i) => Math.max(largest, coupled[i] * entry), 0),
  };
}
