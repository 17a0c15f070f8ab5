import {
  constant,
  localOrigin,
  subtract,
  ZERO,
  type Expression,
  type Parameter,
} from '@ritz/expression';
import { rangeOf, samplesAcrossKinks, type Shape } from '@ritz/mesh';
import { Algebra, type Jet } from '../algebra/algebra.ts';
import { monomial, sum, type Polynomial } from '../algebra/polynomial.ts';
import { CellGeometry } from '../space/cell-geometry.ts';
import { Sides } from '../space/sides.ts';
import type { Space } from '../space/space.ts';
import { Patch, PLACE_ROUNDING, type Plane, type Vocabulary } from './patch.ts';
import { PullBack } from './pull-back.ts';
import { axisTest, checkRevolvable } from './revolve.ts';

/** A boundary in more planes than this is taken whole where its piece's map allows. */
const FEW_PLANES = 8;
/** Facets whose planes differ by less lie in one, but for the rounding of their points. */
const SAME_PLANE = 1e-9;

/** A shape with a space on it: all that weak forms are written on. */
export class Domain {
  readonly algebra: Algebra;
  readonly sides: Sides;
  readonly geometry: CellGeometry;
  /** The normal of one of the mesh's facets. */
  readonly normal: readonly Polynomial[];
  /** The longest side of the box round the mesh. */
  readonly extent: number;
  /** Whether a side lies on the axis of an axisymmetric body, where it is no boundary. */
  readonly isOnAxis: (side: number) => boolean;
  /** Where the shape and its conditions may not be what the user meant. */
  readonly warnings = new Set<string>();
  vocabulary?: Vocabulary;
  /** Lets loads and outputs be interpolated, for a training with this tolerance, and records it. */
  interpolation?: {
    readonly tolerance: number;
    readonly degrees: Map<string, number>;
    readonly warnings: string[];
    isUsed?: true;
  };
  private readonly pullBacks: PullBack[] = [];

  constructor(
    readonly shape: Shape,
    readonly space: Space,
    parameters: readonly Parameter[],
    pinned?: readonly number[],
    /** Integrals are then over the body that the shape sweeps out in a turn about the y axis. */
    readonly axisymmetric = false,
  ) {
    const { mesh } = shape;
    const ranges = Array.from({ length: mesh.dimension }, (_, i) =>
      rangeOf(mesh.points, mesh.dimension, i),
    );
    this.extent = Math.max(...ranges.map(([low, high]) => high - low));
    if (axisymmetric && !pinned) checkRevolvable(shape, this.extent, parameters);
    const motion = shape.maps.flatMap(({ linear, shift }) => [...linear.flat(), ...shift]);
    this.isOnAxis = axisymmetric
      ? axisTest(shape, this.extent, samplesAcrossKinks(motion, parameters))
      : () => false;
    this.algebra = new Algebra(parameters, pinned, motion);
    this.sides = new Sides(mesh);
    this.geometry = new CellGeometry(mesh);
    if (shape.maps.some(({ linear }) => linear.flat().some(({ kind }) => kind !== 'constant'))) {
      this.algebra.lose(PLACE_ROUNDING * reachOf(ranges));
    }
    this.normal = ranges.map((_, i) =>
      this.algebra.atom({ kind: 'position', expression: variable(3 + i, `n_${'xyz'[i]}`) }),
    );
  }

  /** The mesh's coordinates about the local origin of some cells, and their reach in widths. */
  coordinates(cells: readonly number[]): { reference: Polynomial[]; reach: number } {
    const { dimension, points, cells: corners } = this.shape.mesh;
    const ranges = Array.from({ length: dimension }, (_, i): [number, number] => {
      let [low, high] = [Infinity, -Infinity];
      for (const cell of cells) {
        for (let k = cell * (dimension + 1); k < (cell + 1) * (dimension + 1); k++) {
          low = Math.min(low, points[corners[k] * dimension + i]);
          high = Math.max(high, points[corners[k] * dimension + i]);
        }
      }
      return [low, high];
    });
    const reference = ranges.map(([low, high], i) => {
      const origin = localOrigin(low, high);
      const expression = subtract(variable(i, `${'xyz'[i]}_ref`), constant(origin));
      return sum(this.algebra.atom({ kind: 'position', expression, degree: 1 }), monomial(origin));
    });
    return { reference, reach: reachOf(ranges) };
  }

  jet(jet: Jet): Polynomial {
    return this.algebra.atom({ kind: 'state', expression: ZERO, jet });
  }

  pullBack(piece: number): PullBack {
    return (this.pullBacks[piece] ??= new PullBack(this.algebra, this.shape.maps[piece]));
  }

  cellPatches(cells: Iterable<number> = this.shape.pieces.keys()): Patch[] {
    return partition(cells, (cell) => this.shape.pieces[cell]).map(
      (part) => new Patch(this, part, { kind: 'cells' }),
    );
  }

  facetPatches(sides: Iterable<number>): Patch[] {
    const perCell = this.shape.mesh.dimension + 1;
    const cellOf = (side: number): number => Math.floor(side / perCell);
    const pieceOf = (side: number): number => this.shape.pieces[cellOf(side)];
    const isInner = (side: number): boolean => this.sides.twins[side] >= 0;
    const isCut = (side: number): boolean => this.space.cut?.has(side) ?? false;
    const patch = (part: number[], plane?: Plane): Patch =>
      new Patch(this, part.map(cellOf), {
        kind: 'facets',
        corners: part.map((side) => side % perCell),
        plane,
        inner: isInner(part[0]),
        cut: isCut(part[0]),
      });
    const kindOf = (side: number): string =>
      [pieceOf(side), isInner(side), isCut(side), this.isOnAxis(side)].join();
    return partition(sides, kindOf).flatMap((part) => {
      const flats = partition(part, (side) => {
        const { normal, offset } = this.planeOf(side);
        // Measured from a point of the mesh, it does not magnify the normal's rounding.
        const near = normal.reduce((rest, n, i) => rest - n * this.shape.mesh.points[i], offset);
        return [...normal, near / this.extent].map((x) => Math.round(x / SAME_PLANE)).join();
      });
      if (flats.length > FEW_PLANES && this.pullBack(pieceOf(part[0])).isSimilarity()) {
        return patch(part);
      }
      return flats.map((flat) => {
        const planes = flat.map((side) => this.planeOf(side));
        return patch(
          flat,
          planes.reduce((a, b) => (b.area > a.area ? b : a)),
        );
      });
    });
  }

  private planeOf(side: number): Plane & { area: number } {
    const { dimension } = this.shape.mesh;
    const corner = side % (dimension + 1);
    const { area, normal } = this.geometry.moveTo((side - corner) / (dimension + 1)).facet(corner);
    const point = this.geometry.corners.subarray(corner === 0 ? 3 : 0);
    const tidy = normal.slice(0, dimension).map((entry) => (Math.abs(entry) < 1e-12 ? 0 : entry));
    return { area, normal: tidy, offset: tidy.reduce((total, n, i) => total + n * point[i], 0) };
  }
}

function variable(index: number, name: string): Expression {
  return { kind: 'variable', index, name };
}

/** How many times its longest side a box reaches from the origin. */
function reachOf(ranges: readonly (readonly [number, number])[]): number {
  const widths = ranges.map(([low, high]) => high - low);
  return Math.max(...ranges.flat().map(Math.abs)) / Math.max(...widths);
}

export function partition<T>(items: Iterable<T>, keyOf: (item: T) => unknown): T[][] {
  const parts = new Map<unknown, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!parts.get(key)?.push(item)) parts.set(key, [item]);
  }
  return [...parts.values()];
}
