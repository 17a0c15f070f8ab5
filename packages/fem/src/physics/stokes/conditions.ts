// The boundary conditions of a flow, as prescribed components and tractions.
import { FieldError, formatPath, quote, type FieldPath } from '@ritz/errors';
import { negate, times, ZERO } from '@ritz/expression';
import { perAxis, type Datum, type Listed } from '../../forms/datum.ts';
import type { Domain } from '../../forms/domain.ts';
import type { Prescription } from '../../forms/prescribe.ts';
import { partWithout } from '../anchors.ts';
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

  const given = [...ofKind('velocity', 'inflow'), ...ofKind('symmetry'), ...ofKind('no-slip')];
  const isInner = (side: number): boolean => domain.sides.twins[side] >= 0;
  for (const { name } of given.filter(({ sides }) => sides.some(isInner))) {
    domain.warnings.add(
      `${formatPath([...PATH, name])}: it has fluid on both sides, and the pressure cannot jump ` +
        'across it, so fluid leaks through; draw a wall as a thin hole',
    );
  }
  const prescriptions = given.flatMap(({ name, sides, condition }) => {
    const across =
      condition.kind === 'symmetry' ? normalAxis(domain, sides, [...PATH, name]) : undefined;
    return vectorOf(condition).map((value, component) => ({
      sides: across ? sides.filter((_, k) => across[k].axis === component) : sides,
      component,
      value,
    }));
  });
  checkHeld(domain, prescriptions);
  const open = ofKind('no-stress', 'traction', 'pressure')
    .flatMap(({ sides }) => sides)
    .filter((side) => !isInner(side));
  // Only one level of the pressure can be fixed.
  const enclosed = partWithout(domain, open);
  if (enclosed) {
    const fault = `the pressure's level is arbitrary${enclosed}, which has no outlet`;
    throw new FieldError('', PATH, `${fault}; give it one, or make it a model of its own`);
  }
  return {
    prescriptions,
    tractions: ofKind('traction', 'pressure').map(({ sides, condition }) => ({
      sides,
      vector: vectorOf(condition),
    })),
    mirrors: new Set(ofKind('symmetry').flatMap(({ sides }) => sides)),
    closed: open.length === 0,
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
function checkHeld(domain: Domain, prescriptions: readonly Prescription[]): void {
  for (let axis = 0; axis < domain.shape.mesh.dimension; axis++) {
    const held = prescriptions.flatMap(({ sides, component }) => (component === axis ? sides : []));
    const where = partWithout(domain, held);
    if (where === undefined) continue;
    throw new FieldError(
      '',
      PATH,
      `no condition holds the fluid along ${'xyz'[axis]}${where}: any uniform flow could be ` +
        'added; make a boundary no-slip, or give it a "velocity"',
    );
  }
}
