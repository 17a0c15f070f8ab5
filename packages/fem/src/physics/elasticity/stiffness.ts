// A structure's stiffness once more, piece by piece, for its stability bound.
import {
  add,
  constant,
  divide,
  evaluate,
  format,
  isConstant,
  ONE,
  times,
  type Expression,
} from '@ritz/expression';
import type { SparseMatrix } from '@ritz/linalg';
import { convexHull, type XY } from '@ritz/mesh';
import { monomial } from '../../algebra/polynomial.ts';
import { partition } from '../../forms/domain.ts';
import { cornersOf } from '../../forms/revolve.ts';
import { byGradient, gramMatrix, paired } from '../norms.ts';
import { blocksAt, type Block, type Tie } from './blocks.ts';
import { springsOf } from './forms.ts';
import { radialScale } from './scales.ts';
import type { Structure } from './structure.ts';

export interface Stiffness {
  readonly axisymmetric: boolean;
  readonly scales: readonly Expression[];
  readonly pieces: readonly {
    /** The energy of a unit strain that keeps the volume, and of one that only changes it. */
    readonly moduli: readonly [shear: Expression, bulk: Expression];
    /** By rows, with the shift at the end of each. */
    readonly map: readonly Expression[];
    /** Whether unknowns that rotate it at one point of the box may strain it at another. */
    readonly turns: boolean;
    /** Round an axis: the corners of its convex hull that are off the axis, in the mesh's coordinates. */
    readonly corners: readonly number[];
  }[];
  /** Each is times the thickness. */
  readonly springs: readonly { piece: number; axis: number; stiffness: Expression }[];
  readonly blocksAt: (point: readonly number[]) => Iterable<Block>;
  /** ∫ 2 μ |∇u|² in the unknowns, on the shape at a point. */
  readonly slopesAt: (point: readonly number[]) => SparseMatrix;
}

export function stiffnessOf(structure: Structure): Stiffness {
  const { domain, axes, solids, scales, holds, placed, frames } = structure;
  const { shape, axisymmetric } = domain;
  const pieceOf = (side: number): number => shape.pieces[Math.floor(side / (axes.length + 1))];
  const unit = (axis: number): number[] => axes.map((i) => Number(i === axis));
  const springs: Stiffness['springs'][number][] = [];
  const sprung = placed.flatMap(({ sides, condition }) =>
    (condition.spring ? partition(sides, pieceOf) : []).map((part): Tie => {
      const piece = pieceOf(part[0]);
      const rows = springsOf(structure, condition).flatMap(({ expression }, axis) => {
        if (isConstant(expression, 0)) return [];
        const stiffness = times(expression, solids[piece].depth);
        return { direction: unit(axis), spring: springs.push({ piece, axis, stiffness }) - 1 };
      });
      return { sides: part, rows };
    }),
  );
  const exact = holds.filter((hold) => !frames.nearlyHeld.has(hold));
  const held = partition(exact, ({ sides }) => sides).map((own) => ({
    sides: own[0].sides,
    rows: own.map(({ direction }) => ({ direction: [...direction] })),
  }));
  const axis = {
    sides: domain.sides.outer().filter(domain.isOnAxis),
    rows: [{ direction: unit(0) }],
  };
  const order = constant(axisymmetric ? 3 : axes.length);
  const ofPieces = partition(shape.pieces.keys(), (cell) => shape.pieces[cell]);
  return {
    ...{ axisymmetric, scales, springs },
    pieces: shape.maps.map(({ linear, shift }, piece) => {
      const { lambda, shear, depth } = solids[piece];
      const twice = times(constant(2), shear);
      const cells = ofPieces.find(([cell]) => shape.pieces[cell] === piece)!;
      return {
        moduli: [times(depth, twice), times(depth, add(times(order, lambda), twice))],
        map: linear.flatMap((row, i) => [...row, shift[i]]),
        turns: turns(structure, piece),
        corners: axisymmetric ? cornersOffAxis(structure, cells) : [],
      };
    }),
    blocksAt: (point) => blocksAt(structure, [...held, axis, ...sprung], point),
    slopesAt: (point) => slopesAt(structure, point),
  };
}

function slopesAt(structure: Structure, point: readonly number[]): SparseMatrix {
  const { domain, axes, frames } = structure;
  const integrals = domain.cellPatches().flatMap((patch) => {
    const shear = structure.whole(structure.solidOf(patch).shear);
    return paired([patch], byGradient, axes, monomial(2), shear, structure.depth(patch));
  });
  return frames.congruent(gramMatrix(domain, integrals, point));
}

/** False only where the expressions show that the scales undo all that the map does. */
function turns({ domain, scales }: Structure, piece: number): boolean {
  const { linear, shift } = domain.shape.maps[piece];
  const isFixed = ({ kind }: Expression): boolean => kind === 'constant';
  if (domain.axisymmetric && !isFixed(shift[0])) return true;
  if ([...linear.flat(), ...scales].every(isFixed)) return false;
  return linear.some((row, i) =>
    row.some((entry, j) => {
      if (i !== j) return !isConstant(entry, 0);
      if (isFixed(entry)) return !isFixed(scales[i]);
      const isRadial = i === 0 && domain.axisymmetric;
      if (isRadial && !isConstant(shift[0], 0)) return true;
      return (
        format(scales[i]) !== format(isRadial ? radialScale(entry, entry) : divide(ONE, entry))
      );
    }),
  );
}

function cornersOffAxis({ domain }: Structure, cells: readonly number[]): number[] {
  const { shape, algebra, extent } = domain;
  const { linear, shift } = shape.maps[shape.pieces[cells[0]]];
  const rows = algebra.samples.map((at) =>
    [...linear[0], shift[0]].map((own) => evaluate(own, at)),
  );
  const isOff = ([x, y]: XY): boolean =>
    rows.some(([a, b, c]) => Math.abs(a * x + b * y + c) > 1e-12 * extent * Math.hypot(a, b));
  return convexHull(cells.flatMap((cell) => cornersOf(shape, cell)))
    .filter(isOff)
    .flat();
}
