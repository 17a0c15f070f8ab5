// The outputs of a structure that have names of their own.
import { FieldError, type FieldPath } from '@ritz/errors';
import { add, scaled, times, ZERO, type Expression } from '@ritz/expression';
import { dot, multiply, transpose } from '@ritz/linalg';
import type { GroupNames } from '@ritz/mesh';
import { dot as dotOf, product, scale } from '../../algebra/polynomial.ts';
import type { VectorTerm } from '../../forms/assemble.ts';
import { perAxis, type Datum, type Listed } from '../../forms/datum.ts';
import { prescribe } from '../../forms/prescribe.ts';
import type { Integral } from '../../forms/products.ts';
import { patchesOver } from '../names.ts';
import { sidesOf } from '../patch-nodes.ts';
import { densityOn, heldValues, over, springForce, type ElasticSystem } from './forms.ts';
import type { Structure } from './structure.ts';

export interface StructuralQuantity {
  readonly name: 'compliance' | 'reaction' | 'mass';
  readonly path: FieldPath;
  readonly over?: GroupNames;
  readonly along?: Listed<Datum>;
  /** A function of the parameters. */
  readonly factor: Datum;
}

/** Integrals, and terms that are in the system's unknowns already. */
export interface QuantityParts {
  readonly integrals: Integral[];
  readonly linear: VectorTerm[];
  readonly constant: Expression;
}

export function quantityParts(
  structure: Structure,
  system: ElasticSystem,
  quantity: StructuralQuantity,
): QuantityParts {
  const { name, path, factor } = quantity;
  if (name === 'reaction') return reaction(structure, system, quantity);
  if (name === 'compliance') {
    const linear = (system.applied ?? system.load).map((term) => ({
      ...term,
      coefficient: times(factor.expression, term.coefficient),
    }));
    return { integrals: [], linear, constant: ZERO };
  }
  const integrals = patchesOver(structure.domain, quantity.over, [...path, 'over']).flatMap(
    (patch) => {
      if (patch.support.kind !== 'cells')
        throw new FieldError('', [...path, 'over'], 'a boundary has no mass; name regions');
      const density = product(patch.data(factor), densityOn(structure, patch, 'the mass'));
      return over(structure, patch, density, path);
    },
  );
  return { integrals, linear: [], constant: ZERO };
}

/**
 * The work that supports do on the body in the displacement `along`. Where they hold it, that is the
 * residual wᵀ (A u − f) of the equations that were left out, so the reactions balance the loads exactly.
 */
function reaction(
  structure: Structure,
  { operator, load }: ElasticSystem,
  { path, over: names, along: given, factor }: StructuralQuantity,
): QuantityParts {
  const { domain, axes, holds, placed, frames } = structure;
  const along = perAxis(given!, axes.length).map((own) => ({
    ...own,
    expression: times(factor.expression, own.expression),
  }));
  const patches = patchesOver(domain, names, [...path, 'over']);
  const wanted = new Set(patches.flatMap((patch) => sidesOf(domain, patch)));
  const isWanted = (side: number): boolean => wanted.has(side);
  const sprung = placed.filter(({ condition }) => condition.spring);
  if (![...holds, ...sprung].some(({ sides }) => sides.some(isWanted))) {
    const fault = 'nothing holds the body there, so it has no reaction; name a supported boundary';
    throw new FieldError('', [...path, 'over'], fault);
  }

  const shareOf = (direction: readonly number[]): Datum => ({
    path: given!.path,
    expression: along.reduce((sum, own, i) => add(sum, scaled(direction[i], own.expression)), ZERO),
  });
  // A node that two supports share counts for the one that holds it.
  const { values } = heldValues(
    structure,
    holds.flatMap((hold) => [
      { ...hold, value: { expression: ZERO, path } },
      { ...hold, sides: hold.sides.filter(isWanted), value: shareOf(hold.direction) },
    ]),
  );
  const [{ count }] = domain.space.components;
  const slanted = holds.flatMap((hold) => {
    if (hold.axis !== undefined) return [];
    const own = {
      sides: hold.sides.filter(isWanted),
      component: 0,
      value: shareOf(hold.direction),
    };
    return prescribe(domain, [own]).values.map((term) => ({
      ...term,
      vector: term.vector.map((_, k) =>
        frames.normals.get(k) === hold ? term.vector[k % count] : 0,
      ),
    }));
  });
  const moves = [...values, ...slanted];
  const linear = operator.flatMap(({ label, coefficient, matrix }) => {
    const transposed = transpose(matrix);
    return moves.map((w) => ({
      label,
      coefficient: times(coefficient, w.coefficient),
      vector: multiply(transposed, w.vector),
    }));
  });
  const borne = moves.flatMap((w) =>
    load.map((f) => scaled(-dot(f.vector, w.vector), times(f.coefficient, w.coefficient))),
  );
  return {
    linear: linear.filter(({ vector }) => vector.some((entry) => entry !== 0)),
    constant: borne.reduce(add, ZERO),
    integrals: sprung.flatMap(({ sides, condition }) =>
      domain.facetPatches(sides.filter(isWanted)).flatMap((patch) => {
        const direction = along.map((own) => patch.data(own));
        const work = dotOf(springForce(structure, patch, condition), direction);
        return over(structure, patch, scale(-1, work), path);
      }),
    ),
  };
}
