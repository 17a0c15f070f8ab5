// The planes that boundaries of symmetry lie in.
import { FieldError, type FieldPath } from '@ritz/errors';
import { dot } from '@ritz/linalg';
import { partition, type Domain } from '../../forms/domain.ts';
import { carriedNormals, placeOfSide } from '../side-axes.ts';

type Vector = readonly number[];

/** In radians. Facets that lean against each other by less are parallel, but for the digits of a file. */
const SAME_PLANE = 5e-3;
/** A plane that leans by less against an axis, or against itself at other parameters, does not. */
const UNMOVED = 1e-5;
/** A boundary with a slighter bend, or in more planes, is a curved one, whose facets would lock it. */
const [LEAST_BEND, MOST_PLANES] = [0.28, 6];

const unit = (n: Vector): number[] => n.map((x) => x / Math.hypot(...n));
const lean = (a: Vector, b: Vector): number => Math.hypot(...a.map((x, i) => x - dot(a, b) * b[i]));

/**
 * Each boundary's sides by their planes, with a unit normal for each. Parallel planes get the very
 * same normal, since two that differed slightly would hold the nodes between them in two directions.
 */
export function planesOf(
  domain: Domain,
  boundaries: readonly { readonly sides: readonly number[]; readonly path: FieldPath }[],
): { sides: number[]; direction: number[] }[][] {
  const corners = domain.shape.mesh.dimension + 1;
  /** The normals of parallel facets, times their areas, added up. */
  const sums: number[][] = [];
  const grouped = boundaries.map(({ sides, path }) => {
    const fail = (side: number, fault: string, remedy: string): never => {
      const text = `symmetry needs a plane, and at ${placeOfSide(domain, side)} this one ${fault}`;
      throw new FieldError('', path, `${text}; ${remedy}`);
    };
    const met = new Set<number[]>();
    const planes = carriedNormals(domain, sides).map((carried, k) => {
      const side = sides[k];
      const normal = unit(carried[0]);
      if (carried.some((n) => lean(unit(n), normal) > UNMOVED))
        fail(side, 'turns with the parameters', 'keep its direction fixed');
      if (domain.axisymmetric && normal.every((x) => Math.abs(x) > UNMOVED))
        fail(side, 'is a cone', 'give it a "displacement"');
      let sum = sums.find((other) => lean(unit(other), normal) < SAME_PLANE);
      if (sum === undefined) sums.push((sum = normal.map(() => 0)));
      const isBent = [...met].some(
        (other) => other !== sum && lean(unit(other), normal) < LEAST_BEND,
      );
      if (isBent || met.add(sum).size > MOST_PLANES)
        fail(side, 'is curved', 'give it a "displacement" or a "spring"');
      const { area } = domain.geometry.moveTo(Math.floor(side / corners)).facet(side % corners);
      const share = dot(sum, normal) < 0 ? -area : area;
      for (const i of sum.keys()) sum[i] += share * carried[0][i];
      return sum;
    });
    return partition(sides.keys(), (k) => planes[k]).map((part) => ({
      sides: part.map((k) => sides[k]),
      sum: planes[part[0]],
    }));
  });
  return grouped.map((planes) =>
    planes.map(({ sides, sum }) => ({
      sides,
      direction: unit(unit(sum).map((x) => (Math.abs(x) <= UNMOVED ? 0 : x))),
    })),
  );
}
