import { FieldError, quote } from '@ritz/errors';
import {
  add,
  boxCentre,
  constant,
  describePoint,
  divide,
  evaluate,
  findMinimum,
  findUndefinedPoint,
  negate,
  ONE,
  subtract,
  times,
  variablesOf,
  ZERO,
  type Parameter,
} from '@ritz/expression';
import { findFolds } from '../folds.ts';
import { Groups } from '../groups.ts';
import { orientation } from '../plane.ts';
import type { AffineMap, Shape } from '../shape.ts';
import type { Layer } from './drawing.ts';
import type { PlaneMesh } from './fine-mesh.ts';
import { formToExpression, linearForm } from '../linear-form.ts';
import type { Border, Side } from './partition.ts';
import { checkCellCount, MOST_STRETCH } from './sizes.ts';

/** A meshed drawing. */
export interface Section {
  readonly mesh: PlaneMesh;
  readonly borders: readonly Border[];
  readonly maps: readonly AffineMap[];
  /** For each region, the drawn ones that it belongs to. */
  readonly members: readonly (readonly string[])[];
}

/** A layer, with the number of its lowest plane of nodes and of the cells through it. */
interface Slab extends Layer {
  readonly first: number;
  readonly cells: number;
  /** For each region of the section, the drawn one that it stands for in this layer, if any. */
  readonly drawn: readonly (string | undefined)[];
  readonly holds: (side?: Pick<Side, 'region'>) => boolean;
}

/**
 * Each prism is three tetrahedra. The diagonal of each of its sides rises from the lower numbered
 * point of the section to the higher, so neighbours agree.
 */
export function extrude(
  section: Section,
  slabs: readonly Slab[],
  parameters: readonly Parameter[],
  mostCells: number,
): Omit<Shape, 'warnings'> {
  const { mesh } = section;
  checkCellCount(
    mesh.sides.reduce((sum, { region }) => sum + cellsOver(region, slabs), 0),
    mostCells,
  );
  const heights = [0];
  const points: number[] = [];
  const numbers = new Map<number, number>();
  const node = (point: number, plane: number): number => {
    const key = plane * mesh.points.length + point;
    if (!numbers.has(key))
      numbers.set(key, points.push(...mesh.points[point], heights[plane]) / 3 - 1);
    return numbers.get(key)!;
  };
  const [cells, pieces]: number[][] = [[], []];
  const maps: AffineMap[] = [];
  const mapNumbers = new Map<string, number>();
  const regions = new Groups();
  let floor = ZERO;
  for (const slab of slabs) {
    const [low, thickness] = [heights[slab.first], evaluate(slab.thickness, boxCentre(parameters))];
    for (let k = 1; k <= slab.cells; k++) heights.push(low + (thickness * k) / slab.cells);
    const fixed = variablesOf(slab.thickness).length === 0;
    const stretch = fixed ? ONE : divide(slab.thickness, constant(thickness));
    const shift = formToExpression(linearForm(subtract(floor, times(stretch, constant(low)))));
    floor = add(floor, slab.thickness);
    const motion = JSON.stringify([stretch, shift]);
    const lifted = section.maps.map((map, index) => (): number => {
      const linear = [...map.linear.map((row) => [...row, ZERO]), [ZERO, ZERO, stretch]];
      const key = index + motion;
      if (!mapNumbers.has(key))
        mapNumbers.set(key, maps.push({ linear, shift: [...map.shift, shift] }) - 1);
      return mapNumbers.get(key)!;
    });
    mesh.sides.forEach((side, t) => {
      if (!slab.holds(side)) return;
      const [a, b, c] = mesh.triangles.slice(3 * t, 3 * t + 3).sort((p, q) => p - q);
      const upright = orientation(mesh.points[a], mesh.points[b], mesh.points[c]) > 0;
      const piece = lifted[side.map]();
      for (let plane = slab.first; plane < slab.first + slab.cells; plane++) {
        const prism = [plane, plane + 1].flatMap((k) => [node(a, k), node(b, k), node(c, k)]);
        for (const [p, q, r, s] of TETRAHEDRA) {
          cells.push(prism[upright ? p : q], prism[upright ? q : p], prism[r], prism[s]);
          regions.add(slab.regions.get(slab.drawn[side.region]!)!, [pieces.push(piece) - 1]);
        }
      }
    });
  }
  const boundaries = new Groups();
  nameWalls(section, slabs, node, boundaries);
  nameFloors(section, slabs, node, boundaries);
  return {
    mesh: {
      dimension: 3,
      points: Float64Array.from(points),
      cells: Int32Array.from(cells),
      regions: regions.finish(),
      boundaries: boundaries.finish(),
    },
    maps,
    pieces: Int32Array.from(pieces),
    curves: mesh.curves,
  };
}

