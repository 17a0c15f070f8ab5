import { FieldError, quote, type FieldPath } from '@ritz/errors';
import { evaluate, format, type Expression } from '@ritz/expression';
import { dot } from '@ritz/linalg';
import { describePlace } from '@ritz/mesh';
import { simplexRule, type Rule } from '../elements/quadrature.ts';
import { BasisTable } from './basis-table.ts';
import { partition, type Domain } from './domain.ts';
import type { Support } from './patch.ts';
import type { Product } from './products.ts';
import { jumpTable, keyOf, unknownsOf } from './unknowns.ts';

const HIGHEST_DEGREE = 24;
const UNIT = Float64Array.of(1);

/** A product's integral, at the places of a number, vector or matrix that its patch touches. */
export interface Integrated extends Product {
  readonly places: Int32Array;
  readonly values: Float64Array;
  /** The least and the greatest value of its weight at the points of quadrature. */
  readonly range: [number, number];
  /** The integral of the weight's absolute value. */
  magnitude: number;
  /** How many points of quadrature a cell has, and how many rows. */
  readonly points: number;
  readonly nodes: number;
}

/** Where the entry of a row and a column is kept. A missing row or column is 0. */
export interface Places {
  readonly length: number;
  place(row: number, column: number): number;
}

/** The products that have one patch and the same components. */
export function blocksOf(products: readonly Product[]): Product[][] {
  return partition(products, ({ integral }) => integral.patch).flatMap((ofPatch) =>
    partition(ofPatch, ({ jets }) => jets.map(keyOf).join()),
  );
}

/** Integrates each block's products in one pass over its cells. */
export function integrate(
  domain: Domain,
  products: readonly Product[],
  target: Places,
): Integrated[] {
  const local = new Int32Array(target.length).fill(-1);
  return blocksOf(products).flatMap((block) => {
    const [{ integral, jets }] = block;
    const { cells, support } = integral.patch;
    const [rows, columns] = [0, 1].map((k) =>
      k < jets.length ? unknownsOf(domain, integral.patch, jets[k]) : new Int32Array(cells.length),
    );
    const [m, n] = [rows.length / cells.length, columns.length / cells.length];
    const touched: number[] = [];
    const slots = new Int32Array(cells.length * m * n);
    for (let k = 0, slot = 0; k < cells.length; k++) {
      for (let i = k * m; i < (k + 1) * m; i++) {
        for (let j = k * n; j < (k + 1) * n; j++) {
          const place = target.place(rows[i], columns[j]);
          if (local[place] < 0) local[place] = touched.push(place) - 1;
          slots[slot++] = local[place];
        }
      }
    }
    for (const place of touched) local[place] = -1;

    const places = Int32Array.from(touched);
    const kernels = block.map((product) => new Kernel(domain, product, places, m));
    const position = new Float64Array(6);
    const hasJump = jets.some(({ jump }) => jump);
    cells.forEach((cell, k) => {
      let measure = domain.geometry.moveTo(cell).volume;
      const corner = support.kind === 'facets' ? support.corners[k] : 0;
      if (support.kind === 'facets') {
        const { area, normal } = domain.geometry.facet(corner);
        measure = area;
        position.set(normal, 3);
      } else if (support.kind === 'point') measure = 1;
      const own = slots.subarray(k * m * n, (k + 1) * m * n);
      const jumps = hasJump
        ? [rows.subarray(k * m, (k + 1) * m), columns.subarray(k * n, (k + 1) * n)]
        : undefined;
      for (const kernel of kernels) kernel.add(k, corner, measure, position, own, n, jumps);
    });
    return kernels.map(({ result }) => result);
  });
}

/** The value of a function of position, which must have one. */
export function weightAt(weight: Expression, position: Float64Array, path: FieldPath): number {
  const value = evaluate(weight, position);
  if (Number.isFinite(value)) return value;
  const place = describePlace(position.subarray(0, position[2] === 0 ? 2 : 3));
  const fault = `${quote(format(weight))} has no finite value at ${place} of the mesh`;
  throw new FieldError('', path, fault);
}

