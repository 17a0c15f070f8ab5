// The directions in which supports hold a structure's boundaries.
import { ZERO } from '@ritz/expression';
import { perAxis, type Datum } from '../../forms/datum.ts';
import type { Domain } from '../../forms/domain.ts';
import type { Placed } from './placing.ts';
import { planesOf } from './planes.ts';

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
export function holdsOf(domain: Domain, all: readonly Placed[]): Hold[] {
  const { dimension } = domain.shape.mesh;
  const axes = [...Array(dimension).keys()];
  const along = (axis: number): Pick<Hold, 'axis' | 'direction'> => ({
    axis,
    direction: axes.map((i) => Number(i === axis)),
  });
  const mirrors = all.filter(({ condition }) => condition.kind === 'symmetry');
  const planes = planesOf(
    domain,
    mirrors.map(({ sides, condition: { path } }) => ({ sides, path })),
  );
  const own = (placed: Placed): Hold[] => {
    const { sides, condition } = placed;
    const { kind, displacement, path } = condition;
    const zero = { expression: ZERO, path };
    if (kind === 'symmetry') {
      return planes[mirrors.indexOf(placed)].map(({ sides, direction }) => {
        const axis = direction.findIndex((_, i) => direction.every((x, j) => j === i || x === 0));
        return { sides, value: zero, ...(axis < 0 ? { direction } : along(axis)) };
      });
    }
    const values = displacement ? perAxis(displacement, dimension) : axes.map(() => zero);
    return values.flatMap((value, axis) => (value ? { sides, value, ...along(axis) } : []));
  };
  return [
    ...mirrors,
    ...all.filter(({ condition }) => condition.displacement),
    ...all.filter(({ condition }) => condition.kind === 'clamped'),
  ].flatMap(own);
}
