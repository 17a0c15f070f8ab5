// A structure as blocks, each of which moves by one map, and the surfaces that tie their rotations to
// one another and to the ground. docs/contributing/elasticity.md says how they bound the coercivity.
import { evaluate } from '@ritz/expression';
import { addScaled, gather, type SparseMatrix } from '@ritz/linalg';
import { simplexRule } from '../../elements/quadrature.ts';
import { partition } from '../../forms/domain.ts';
import { joinedBySides } from '../../space/connected-parts.ts';
import { BlockSpace } from './block-space.ts';
import type { Structure } from './structure.ts';

type Vector = readonly number[];

/** Some sides, on which the displacement along each direction is shared, held, or resisted by a spring. */
export interface Tie {
  readonly sides: readonly number[];
  readonly rows: readonly { readonly direction: number[]; readonly spring?: number }[];
}

/** The slope of the displacement along one direction in a tie's surface. */
export interface Link {
  readonly rows: Tie['rows'];
}

/** In the shape at one point. Vectors are on the unknowns of the matrices. */
export interface Block {
  readonly piece: number;
  readonly volume: number;
  /** ∫ |sym ∇w|², which is definite, and ∫ |skew ∇w|². */
  readonly strain: SparseMatrix;
  readonly rotation: SparseMatrix;
  /** The components of the mean of skew ∇w, whose squares sum to its own. */
  readonly meanRotation: readonly Float64Array[];
  /** A link gives an affine w the slope ∇w · tangent. `excess` is what any w has beyond its mean rotation's. */
  readonly ends: readonly { link: Link; tangent: number[]; excess: Float64Array[] }[];
}

/** A link's slope is the sum of the displacement at these points of its facets, times their weights. */
interface Gauge {
  readonly link: Link;
  readonly sides: readonly number[];
  readonly weights: readonly number[];
  /** Whether the block is that of the sides' twins. */
  readonly across: boolean;
}

/** A surface is taken to have no width in a direction with less than this share of its square. */
const FLAT = 1e-10;

/** One at a time, since they are large. Neighbours are near each other in the order. */
export function* blocksAt(
  structure: Structure,
  supports: readonly Tie[],
  point: Vector,
): Generator<Block> {
  const { axes, domain } = structure;
  const { shape, sides, space, axisymmetric } = domain;
  const { dimension, cells } = shape.mesh;
  const corners = dimension + 1;
  const cellOf = (side: number): number => Math.floor(side / corners);
  const within = sides.twins.map((twin, side) =>
    twin >= 0 && shape.pieces[cellOf(twin)] === shape.pieces[cellOf(side)] ? twin : -1,
  );
  const blockOf = joinedBySides(within, corners);
  const [own, other] = [(side: number) => side, (side: number) => sides.twins[side]].map(
    (pick) => (side: number) => blockOf[cellOf(pick(side))],
  );
  const everyAxis = axes.map((i) => ({ direction: axes.map((j) => Number(i === j)) }));
  const seams: Tie[] = partition(
    [...within.keys()].filter((side) => sides.twins[side] >= 0 && own(side) < other(side)),
    (side) => `${own(side)} ${other(side)}`,
  ).map((part) => ({ sides: part, rows: everyAxis }));
  const grounds = supports.flatMap((tie) =>
    partition(tie.sides, own).map((part) => ({ ...tie, sides: part })),
  );

  // Round an axis ux is the radius times a function of the space.
  const degree = space.components[0].element.degree + Number(axisymmetric);
  const weight = axisymmetric ? (x: Vector): number => 2 * Math.PI * x[0] : undefined;
  const rule = simplexRule(dimension - 1, degree + 2);
  const maps = shape.maps.map(({ linear, shift }) =>
    linear.map((row, i) => [...row, shift[i]].map((entry) => evaluate(entry, point))),
  );
  const placeOf = (cell: number, at: number): number[] =>
    maps[shape.pieces[cell]].map((row) =>
      axes.reduce((x, j) => x + row[j] * shape.mesh.points[at * dimension + j], row[dimension]),
    );
  const facetOf = (side: number): number[] =>
    [...cells.subarray(side - (side % corners)).slice(0, corners)].toSpliced(side % corners, 1);
  /** The points of quadrature on a side, as seen from a cell that has it. */
  const pointsOn = (side: number, cell: number): { lambda: number[]; x: number[] }[] => {
    const [facet, ofCell] = [
      facetOf(side),
      [...cells.subarray(cell * corners, (cell + 1) * corners)],
    ];
    const places = facet.map((at) => placeOf(cell, at));
    return rule.points.map((shares) => ({
      lambda: ofCell.map((at) => shares[facet.indexOf(at)] ?? 0),
      x: axes.map((i) => shares.reduce((x, share, k) => x + share * places[k][i], 0)),
    }));
  };

  const gauges = new Map<number, Gauge[]>([...new Set(blockOf)].map((block) => [block, []]));
  for (const tie of [...seams, ...grounds]) {
    const isSprung = tie.rows.some(({ spring }) => spring !== undefined);
    const samples = tie.sides.flatMap((side) => {
      const area = areaOf(facetOf(side).map((at) => placeOf(cellOf(side), at)));
      return pointsOn(side, cellOf(side)).map(({ x }, q) => ({
        x,
        share: rule.weights[q] * area * (isSprung && weight ? Math.max(weight(x), 0) : 1),
      }));
    });
    for (const weights of slopeWeights(samples)) {
      const gauge = { link: { rows: tie.rows }, sides: tie.sides, weights, across: false };
      gauges.get(own(tie.sides[0]))!.push(gauge);
      if (tie.rows === everyAxis) gauges.get(other(tie.sides[0]))!.push({ ...gauge, across: true });
    }
  }

  const members = new Map(
    partition(blockOf.keys(), (cell) => blockOf[cell]).map((part) => [blockOf[part[0]], part]),
  );
  for (const block of breadthFirst(
    [...members.keys()],
    seams.map(({ sides: [side] }) => [own(side), other(side)]),
  )) {
    const part = members.get(block)!;
    const numbers = new Map(part.map((cell, k) => [cell, k]));
    const ofCells = part.flatMap((cell) => [
      ...cells.subarray(cell * corners, (cell + 1) * corners),
    ]);
    const used = new Map([...new Set(ofCells)].map((at, k) => [at, k]));
    const mesh = {
      ...shape.mesh,
      points: Float64Array.from([...used.keys()].flatMap((at) => placeOf(part[0], at))),
      cells: Int32Array.from(ofCells, (at) => used.get(at)!),
    };
    const free = new BlockSpace(mesh, degree, weight);
    const { meanRotation, ...forms } = free.forms();
    const ends = gauges.get(block)!.map(({ link, sides: ofLink, weights, across }) => {
      const [slope, tangent] = [new Float64Array(free.nodes), axes.map(() => 0)];
      let [k, origin]: [number, Vector?] = [0];
      for (const side of ofLink) {
        const cell = cellOf(across ? sides.twins[side] : side);
        for (const { lambda, x } of pointsOn(side, cell)) {
          origin ??= x;
          for (const i of axes) tangent[i] += weights[k] * (x[i] - origin[i]);
          free.addValue(slope, numbers.get(cell)!, lambda, weights[k++]);
        }
      }
      const excess = axes.map((i) => {
        const vector = new Float64Array(dimension * free.nodes);
        vector.set(slope, i * free.nodes);
        for (const j of axes) addScaled(vector, -tangent[j], meanRotation[i][j]);
        return gather(vector, free.kept);
      });
      return { link, tangent, excess };
    });
    const components = axes.flatMap((i) => meanRotation[i].slice(i + 1));
    yield {
      ...forms,
      piece: shape.pieces[part[0]],
      meanRotation: components.map((vector) =>
        gather(vector, free.kept).map((x) => Math.SQRT2 * x),
      ),
      ends,
    };
  }
}

