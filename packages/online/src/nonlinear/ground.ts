import {
  add,
  Batch,
  divide,
  format,
  kinksOf,
  negate,
  subtract,
  times,
  ZERO,
  type Expression,
} from '@ritz/expression';
import { dot } from '@ritz/linalg';
import { Derivatives, type Order } from '@ritz/model';
import { parseAllStored } from '../coefficients.ts';
import type { NonlinearSystem, StoredTerm } from './data.ts';

type Matrix = readonly (readonly Expression[])[];

export function sumOfProducts(a: readonly Expression[], b: readonly Expression[]): Expression {
  return a.map((entry, i) => times(entry, b[i])).reduce(add, ZERO);
}

/**
 * What all integrands of a problem share: the parameters' point, and the maps that move its shape.
 * The *inputs* of a site are its place and normal, its piece's `entries`, the state's slots, the
 * first slot before a step in time, and the `pace`.
 */
export class Ground {
  readonly parameters;
  readonly dimension;
  readonly components;
  readonly derivatives;
  /** How many numbers describe a piece's map, and how many inputs a site has. */
  readonly entries: number;
  readonly inputs: number;
  /** In the inputs: each row of the map and its shift, its inverse transposed, and its determinant. */
  readonly map: Matrix;
  readonly inverse: Matrix;
  readonly determinant: Expression;
  /** Those of the maps, and of every integrand that has been made. */
  readonly kinks: Expression[];
  point: readonly number[] = [];
  /** One over the step in time, and 0 for a steady state. */
  pace = 0;
  /** For each derivative, every piece's entries at the point. */
  readonly values: Float64Array[] = [];
  private readonly expressions: readonly Expression[];
  private readonly batches: Batch[] = [];

  constructor(system: Pick<NonlinearSystem, 'parameters' | 'dimension' | 'components' | 'maps'>) {
    const { parameters, dimension: d, components, maps } = system;
    this.parameters = parameters;
    this.dimension = d;
    this.components = components;
    this.derivatives = new Derivatives(parameters.length);
    const rows = (all: readonly Expression[], start: number, width: number): Matrix =>
      Array.from({ length: d }, (_, i) => all.slice(start + i * width, start + (i + 1) * width));
    const pieces = maps.map((texts) => {
      const own = parseAllStored(texts, parameters);
      return [...own, ...inverted(rows(own, 0, d + 1))];
    });
    this.entries = pieces[0].length;
    this.inputs = 2 * d + this.entries + components.length * (d + 1) + 2;
    this.expressions = pieces.flat();
    this.kinks = kinksOf(this.expressions);
    // An entry that all pieces share needs no input, and if it is 0 or 1 no product either.
    const symbols = pieces[0].map((entry, k) => {
      const text = format(entry);
      return pieces.every((own) => format(own[k]) === text) ? entry : this.input(2 * d + k);
    });
    this.map = rows(symbols, 0, d + 1);
    this.inverse = rows(symbols, d * (d + 1), d);
    this.determinant = symbols.at(-1)!;
  }

  input(k: number): Expression {
    return { kind: 'variable', index: this.parameters.length + k, name: '' };
  }

  /** The parameters that derivative number d is taken along. */
  axesOf(d: number): number[] {
    return this.derivatives.splits[d].slice(1, 3).map((first) => first - 1);
  }

  /** Derivative number d of a function of the parameters and the inputs. */
  derivative(expression: Expression, d: number): Expression {
    const { derivatives, inputs } = this;
    return this.axesOf(d).reduce((own, i) => derivatives.along(own, inputs, i), expression);
  }

  /** Where a site is on the moved shape. */
  placeOf({ pieces, places }: Pick<StoredTerm, 'pieces' | 'places'>, site: number): number[] {
    const { map, entries, values } = this;
    const onMesh = [...map.map((_, i) => places[i * pieces.length + site]), 1];
    return map.map((_, i) =>
      dot(onMesh, values[0].subarray(pieces[site] * entries + i * onMesh.length)),
    );
  }

  moveTo(point: readonly number[], order: Order = 0, pace = 0): void {
    const { expressions, batches, values } = this;
    [this.point, this.pace] = [point, pace];
    for (let d = 0; d < this.derivatives.count(order); d++) {
      batches[d] ??= new Batch(
        expressions.map((entry) => this.derivative(entry, d)),
        point.length,
      );
      batches[d].run(point, 1, (values[d] ??= new Float64Array(expressions.length)));
    }
  }
}

/** The inverse transposed by rows, and then the determinant. */
function inverted(m: Matrix): Expression[] {
  const at = (i: number, j: number): Expression => m[i % 3][j % 3];
  const cofactors = m.map((_, i) =>
    m.map((_, j) => {
      if (m.length === 2) return i === j ? m[1 - i][1 - j] : negate(m[1 - i][1 - j]);
      return subtract(
        times(at(i + 1, j + 1), at(i + 2, j + 2)),
        times(at(i + 1, j + 2), at(i + 2, j + 1)),
      );
    }),
  );
  const determinant = sumOfProducts(cofactors[0], m[0]);
  return [...cofactors.flat().map((entry) => divide(entry, determinant)), determinant];
}
