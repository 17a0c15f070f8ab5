import { simplexRule, type Rule } from '../elements/quadrature.ts';
import type { Domain } from '../forms/domain.ts';
import { CELL_RULES } from './cell-rules.ts';

/** One component's basis at a rule's points, with its slopes along each node's two corners. */
interface Table {
  readonly values: Float64Array;
  readonly slopes: readonly Float64Array[];
  readonly ends: readonly (readonly [number, number])[];
}

/** A cell, which of the rules is taken in it, and the corner opposite the facet that gives a normal. */
export interface Entry {
  readonly cell: number;
  readonly rule: number;
  readonly corner?: number;
}

/** Weighted sites in some cells, in the mesh's own coordinates. Entry e has those from `e · points` on. */
export class Quadrature {
  readonly cells: Int32Array;
  readonly points: number;
  readonly weights: Float64Array;
  readonly pieces: Int32Array;
  /** By axis, the coordinates and then the normals. */
  readonly places: Float64Array;
  private readonly rules: Uint8Array;
  private readonly gradients: Float64Array;
  private readonly tables: readonly (readonly Table[])[];

  constructor(
    { shape, space, geometry }: Domain,
    readonly kind: 'cells' | 'facets' | 'points',
    entries: readonly Entry[],
    rules: readonly Rule[],
  ) {
    const d = shape.mesh.dimension;
    const points = (this.points = rules[0].points.length);
    const count = entries.length * points;
    this.cells = Int32Array.from(entries, ({ cell }) => cell);
    this.rules = Uint8Array.from(entries, ({ rule }) => rule);
    this.weights = new Float64Array(count);
    this.pieces = new Int32Array(count);
    this.places = new Float64Array(2 * d * count);
    this.gradients = new Float64Array(12 * entries.length);
    const place = [0, 0, 0];
    entries.forEach(({ cell, rule, corner }, e) => {
      this.gradients.set(geometry.moveTo(cell).gradients, 12 * e);
      const facet = corner === undefined ? undefined : geometry.facet(corner);
      const measure = kind === 'points' ? 1 : (facet?.area ?? geometry.volume);
      for (let q = 0, site = e * points; q < points; q++, site++) {
        this.weights[site] = measure * rules[rule].weights[q];
        this.pieces[site] = shape.pieces[cell];
        geometry.place(rules[rule].points[q], place);
        for (let i = 0; i < d; i++) {
          this.places[i * count + site] = place[i];
          if (facet) this.places[(d + i) * count + site] = facet.normal[i];
        }
      }
    });
    this.tables = space.components.map(({ element }) =>
      rules.map(({ points }) => {
        const ends = element.nodes(d);
        const table = (
          entry: (a: number, b: number, at: readonly number[]) => number,
        ): Float64Array =>
          Float64Array.from(points.flatMap((at) => ends.map(([a, b]) => entry(a, b, at))));
        const slopes = [
          table((a, b, at) => element.slope(a, b, at, a)),
          table((a, b, at) => (a === b ? 0 : element.slope(a, b, at, b))),
        ];
        return { values: table((a, b, at) => element.value(a, b, at)), slopes, ends };
      }),
    );
  }

  /** Writes, for each of an entry's points, a component's basis or its derivative along an axis ≥ 0. */
  basis(entry: number, component: number, axis: number, into: Float64Array, at: number): void {
    const { values, slopes, ends } = this.tables[component][this.rules[entry]];
    if (axis < 0) return into.set(values, at);
    const [first, second] = slopes;
    const { length } = ends;
    for (let i = 0; i < length; i++) {
      const a = this.gradients[12 * entry + 3 * ends[i][0] + axis];
      const b = this.gradients[12 * entry + 3 * ends[i][1] + axis];
      for (let k = i; k < values.length; k += length) into[at + k] = a * first[k] + b * second[k];
    }
  }
}

export function inCells(domain: Domain, cells: readonly number[]): Quadrature {
  const rule = CELL_RULES[domain.shape.mesh.dimension];
  return new Quadrature(
    domain,
    'cells',
    cells.map((cell) => ({ cell, rule: 0 })),
    [rule],
  );
}

export function onSides(domain: Domain, sides: readonly number[]): Quadrature {
  const corners = domain.shape.mesh.dimension + 1;
  const { points, weights } = simplexRule(
    corners - 2,
    2 * domain.space.components[0].element.degree + 2,
  );
  const rules = Array.from({ length: corners }, (_, corner) => ({
    points: points.map((point) => point.toSpliced(corner, 0, 0)),
    weights,
  }));
  const entries = sides.map((side) => ({ ...placeOf(domain, side), rule: side % corners }));
  return new Quadrature(domain, 'facets', entries, rules);
}

export function atPoint(domain: Domain, cell: number, lambda: readonly number[]): Quadrature {
  return new Quadrature(
    domain,
    'points',
    [{ cell, rule: 0 }],
    [{ points: [lambda], weights: [1] }],
  );
}

export function placeOf({ shape }: Domain, side: number): { cell: number; corner: number } {
  const corners = shape.mesh.dimension + 1;
  return { cell: Math.floor(side / corners), corner: side % corners };
}

/** A component's nodes in some cells or on facets of them, but those that are `taken`, which all then are. */
export function atNodes(
  domain: Domain,
  component: number,
  places: readonly Omit<Entry, 'rule'>[],
  taken = new Set<number>(),
): { sites: Quadrature; unknowns: Int32Array } {
  const { dimension } = domain.shape.mesh;
  const { element, perCell, ofCells, offset } = domain.space.components[component];
  const local = element.nodes(dimension);
  const nodes = places.flatMap((place) =>
    local.flatMap((ends, rule) => {
      const unknown = offset + ofCells[place.cell * perCell + rule];
      if (taken.has(unknown) || ends.includes(place.corner ?? -1)) return [];
      taken.add(unknown);
      return { ...place, rule, unknown };
    }),
  );
  const rules = local.map(([a, b]) => ({
    points: [
      Array.from({ length: dimension + 1 }, (_, k) => (Number(k === a) + Number(k === b)) / 2),
    ],
    weights: [1],
  }));
  return {
    sites: new Quadrature(domain, 'points', nodes, rules),
    unknowns: Int32Array.from(nodes, ({ unknown }) => unknown),
  };
}
