// The directions in which supports hold a structure's boundaries.
import { FieldError } from '@ritz/errors';
import { ZERO } from '@ritz/expression';
import { dot } from '@ritz/linalg';
import { perAxis, type Datum } from '../../forms/datum.ts';
import { partition, type Domain } from '../../forms/domain.ts';
import { ALIGNED, carriedNormals, placeOfSide } from '../side-axes.ts';
import type { Support } from './problem.ts';

export interface Placed {
  readonly name: string;
  readonly sides: number[];
  readonly condition: Support;
}

/** On these sides, the displacement along a fixed direction is given. */
export interface Hold {
  readonly sides: readonly number[];
  /** Of unit length. */
  readonly direction: readonly number[];
  /** Unless it is the normal of a slanted plane of symmetry. */
  readonly axis?: number;
  readonly value: Datum;
}

/** Where two meet, the later one holds: a clamp over a given displacement, and that over a symmetry. */
export function holdsOf(domain: Domain, placed: readonly Placed[]): Hold[] {
  const { dimension } = domain.shape.mesh;
  const axes = [...Array(dimension).keys()];
  const along = (axis: number): Pick<Hold, 'axis' | 'direction'> => ({
    axis,
    direction: axes.map((i) => Number(i === axis)),
  });
  const own = ({ sides, condition }: Placed): Hold[] => {
    const { kind, displacement, path } = condition;
    const zero = { expression: ZERO, path };
    if (kind === 'symmetry') {
      return planesOf(domain, sides, condition).map(({ sides, direction }) => {
        const axis = direction.findIndex((_, i) => direction.every((x, j) => j === i || x === 0));
        return { sides, value: zero, ...(axis < 0 ? { direction } : along(axis)) };
      });
    }
    const values = displacement ? perAxis(displacement, dimension) : axes.map(() => zero);
    return values.flatMap((value, axis) => (value ? { sides, value, ...along(axis) } : []));
  };
  return [
    ...placed.filter(({ condition }) => condition.kind === 'symmetry'),
    ...placed.filter(({ condition }) => condition.displacement),
    ...placed.filter(({ condition }) => condition.kind === 'clamped'),
  ].flatMap(own);
}

/** A boundary in more planes is a curved one, whose facets would lock it between them. */
const MOST_PLANES = 6;
/** Planes that lean against each other by less, in radians, are one but for the digits of a file. */
const SAME_PLANE = 1e-5;

function planesOf(
  domain: Domain,
  sides: readonly number[],
  { path }: Support,
): Pick<Hold, 'sides' | 'direction'>[] {
  const fail = (side: number, fault: string, remedy: string): never => {
    const text = `symmetry needs a plane, and at ${placeOfSide(domain, side)} this one ${fault}`;
    throw new FieldError('', path, `${text}; ${remedy}`);
  };
  const isParallel = (a: readonly number[], b: readonly number[]): boolean =>
    a.every((x, i) => Math.abs(x - dot(a, b) * b[i]) <= SAME_PLANE);
  const directions: number[][] = [];
  const planes = carriedNormals(domain, sides).map((carried, k) => {
    const normals = carried.map((n) => n.map((x) => x / Math.hypot(...n)));
    const normal = normals[0].map((x) => (Math.abs(x) <= ALIGNED ? 0 : x));
    if (!normals.every((n) => isParallel(n, normal))) {
      fail(sides[k], 'turns with the parameters', 'keep its direction fixed');
    }
    if (domain.axisymmetric && !normal.includes(0)) {
      fail(sides[k], 'is a cone', 'give it a "displacement"');
    }
    const known = directions.findIndex((n) => isParallel(n, normal));
    if (known >= 0) return known;
    const isBent = directions.some((n) => Math.abs(dot(n, normal)) > Math.cos(Math.PI / 11));
    if (isBent || directions.length === MOST_PLANES) {
      fail(sides[k], 'is curved', 'give it a "displacement" or a "spring"');
    }
    return directions.push(normal) - 1;
  });
  return partition(sides.keys(), (k) => planes[k]).map((part) => ({
    sides: part.map((k) => sides[k]),
    direction: directions[planes[part[0]]],
  }));
}
