// A structure's stiffness, loads, supports and inertia.
import { FieldError, type FieldPath } from '@ritz/errors';
import { divide, isConstant } from '@ritz/expression';
import { dot, product, scale, type Polynomial } from '../../algebra/polynomial.ts';
import { Assembly, totalOf, type MatrixTerm, type VectorTerm } from '../../forms/assemble.ts';
import { perAxis, type Datum, type Listed } from '../../forms/datum.ts';
import type { Patch } from '../../forms/patch.ts';
import { prescribe } from '../../forms/prescribe.ts';
import type { Integral } from '../../forms/products.ts';
import type { Hold } from './holds.ts';
import type { Placed } from './placing.ts';
import type { Support } from './problem.ts';
import { overRadius } from './radial.ts';
import type { Structure } from './structure.ts';

export interface ElasticSystem {
  readonly operator: MatrixTerm[];
  readonly load: VectorTerm[];
  /** The forces among them, if a temperature gives others. */
  readonly applied?: VectorTerm[];
  readonly prescribed: { unknowns: Int32Array; values: VectorTerm[] };
}

const PATH = ['physics'];

export function assembleElasticity(structure: Structure): ElasticSystem {
  const { domain, frames, placed } = structure;
  const stiffness = domain.cellPatches().flatMap((patch) => {
    const [stress, strain] = [structure.stress(patch), structure.strain(patch, 'test')];
    return over(structure, patch, dot(stress.flat(), strain.flat()), PATH);
  });
  const springs = placed.flatMap(({ sides, condition }) =>
    (condition.spring ? domain.facetPatches(sides) : []).flatMap((patch) =>
      work(structure, patch, springForce(structure, patch, condition), condition.path),
    ),
  );
  const loads = [...weight(structure), ...placed.flatMap((own) => surfaceLoads(structure, own))];
  const held = heldValues(structure, structure.holds);
  const assembly = new Assembly(domain, [...stiffness, ...springs, ...loads], PATH);
  return {
    operator: frames.matrices(assembly.matrices()),
    load: frames.vectors(assembly.vectors()),
    prescribed: {
      ...held,
      unknowns: Int32Array.from([...held.unknowns, ...frames.normals.keys()]).sort(),
    },
  };
}

/** ∫ ρ u · v, each of whose terms is semidefinite. */
export function assembleInertia(structure: Structure): MatrixTerm[] {
  const { domain, frames } = structure;
  const path = ['physics', 'density'];
  const integrals = domain.cellPatches().flatMap((patch) => {
    const density = densityOn(structure, patch, 'a frequency');
    const [u, v] = (['trial', 'test'] as const).map((role) => {
      const values = structure.displacement(patch, role).map(({ value }) => value);
      if (!domain.axisymmetric) return values;
      // Multiplied out, a radius that moves would give terms of both signs.
      return values.with(0, product(patch.radius(), structure.hoopStrain(role)));
    });
    return over(structure, patch, product(density, dot(u, v)), path);
  });
  return frames.matrices(new Assembly(domain, integrals, path).matrices('multiples'));
}

/** A region without one is refused, since it would silently weigh nothing. */
export function densityOn(structure: Structure, patch: Patch, need: string): Polynomial {
  const { density, where } = structure.solidOf(patch);
  if (density) return patch.data(density);
  const fault = `${where} has none, which ${need} needs; give it one, or 0 if it is to weigh nothing`;
  throw new FieldError('', ['physics', 'density'], fault);
}

/** The stiffness along each axis, for each unit of area. */
export function springsOf({ axes }: Structure, { spring }: Support): readonly Datum[] {
  if (spring === undefined) return [];
  return 'entries' in spring ? perAxis(spring, axes.length) : axes.map(() => spring);
}

/** What the body presses on the springs with. */
export function springForce(structure: Structure, patch: Patch, support: Support): Polynomial[] {
  return springsOf(structure, support).map((k, i) => product(patch.data(k), patch.trial(i).value));
}

/** The integral of something for each unit of volume or area, unless it is zero. */
export function over(
  structure: Structure,
  patch: Patch,
  density: Polynomial,
  path: FieldPath,
): Integral[] {
  const integrand = product(structure.depth(patch), density);
  return integrand.size > 0 ? [{ patch, integrand, path }] : [];
}

function work(
  structure: Structure,
  patch: Patch,
  force: readonly Polynomial[],
  path: FieldPath,
): Integral[] {
  const moved = force.map((_, i) => patch.test(i).value);
  return over(structure, patch, dot(force, moved), path);
}

function weight(structure: Structure): Integral[] {
  const { gravity } = structure.problem;
  if (gravity === undefined) return [];
  return structure.domain.cellPatches().flatMap((patch) => {
    const density = densityOn(structure, patch, 'gravity');
    const force = patch.vector(gravity).map((g) => product(density, g));
    return work(structure, patch, force, gravity.path);
  });
}

function surfaceLoads(structure: Structure, { sides, condition }: Placed): Integral[] {
  const { domain } = structure;
  const { traction, pressure, force } = condition;
  if (!traction && !pressure && !force) return [];
  const patches = domain.facetPatches(sides);
  const loads = (path: FieldPath, on: (patch: Patch) => Polynomial[]): Integral[] =>
    patches.flatMap((patch) => work(structure, patch, on(patch), path));
  const pushing = (size: Datum): Integral[] => {
    const { path } = size;
    if (sides.some((side) => domain.sides.twins[side] >= 0)) {
      const fault = 'this boundary lies inside the shape, where it has no inward side';
      throw new FieldError('', path, `${fault}; give a "traction"`);
    }
    return loads(path, (patch) =>
      patch.normal!.map((n) => scale(-1, product(patch.data(size), n))),
    );
  };
  const spread = (total: Listed<Datum>): Integral[] => {
    const area = totalOf(domain, patches, (patch) => structure.depth(patch), total.path);
    if (area.size === 0)
      throw new FieldError('', total.path, 'this boundary has no area to bear it');
    const share = domain.algebra.reciprocal(area);
    return loads(total.path, (patch) => patch.vector(total).map((entry) => product(share, entry)));
  };
  return [
    ...(traction ? loads(traction.path, (patch) => patch.vector(traction)) : []),
    ...(pressure ? pushing(pressure) : []),
    ...(force ? spread(force) : []),
  ];
}

/** The unknowns that holds along the axes prescribe. Where two meet, the later one holds. */
export function heldValues(
  structure: Structure,
  holds: readonly Hold[],
): ElasticSystem['prescribed'] {
  const { domain, scales } = structure;
  return prescribe(
    domain,
    holds.flatMap(({ sides, axis, value }) => {
      if (axis === undefined) return [];
      if (isConstant(value.expression, 0)) return { sides, component: axis, value };
      const own = axis === 0 && domain.axisymmetric ? overRadius(structure, sides, value) : value;
      const expression = divide(own.expression, scales[axis]);
      return { sides, component: axis, value: { ...own, expression } };
    }),
  );
}
