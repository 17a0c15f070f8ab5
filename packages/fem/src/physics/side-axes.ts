import { FieldError, type FieldPath } from '@ritz/errors';
import { describePlace } from '@ritz/mesh';
import type { Domain } from '../forms/domain.ts';

/** A normal that leans by less is along an axis, but for the rounding of the mesh's points. */
const ALIGNED = 1e-7;

/** For each side, a multiple of its outward normal at each of the algebra's samples. */
export function carriedNormals(domain: Domain, sides: readonly number[]): number[][][] {
  const { algebra, shape, geometry } = domain;
  const corners = shape.mesh.dimension + 1;
  const sampled = new Map<number, Float64Array[][]>();
  return sides.map((side) => {
    const cell = Math.floor(side / corners);
    const piece = shape.pieces[cell];
    const cofactors =
      sampled.get(piece) ??
      domain.pullBack(piece).cofactors.map((row) => row.map((c) => algebra.atSamples(c)));
    sampled.set(piece, cofactors);
    const { normal } = geometry.moveTo(cell).facet(side % corners);
    return algebra.samples.map((_, s) =>
      cofactors.map((row) => row.reduce((total, entry, j) => total + entry[s] * normal[j], 0)),
    );
  });
}

/** For each side, the axis that its outward normal stays along on the whole box, and which way. */
export function normalAxis(
  domain: Domain,
  sides: readonly number[],
  path: FieldPath,
): { axis: number; sign: number }[] {
  return carriedNormals(domain, sides).map((carried, k) => {
    const axis = carried[0].findIndex((_, i) =>
      carried.every((n) => n.every((x, j) => j === i || Math.abs(x) <= ALIGNED * Math.abs(n[i]))),
    );
    if (axis >= 0) return { axis, sign: Math.sign(carried[0][axis]) };
    throw new FieldError(
      '',
      path,
      `needs a boundary that stays at right angles to an axis, and the one at ` +
        `${placeOfSide(domain, sides[k])} does not; turn the shape, or use another condition there`,
    );
  });
}

/** The middle of a side, in the mesh's coordinates. */
export function placeOfSide({ shape, geometry }: Domain, side: number): string {
  const { dimension } = shape.mesh;
  const corner = side % (dimension + 1);
  const lambda = Array.from({ length: dimension + 1 }, (_, a) => Number(a !== corner) / dimension);
  const place = geometry.moveTo((side - corner) / (dimension + 1)).place(lambda, [0, 0, 0]);
  return describePlace(place.slice(0, dimension));
}
