// The boundary conditions of a flow, as prescribed components and tractions.
import { FieldError, quote, type FieldPath } from '@ritz/errors';
import { negate, times, ZERO } from '@ritz/expression';
import { describePlace } from '@ritz/mesh';
import { perAxis, type Datum, type Listed } from '../../forms/datum.ts';
import type { Domain } from '../../forms/domain.ts';
import type { Prescription } from '../../forms/prescribe.ts';
import { connectedParts } from '../../space/connected-parts.ts';
import { sidesByCondition } from '../names.ts';
import { normalAxis, placeOfSide } from '../side-axes.ts';

export type FlowCondition =
  | { readonly kind: 'no-slip' | 'symmetry' | 'no-stress'; readonly path: FieldPath }
  | { readonly kind: 'velocity' | 'traction'; readonly vector: Listed<Datum> }
  /** A velocity or a traction of this size, along the inward normal. */
  | { readonly kind: 'inflow' | 'pressure'; readonly size: Datum };

export interface Conditions {
  /** No slip comes last, so that a wall's edge does not leak. */
  readonly prescriptions: readonly Prescription[];
  readonly tractions: readonly { readonly sides: number[]; readonly vector: readonly Datum[] }[];
  /** The sides that are planes of symmetry. */
  readonly mirrors: ReadonlySet<number>;
  /** Whether the flow through every outer side is given, which leaves the pressure's level free. */
  readonly closed: boolean;
}

const PATH = ['physics', 'boundaries'];

export function readConditions(
  domain: Domain,
  boundaries: ReadonlyMap<string, FlowCondition>,
): Conditions {
  const { dimension } = domain.shape.mesh;
  const axes = [...Array(dimension).keys()];
  const placed = sidesByCondition(domain, boundaries);
  checkCovered(domain, new Set(placed.flatMap(({ sides }) => sides)));
  const ofKind = (...kinds: FlowCondition['kind'][]): typeof placed =>
    placed.filter(({ condition }) => kinds.includes(condition.kind));
  const vectorOf = (condition: FlowCondition): readonly Datum[] => {
    if ('vector' in condition) return perAxis(condition.vector, dimension);
    if ('path' in condition) return axes.map(() => ({ expression: ZERO, path: condition.path }));
    const { expression, path } = condition.size;
    const index = domain.algebra.parameters.length;
    return axes.map((i) => ({
      expression: negate(times(expression, { kind: 'variable', index, name: `n_${'xyz'[i]}` })),
      path,
    }));
  };

  const prescriptions = [
    ...ofKind('velocity', 'inflow'),
    ...ofKind('symmetry'),
    ...ofKind('no-slip'),
  ].flatMap(({ name, sides, condition }) => {
    const across =
      condition.kind === 'symmetry' ? normalAxis(domain, sides, [...PATH, name]) : undefined;
    return vectorOf(condition).map((value, component) => ({
      sides: across ? sides.filter((_, k) => across[k].axis === component) : sides,
      component,
      value,
    }));
  });
  checkHeld(domain, prescriptions);
  const open = ofKind('no-stress', 'traction', 'pressure').flatMap(({ sides }) => sides);
  return {
    prescriptions,
    tractions: ofKind('traction', 'pressure').map(({ sides, condition }) => ({
      sides,
      vector: vectorOf(condition),
    })),
    mirrors: new Set(ofKind('symmetry').flatMap(({ sides }) => sides)),
    closed: open.every((side) => domain.sides.twins[side] >= 0),
  };
}

function checkCovered(domain: Domain, covered: ReadonlySet<number>): void {
  const bare = domain.sides.outer().find((side) => !covered.has(side));
  if (bare === undefined) return;
  const name = [...domain.shape.mesh.boundaries].find(([, facets]) =>
    domain.sides.of(facets).includes(bare),
  )?.[0];
  throw new FieldError(
    '',
    PATH,
    `the boundary ${name === undefined ? `at ${placeOfSide(domain, bare)}` : quote(name)} has no ` +
      'condition; give it one, or add "otherwise": no-slip, symmetry or no-stress',
  );
}

/** Refuses a flow to which a uniform one could be added, on some connected part. */
function checkHeld({ shape, geometry }: Domain, prescriptions: readonly Prescription[]): void {
  const { dimension } = shape.mesh;
  const parts = connectedParts(shape.mesh);
  for (let axis = 0; axis < dimension; axis++) {
    const held = new Set(
      prescriptions
        .filter(({ component }) => component === axis)
        .flatMap(({ sides }) => sides.map((side) => parts[Math.floor(side / (dimension + 1))])),
    );
    const loose = parts.findIndex((part) => !held.has(part));
    if (loose < 0) continue;
    const place = describePlace(geometry.moveTo(loose).corners.subarray(0, dimension));
    throw new FieldError(
      '',
      PATH,
      `no condition holds the fluid along ${'xyz'[axis]}` +
        `${held.size === 0 ? '' : ` in the separate part of the shape at ${place}`}: any uniform ` +
        'flow could be added; make a boundary no-slip, or give it a "velocity"',
    );
  }
}
