// Proves determinants positive on the box, by bisection in affine arithmetic. Plain intervals would
// lose too much, as the entries of a map are long sums whose terms largely cancel.
import {
  boxCentre,
  differentiate,
  enclose,
  evaluate,
  variablesOf,
  type Expression,
  type Interval,
  type Parameter,
} from '@ritz/expression';
import { linearForm } from './linear-form.ts';

const MOST_CELLS = 1000;
/** Covers rounding, as a share of the terms of each sum. */
const ROUNDING = 1e-13;

/** centre + Σ slopes[i] εᵢ ± rest, where εᵢ runs from -1 to 1 across a cell along axis i. */
interface Model {
  readonly centre: number;
  readonly slopes: readonly number[];
  readonly rest: number;
}

type Matrix<T> = readonly (readonly T[])[];

export interface Folds {
  /** A matrix whose determinant is not positive at a point. */
  readonly found?: { readonly matrix: number; readonly point: readonly number[] };
  /** The matrices for which the search ended in doubt. */
  readonly unproved: readonly number[];
}

export function findFolds(
  matrices: readonly Matrix<Expression>[],
  parameters: readonly Parameter[],
): Folds {
  const forms = matrices.map((rows) =>
    rows.map((row) => row.map((entry) => [...linearForm(entry)])),
  );
  const atoms = new Map(forms.flat(3).map(([key, { atom }]) => [key, atom]));
  const axes = [...new Set([...atoms.values()].flatMap(variablesOf))];
  const gradients = new Map(
    [...atoms.values()].map((atom) => [atom, axes.map((axis) => differentiate(atom, axis))]),
  );
  /** Models of determinants on a cell, which may be a point. */
  const over = (sides: readonly Parameter[]): ((matrix: number) => Model) => {
    const known = new Map<string, Model>();
    const model = (key: string): Model => {
      const atom = atoms.get(key)!;
      if (!known.has(key)) known.set(key, modelOf(atom, gradients.get(atom)!, axes, sides));
      return known.get(key)!;
    };
    return (matrix) =>
      determinant(
        forms[matrix].map((row) =>
          row.map((form) =>
            sum(
              form.map(([key, { weight }]) => [weight, model(key)]),
              axes.length,
            ),
          ),
        ),
      );
  };
  const cells = [{ sides: parameters, depth: 0, open: [...matrices.keys()] }];
  for (let visited = 0; visited < MOST_CELLS && cells.length > 0; visited++) {
    const { sides, depth, open: all } = cells.shift()!;
    const models = all.map(over(sides));
    const open = all.filter((_, k) => !(models[k].centre > radius(models[k])));
    if (open.length === 0) continue;
    const { slopes } = models[all.indexOf(open[0])];
    const middle = boxCentre(sides);
    const corner = sides.map(({ min, max }, i) => (slopes[axes.indexOf(i)] < 0 ? max : min));
    for (const point of [middle, corner]) {
      const at = over(sides.map((side, i) => ({ ...side, min: point[i], max: point[i] })));
      const matrix = open.find((k) => !(at(k).centre > radius(at(k))));
      if (matrix !== undefined) return { found: { matrix, point }, unproved: [] };
    }
    const axis = axes[depth % axes.length];
    for (const half of [{ max: middle[axis] }, { min: middle[axis] }]) {
      cells.push({ sides: sides.with(axis, { ...sides[axis], ...half }), depth: depth + 1, open });
    }
  }
  return { unproved: [...new Set(cells.flatMap(({ open }) => open))] };
}

export function unprovedWarning(what: string): string {
  return `${what}: no fold was found, but interval arithmetic could not rule one out on the whole box`;
}

/** By the mean value theorem, or by the plain enclosure if that is better. */
function modelOf(
  atom: Expression,
  gradient: readonly Expression[],
  axes: readonly number[],
  sides: readonly Parameter[],
): Model {
  const box = sides.map(({ min, max }) => ({ lower: min, upper: max }));
  const middle = ({ lower, upper }: Interval): number => (lower + upper) / 2;
  const half = ({ lower, upper }: Interval): number => (upper - lower) / 2;
  const slopes = axes.map(() => 0);
  const centre = evaluate(atom, box.map(middle));
  if (axes.every((axis) => half(box[axis]) === 0)) return { centre, slopes, rest: 0 };
  const whole = enclose(atom, box);
  const ranges = gradient.map((derivative) => enclose(derivative, box));
  const rest = ranges.reduce((total, range, k) => total + half(range) * half(box[axes[k]]), 0);
  if (!(ranges.every(({ defined }) => defined) && rest < half(whole))) {
    return { centre: middle(whole), slopes, rest: half(whole) };
  }
  return { centre, slopes: ranges.map((range, k) => middle(range) * half(box[axes[k]])), rest };
}

function radius({ slopes, rest }: Model): number {
  return slopes.reduce((total, slope) => total + Math.abs(slope), rest);
}

function sum(terms: readonly (readonly [number, Model])[], axes: number): Model {
  const slopes = new Array<number>(axes).fill(0);
  let [centre, rest] = [0, 0];
  for (const [weight, term] of terms) {
    centre += weight * term.centre;
    term.slopes.forEach((slope, k) => (slopes[k] += weight * slope));
    rest += Math.abs(weight) * (term.rest + ROUNDING * (Math.abs(term.centre) + radius(term)));
  }
  return { centre, slopes, rest };
}

function product(a: Model, b: Model): Model {
  return {
    centre: a.centre * b.centre,
    slopes: a.slopes.map((slope, k) => slope * b.centre + a.centre * b.slopes[k]),
    rest: Math.abs(a.centre) * b.rest + Math.abs(b.centre) * a.rest + radius(a) * radius(b),
  };
}

function determinant(rows: Matrix<Model>): Model {
  if (rows.length === 1) return rows[0][0];
  const minor = (j: number): Model => determinant(rows.slice(1).map((row) => row.toSpliced(j, 1)));
  const terms = rows[0].map((entry, j) => [(-1) ** j, product(entry, minor(j))] as const);
  return sum(terms, rows[0][0].slopes.length);
}