/** Adds one product's element matrices up. */
class Kernel {
  readonly result: Integrated;
  private readonly weight: Expression;
  private carry = 0;
  private readonly rules: readonly { rule: Rule; tables: BasisTable[] }[];

  constructor(
    private readonly domain: Domain,
    product: Product,
    places: Int32Array,
    nodes: number,
  ) {
    this.rules = tablesOf(domain, product);
    this.weight = domain.algebra.toExpression(product.weight);
    const values = new Float64Array(places.length);
    const points = this.rules[0].rule.weights.length;
    const range: [number, number] = [Infinity, -Infinity];
    this.result = { ...product, places, values, range, magnitude: 0, points, nodes };
  }

  /** For the patch's cell k. `jumps` has the unknowns of its rows and columns, if either is a jump. */
  add(
    k: number,
    corner: number,
    measure: number,
    position: Float64Array,
    slots: Int32Array,
    n: number,
    jumps?: readonly Int32Array[],
  ): void {
    const { geometry } = this.domain;
    const { values, range, integral, jets } = this.result;
    const given = integral.tested?.at(k);
    if (integral.tested && !given) return;
    const { rule, tables } = this.rules[corner];
    let rows = jets.length > 0 ? tables[0].on(geometry) : undefined;
    let columns = jets.length > 1 ? tables[1].on(geometry) : undefined;
    if (jumps && jets[0].jump) rows = jumpTable(rows!, jumps[0]);
    if (jumps && jets[1]?.jump) columns = jumpTable(columns!, jumps[1]);
    const tests = given && tables[jets.length].on(geometry);
    const m = slots.length / n;
    for (let q = 0; q < rule.weights.length; q++) {
      if (this.weight.kind !== 'constant') geometry.place(rule.points[q], position);
      const weight = weightAt(this.weight, position, integral.path);
      range[0] = Math.min(range[0], weight);
      range[1] = Math.max(range[1], weight);
      let scale = weight * rule.weights[q] * measure;
      if (given) scale *= dot(given, tests!.subarray(q * given.length));
      this.result.magnitude += Math.abs(scale);
      if (!rows) {
        // A number has a term from every cell, so its sum is compensated.
        const [before, term] = [values[0], scale + this.carry];
        values[0] += term;
        this.carry = term - (values[0] - before);
        continue;
      }
      const right = columns ?? UNIT;
      const start = columns ? q * n : 0;
      for (let i = 0, slot = 0; i < m; i++) {
        const left = scale * rows[q * m + i];
        for (let j = 0; j < n; j++) values[slots[slot++]] += left * right[start + j];
      }
    }
  }
}

/** A product's rules of quadrature, each with a table for each of its jets. */
export function tablesOf(
  { algebra, space, shape }: Domain,
  product: Product,
): { rule: Rule; tables: BasisTable[] }[] {
  const { weight, integral, against } = product;
  const jets = against ? [...product.jets, against] : product.jets;
  const elements = jets.map(({ component }) => space.components[component].element);
  const degree = jets.reduce(
    (total, { axis }, k) => total + elements[k].degree - Number(axis >= 0),
    algebra.degreeOf(weight),
  );
  return rulesOf(
    integral.patch.support,
    shape.mesh.dimension,
    Math.min(degree, HIGHEST_DEGREE),
  ).map((rule) => ({
    rule,
    tables: jets.map(({ axis }, k) => new BasisTable(elements[k], axis, rule)),
  }));
}

/** One rule, or on facets one for each corner that a facet can be opposite. */
function rulesOf(support: Support, dimension: number, degree: number): Rule[] {
  if (support.kind === 'cells') return [simplexRule(dimension, degree)];
  if (support.kind === 'point') return [{ points: [support.lambda], weights: [1] }];
  const { points, weights } = simplexRule(dimension - 1, degree);
  return Array.from({ length: dimension + 1 }, (_, corner) => ({
    points: points.map((point) => point.toSpliced(corner, 0, 0)),
    weights,
  }));
}