function areaOf([first, ...others]: readonly Vector[]): number {
  const [a, b] = others.map((x) => x.map((own, i) => own - first[i]));
  if (b === undefined) return Math.hypot(...a);
  return Math.hypot(...a.map((_, i) => a[i] * b[(i + 1) % 3] - a[(i + 1) % 3] * b[i])) / 2;
}

/** Each sample's share times an affine function. The functions are orthonormal, and have the mean 0. */
function slopeWeights(samples: readonly { x: Vector; share: number }[]): number[][] {
  const product = (f: Vector, g: Vector): number =>
    samples.reduce((sum, { share }, k) => sum + share * f[k] * g[k], 0);
  const without = (f: Vector, g: Vector): number[] => {
    const along = product(f, g) / product(g, g);
    return f.map((value, k) => value - along * g[k]);
  };
  const one = samples.map(() => 1);
  const [{ x: origin }] = samples;
  let rests = origin.map((from, i) =>
    without(
      samples.map(({ x }) => x[i] - from),
      one,
    ),
  );
  const whole = rests.reduce((sum, f) => sum + product(f, f), 0);
  const found: number[][] = [];
  for (;;) {
    const longest = without(
      rests.reduce((f, g) => (product(g, g) > product(f, f) ? g : f)),
      one,
    );
    const square = product(longest, longest);
    if (!(square > FLAT * whole)) return found;
    found.push(longest.map((value, k) => (samples[k].share * value) / Math.sqrt(square)));
    rests = rests.map((f) => without(f, longest));
  }
}

function breadthFirst(items: readonly number[], pairs: readonly Vector[]): Set<number> {
  const from = (start: number): Set<number> => {
    const reached = new Set([start]);
    for (const item of reached)
      for (const pair of pairs) if (pair.includes(item)) pair.forEach((end) => reached.add(end));
    return reached;
  };
  const order = new Set<number>();
  for (const item of items) {
    // From the far end the fronts are narrow.
    if (!order.has(item)) from([...from(item)].at(-1)!).forEach((own) => order.add(own));
  }
  return order;
}
