// The outputs of a flow that have names of their own.
import { FieldError, type FieldPath } from '@ritz/errors';
import type { GroupNames } from '@ritz/mesh';
import {
  difference,
  dot,
  groupBy,
  monomial,
  product,
  scale,
  sum,
  type Polynomial,
} from '../../algebra/polynomial.ts';
import { totalOf } from '../../forms/assemble.ts';
import { type Datum, type Listed } from '../../forms/datum.ts';
import type { Patch } from '../../forms/patch.ts';
import type { Integral } from '../../forms/products.ts';
import { patchesOver } from '../names.ts';
import type { StokesForms, Fluid } from './flow.ts';

export interface Quantity {
  /** Only a flow with inertia has a `force`. */
  readonly name: keyof typeof INTEGRANDS | 'force';
  readonly path: FieldPath;
  readonly over?: GroupNames;
  /** The key that names `over`. */
  readonly overKey: string;
  readonly along?: Listed<Datum>;
  readonly factor: Datum;
}

type Vector = readonly Polynomial[];

/** What an integrand is written in. The functions refuse a place at which they have no value. */
interface Symbols {
  readonly u: Vector;
  readonly p: Polynomial;
  readonly viscosity: Polynomial;
  readonly force: () => Vector;
  readonly gradient: () => readonly Vector[];
  readonly normal: () => Vector;
  /** The direction that was given, or else the one that goes without saying in the plane. */
  readonly along: (inPlane?: Vector) => Vector;
}

const INTEGRANDS = {
  'mean-velocity': ({ u, along }) => dot(u, along()),
  'mean-pressure': ({ p }) => p,
  'flow-rate': ({ u, normal }) => dot(u, normal()),
  vorticity: ({ u, gradient, along }) =>
    u.length === 2 ? curl(gradient())[0] : dot(curl(gradient()), along()),
  enstrophy: ({ gradient }) => scale(0.5, dot(curl(gradient()), curl(gradient()))),
  'wall-shear-stress': ({ viscosity, gradient, normal, along }) => {
    const n = normal();
    const direction = along([scale(-1, n[1]), n[0]]);
    const slope = gradient().map((row) => dot(row, n));
    const across = product(dot(slope, n), dot(direction, n));
    return product(viscosity, difference(across, dot(slope, direction)));
  },
  dissipation: ({ viscosity, gradient }) =>
    product(viscosity, sum(...gradient().map((row) => dot(row, row)))),
  power: ({ u, force }) => dot(force(), u),
} satisfies Record<string, (symbols: Symbols) => Polynomial>;

export function quantityIntegrals(flow: StokesForms, quantity: Quantity): Integral[] {
  const { domain } = flow;
  const { name, path, over, overKey, factor } = quantity;
  if (name === 'force') throw new Error('a Stokes flow has no such quantity');
  const patches = patchesOver(domain, over, [...path, overKey]);
  if (name === 'vorticity' && quantity.along && flow.velocity.length === 2) {
    throw new FieldError('', quantity.along.path, 'in the plane vorticity is a number; remove it');
  }
  const share = name.startsWith('mean-')
    ? domain.algebra.reciprocal(totalOf(domain, patches))
    : monomial(1);
  return patches
    .flatMap((patch) => flow.byFluid(patch))
    .map(({ patch, fluid }) => {
      const own = INTEGRANDS[name](symbolsOn(flow, patch, fluid, quantity));
      return { patch, path, integrand: product(share, patch.data(factor), own) };
    });
}

/**
 * In a closed domain the solver fixes the pressure's level on the mesh. This is what an output needs
 * beside its own integrals for the pressure to have a zero mean on the moved shape.
 */
export function levelCorrection(flow: StokesForms, integrals: readonly Integral[]): Integral[] {
  const { domain, pressure, conditions } = flow;
  const { algebra } = domain;
  if (!conditions.closed) return [];
  const isLevel = (atom: number): boolean => {
    const { jet } = algebra.meaning(atom);
    return jet?.component === pressure && jet.axis < 0;
  };
  const totals = integrals.flatMap(({ patch, integrand, path }) =>
    groupBy(integrand, isLevel).flatMap(({ atoms, rest }) => {
      if (atoms.length === 0) return [];
      if (atoms.length === 1 && !algebra.kindsOf(rest).has('state')) {
        return totalOf(domain, [patch], () => rest);
      }
      throw new FieldError(
        '',
        path,
        "with the flow through the whole boundary given, the pressure's level is arbitrary, and " +
          'an output can only be linear in p; use its derivatives, or leave an outlet free of stress',
      );
    }),
  );
  const weight = sum(...totals);
  if (weight.size === 0) return [];
  const patches = domain.cellPatches();
  const share = product(monomial(-1), weight, algebra.reciprocal(totalOf(domain, patches)));
  return patches.map((patch) => ({
    patch,
    integrand: product(share, patch.trial(pressure).value),
    path: integrals[0].path,
  }));
}

function symbolsOn(
  { velocity, pressure }: StokesForms,
  patch: Patch,
  { viscosity, force }: Fluid,
  { name, path, along }: Quantity,
): Symbols {
  const fail = (fault: string): never => {
    throw new FieldError('', path, `${name} ${fault}`);
  };
  const isInner = patch.support.kind === 'facets' && patch.support.inner;
  const outerOnly = <T>(value: T): T =>
    isInner
      ? fail('has two values on a boundary that lies between cells; write an "integral"')
      : value;
  const scalars = velocity.map((i) => patch.trial(i));
  return {
    u: scalars.map(({ value }) => value),
    p: patch.trial(pressure).value,
    viscosity: patch.data(viscosity),
    force: () => (force ? patch.vector(force) : []),
    gradient: () => outerOnly(scalars.map(({ gradient }) => gradient)),
    normal: () => outerOnly(patch.normal ?? fail('needs "over", with the names of boundaries')),
    along: (inPlane) => {
      if (along) return patch.vector(along);
      if (inPlane && velocity.length === 2) return inPlane;
      return fail('needs "along", the direction of the component that is meant');
    },
  };
}

/** From the gradient by components. In the plane it has one entry. */
function curl(g: readonly Vector[]): Vector {
  return (g.length === 2 ? [2] : [0, 1, 2]).map((i) => {
    const [j, k] = [(i + 1) % 3, (i + 2) % 3];
    return difference(g[k][j], g[j][k]);
  });
}
