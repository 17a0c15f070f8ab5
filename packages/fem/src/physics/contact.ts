// Facets between regions across which u jumps, in proportion to the flow.
import { FieldError, formatPath } from '@ritz/errors';
import { describePoint, findMinimum, variablesOf, type Parameter } from '@ritz/expression';
import { findGroup, type Mesh } from '@ritz/mesh';
import { dot, product, type Polynomial } from '../algebra/polynomial.ts';
import { Assembly } from '../forms/assemble.ts';
import type { Domain } from '../forms/domain.ts';
import { Patch } from '../forms/patch.ts';
import { cutSpace } from '../space/cut.ts';
import { Sides } from '../space/sides.ts';
import type { Space } from '../space/space.ts';
import { byMaterial, integralOf, type DiffusionProblem, type weakForm } from './diffusion-form.ts';
import { OTHERWISE } from './names.ts';
import { sidesOf } from './patch-nodes.ts';

/** A velocity with more than this share of its square along the normal crosses a facet. */
const CROSSING = 0.01;

/** A patch on a contact as its two faces, each with its own values. Any other is itself. */
export function facesOf(domain: Domain, patch: Patch): Patch[] {
  if (patch.support.kind !== 'facets' || !patch.support.cut) return [patch];
  return domain
    .facetPatches(domain.sides.withTwins(sidesOf(domain, patch)))
    .map(({ cells, support }) => new Patch(domain, cells, { ...support, ...{ cut: false } }));
}

/** The space, cut along each contact. A name that the mesh lacks is left for assembly to refuse. */
export function withContacts(
  mesh: Mesh,
  space: Space,
  { boundaries }: DiffusionProblem,
  parameters: readonly Parameter[],
): Space {
  const contacts = [...boundaries].flatMap(([name, { contact }]) =>
    contact ? { name, ...contact } : [],
  );
  if (contacts.length === 0) return space;
  const sides = new Sides(mesh);
  const facets = contacts.flatMap(({ name, expression, path }) => {
    const named = findGroup(mesh, 'boundaries', name) ?? new Int32Array(0);
    const own = name === OTHERWISE ? sides.outer() : sides.of(named);
    const outer = own.filter((side) => sides.twins[side] < 0).length;
    if (outer > 0) {
      throw new FieldError(
        '',
        path,
        `${outer < own.length ? 'part of ' : ''}this boundary has cells on just one side; name only ` +
          'facets that two regions share, and in a mesh file merge the nodes of parts that touch',
      );
    }
    if (variablesOf(expression).every((index) => index < parameters.length)) {
      const { point, value } = findMinimum(expression, parameters);
      const fault = `must not be negative, but is ${value} at ${describePoint(parameters, point)}`;
      if (value < 0) throw new FieldError('', path, fault);
    }
    return own;
  });
  return cutSpace(mesh, space, sides, facets);
}

/** The weak form carries nothing across a contact but by its own term. */
export function crossedContacts(
  domain: Domain,
  { materials, conditions }: ReturnType<typeof weakForm>,
): string[] {
  return conditions.flatMap(({ sides, condition: { contact } }) => {
    if (!contact || !materials.some(({ properties }) => properties.convection)) return [];
    const total = (
      integrand: (b: Polynomial[], n: readonly Polynomial[]) => Polynomial,
    ): Float64Array => {
      const integrals = byMaterial(domain, materials)(
        domain.sides.withTwins(sides),
        (patch, { convection }) =>
          integralOf(patch, convection, (b) => integrand(patch.vector(b), patch.normal!)),
      );
      return domain.algebra.atSamples(
        new Assembly(domain, integrals, contact.path).constant().total,
      );
    };
    const speeds = total((b) => dot(b, b));
    const across = total((b, n) => product(dot(b, n), dot(b, n)));
    if (!across.some((own, k) => own > CROSSING * speeds[k] && speeds[k] > 0)) return [];
    return (
      `${formatPath(contact.path)}: the convection crosses this contact, but carries no heat over ` +
      'it, so heat is not conserved there; let the flow run along it, or remove the contact'
    );
  });
}
