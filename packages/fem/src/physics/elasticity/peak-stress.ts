import type { FieldPath } from '@ritz/errors';
import { add, call, constant, divide, scaled, times, type Expression } from '@ritz/expression';
import type { GroupNames } from '@ritz/mesh';
import { cellsOfSites } from '../sites.ts';
import type { Structure } from './structure.ts';

/** Covers the rounding of the cells' sizes. */
const ROUND_UP = 1 + 1e-6;

/**
 * The most that von Mises's stress, or else one component of the stress, can be at any site
 * there, for a displacement of unit energy. docs/contributing/elasticity.md derives it.
 */
export function peakStress(
  structure: Structure,
  { over, path }: { over?: GroupNames; path: FieldPath },
  isMises: boolean,
): Expression | undefined {
  const { shape, space, geometry, algebra, axisymmetric } = structure.domain;
  if (axisymmetric) return undefined;
  const peakToMean = space.components[0].element.degree === 1 ? 1 : (shape.mesh.dimension + 1) ** 2;
  const smallest = new Map<number, number>();
  for (const cells of cellsOfSites(structure.domain, { over, path })) {
    // The cells share the energy, so by Cauchy-Schwarz their mean is as that of one cell of this size.
    const volume =
      cells.length ** 2 / cells.reduce((sum, cell) => sum + 1 / geometry.moveTo(cell).volume, 0);
    for (const piece of cells.map((cell) => shape.pieces[cell]))
      smallest.set(piece, Math.min(smallest.get(piece) ?? Infinity, volume));
  }
  const squares = Array.from(smallest, ([piece, volume]) => {
    const { lambda, shear, depth } = structure.solids[piece];
    const modulus = isMises ? scaled(3, shear) : add(lambda, scaled(2, shear));
    const growth = algebra.toExpression(structure.domain.pullBack(piece).determinant);
    return divide(times(constant((ROUND_UP * peakToMean) / volume), modulus), times(depth, growth));
  });
  return call('sqrt', largestOf(squares));
}

/** Halving keeps the tree shallow. */
function largestOf(all: readonly Expression[]): Expression {
  if (all.length === 1) return all[0];
  const [left, right] = [all.slice(0, all.length >> 1), all.slice(all.length >> 1)].map(largestOf);
  return { kind: 'binary', operator: 'max', left, right };
}