/** In a prism with 0, 1, 2 below 3, 4, 5. */
const TETRAHEDRA = [
  [0, 1, 2, 5],
  [1, 0, 4, 5],
  [0, 3, 4, 5],
];

/** The cells that each triangle of a region becomes. */
export function cellsOver(region: number, slabs?: readonly Slab[]): number {
  const own = slabs?.filter(({ holds }) => holds({ region }));
  return own?.reduce((sum, { cells }) => sum + TETRAHEDRA.length * cells, 0) ?? 1;
}

export function stack(
  layers: readonly Layer[],
  members: readonly (readonly string[])[],
  size: number,
  parameters: readonly Parameter[],
): Slab[] {
  let planes = 0;
  return layers.map((layer, index) => {
    const { thickness, regions } = layer;
    const where =
      findUndefinedPoint(thickness, parameters) ??
      findFolds([[[thickness]]], parameters).found?.point;
    if (where) {
      const fault = `is not positive when ${describePoint(parameters, where)}; narrow the ranges`;
      throw new FieldError('', ['geometry', 'extrude', index, 'thickness'], fault);
    }
    const thickest = Math.min(
      -findMinimum(negate(thickness), parameters).value,
      MOST_STRETCH * evaluate(thickness, boxCentre(parameters)),
    );
    const cells = layer.cells ?? Math.max(Math.ceil(thickest / size - 0.2), 1);
    const drawn = members.map((names) => {
      const [first, ...others] = names.filter((name) => regions.has(name));
      const rival = others.find((name) => regions.get(name) !== regions.get(first));
      if (rival === undefined) return first;
      const fault = `${quote(first)} and ${quote(rival)} overlap in this layer; give them one name here, or leave one out`;
      throw new FieldError('', ['geometry', 'extrude', index, 'regions'], fault);
    });
    const holds: Slab['holds'] = (side) => !!side && drawn[side.region] !== undefined;
    planes += cells;
    return { ...layer, first: planes - cells, cells, drawn, holds };
  });
}

type Numbering = (point: number, plane: number) => number;

/** An edge that is on the solid's surface in some layers has its names in those only. */
function nameWalls(section: Section, slabs: readonly Slab[], node: Numbering, into: Groups): void {
  section.borders.forEach(({ left, right, boundaries }, index) => {
    const chain = section.mesh.chains[index];
    const exposed = slabs.filter(({ holds }) => holds(left) !== holds(right));
    const named = exposed.length > 0 ? exposed : slabs.filter(({ holds }) => holds(left));
    for (const { first, cells } of boundaries.length > 0 ? named : []) {
      for (let plane = first; plane < first + cells; plane++) {
        for (let k = 1; k < chain.length; k++) {
          const [a, b] = [Math.min(chain[k - 1], chain[k]), Math.max(chain[k - 1], chain[k])];
          const diagonal = [node(a, plane), node(b, plane + 1)];
          const facets = [...diagonal, node(b, plane), ...diagonal, node(a, plane + 1)];
          for (const name of boundaries) into.add(name, facets);
        }
      }
    }
  });
}

/** Likewise a name for a layer's face goes to the part on the surface, if there is one. */
function nameFloors(section: Section, slabs: readonly Slab[], node: Numbering, into: Groups): void {
  const { sides, triangles } = section.mesh;
  const done = new Set<string>();
  slabs.forEach((slab, index) => {
    const faces = [
      [slab.bottom, slab.first, slabs[index - 1]],
      [slab.top, slab.first + slab.cells, slabs[index + 1]],
    ] as const;
    for (const [names, plane, neighbour] of faces) {
      for (const name of new Set([...names.values()].flat())) {
        const all = [...sides.keys()].filter((t) =>
          section.members[sides[t].region].some((own) => names.get(own)?.includes(name)),
        );
        const exposed = all.filter((t) => !neighbour?.holds(sides[t]));
        for (const t of exposed.length > 0 ? exposed : all) {
          const key = `${plane} ${t} ${name}`;
          if (done.has(key)) continue;
          done.add(key);
          into.add(
            name,
            triangles.slice(3 * t, 3 * t + 3).map((point) => node(point, plane)),
          );
        }
      }
    }
  });
}
