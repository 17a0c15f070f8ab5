// Facets between regions across which u jumps, in proportion to the flow.
import { FieldError } from '@ritz/errors';
import { describePoint, findMinimum, variablesOf, type Parameter } from '@ritz/expression';
import { findGroup, type Mesh } from '@ritz/mesh';
import type { Domain } from '../forms/domain.ts';
import { Patch } from '../forms/patch.ts';
import { cutSpace } from '../space/cut.ts';
import { Sides } from '../space/sides.ts';
import type { Space } from '../space/space.ts';
import type { DiffusionProblem } from './diffusion-form.ts';
import { sidesOf } from './patch-nodes.ts';

/** A patch on a contact as its two faces, each with its own values. Any other is itself. */
export function facesOf(domain: Domain, patch: Patch): Patch[] {
  if (patch.support.kind !== 'facets' || !patch.support.cut) return [patch];
  return domain
    .facetPatches(sidesOf(domain, patch).flatMap((side) => [side, domain.sides.twins[side]]))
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
    const own = sides.of(findGroup(mesh, 'boundaries', name) ?? new Int32Array(0));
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
