// −∇·(ν ∇u) + ∇p = f and ∇·u = 0, with u or the traction ν ∂u/∂n − p n given on each boundary.
// Equal orders are stabilised as in Dohrmann and Bochev, "A stabilized finite element method for the
// Stokes problem based on polynomial pressure projections".
import { call, constant, times, type Expression } from '@ritz/expression';
import type { SparseMatrix } from '@ritz/linalg';
import { dot, monomial, product, scale, sum, type Polynomial } from '../../algebra/polynomial.ts';
import { Assembly, totalOf, type MatrixTerm, type VectorTerm } from '../../forms/assemble.ts';
import { perAxis, type Datum } from '../../forms/datum.ts';
import type { Patch, Scalar } from '../../forms/patch.ts';
import { prescribe } from '../../forms/prescribe.ts';
import type { Integral } from '../../forms/products.ts';
import { extraction, nodalGram, type NodalField } from '../nodal-field.ts';
import { byGradient, byValue, gramMatrix, paired } from '../norms.ts';
import { subdomainTensors } from '../subdomains.ts';
import type { StokesForms } from './flow.ts';

/**
 * The pressure's weight in the inner product. An error of the velocity can move the pressure by 1/β
 * times as much, and β² is about this on common shapes.
 */
export const PRESSURE_WEIGHT = 1 / 16;

export interface StokesSystem {
  readonly operator: MatrixTerm[];
  readonly load: VectorTerm[];
  readonly prescribed: { unknowns: Int32Array; values: VectorTerm[] };
  readonly pressure: Int32Array;
  /** The viscous form's distinct tensors, if it has that form. */
  readonly viscous?: Expression[][][];
  /** ∫ ν ∇u : ∇v + p q / 16 ν, with each fluid's mean viscosity, at the centre of the box. */
  readonly innerProduct: SparseMatrix;
}

export function assembleStokes(flow: StokesForms): StokesSystem {
  const { domain, velocity, pressure, bodies, conditions } = flow;
  const { algebra, space } = domain;
  const { components } = space;
  const work = (patch: Patch, force: readonly Datum[]): Integral[] =>
    force.map((entry, i) => ({
      patch,
      integrand: product(patch.data(entry), patch.test(i).value),
      path: entry.path,
    }));
  const coupling = (patch: Patch): Integral => {
    const [u, v] = [velocity.map((i) => patch.trial(i)), velocity.map((i) => patch.test(i))];
    const [p, q] = [patch.trial(pressure).value, patch.test(pressure).value];
    const integrand = scale(-1, dot([p, q], [divergence(v), divergence(u)]));
    return { patch, integrand, path: ['physics'] };
  };
  const inverse = (viscosity: Polynomial): Polynomial => algebra.reciprocal(viscosity);
  const isStable = components[0].element.degree > components[pressure].element.degree;

  const friction = bodies.flatMap(({ patches, viscosity }) =>
    patches.flatMap((patch) =>
      velocity.flatMap((i) => paired([patch], byGradient, [i], patch.data(viscosity))),
    ),
  );
  const integrals = [
    ...friction,
    ...bodies.flatMap(({ patches, force, typical }) =>
      patches.flatMap((patch) => [
        coupling(patch),
        ...(isStable
          ? []
          : paired([patch], byValue, [components.length - 1], monomial(-1), inverse(typical))),
        ...work(patch, force ? perAxis(force, velocity.length) : []),
      ]),
    ),
    ...conditions.tractions.flatMap(({ sides, vector }) =>
      domain.facetPatches(sides).flatMap((patch) => work(patch, vector)),
    ),
  ];
  const assembly = new Assembly(domain, integrals, ['physics']);
  const { offset, count } = components[pressure];
  const { terms, parts } = assembly.operator();
  const isViscous = new Set(friction);
  const viscous = parts.filter(({ integral }) => isViscous.has(integral));
  return {
    operator: terms,
    viscous: subdomainTensors(domain, assembly, viscous)?.tensors,
    load: assembly.vectors(),
    prescribed: prescribe(domain, conditions.prescriptions),
    pressure: new Int32Array(count).map((_, node) => offset + node),
    innerProduct: gramMatrix(
      domain,
      bodies.flatMap(({ patches, typical }) => [
        ...paired(patches, byGradient, velocity, typical),
        ...paired(patches, byValue, [pressure], monomial(PRESSURE_WEIGHT), inverse(typical)),
      ]),
    ),
  };
}

/** The velocity, in the norm of its gradient, and the pressure, in L². */
export function flowFields(flow: StokesForms): NodalField[] {
  const { domain, velocity, pressure, bodies, conditions } = flow;
  const patches = domain.cellPatches();
  const viscosities = bodies.map(({ typical }) => domain.algebra.atSamples(typical)[0]);
  const level = conditions.closed ? zeroMean(flow, patches) : undefined;
  const pressureScale = constant(Math.sqrt(Math.max(...viscosities) / PRESSURE_WEIGHT));
  return [
    {
      name: 'velocity',
      components: velocity.length,
      extraction: extraction(domain, velocity),
      gram: nodalGram(domain, paired(patches, byGradient)),
      scale: constant(1 / Math.sqrt(Math.min(...viscosities))),
    },
    {
      name: 'pressure',
      components: 1,
      extraction: extraction(domain, [pressure]),
      gram: nodalGram(domain, paired(patches, byValue)),
      scale: level ? times(pressureScale, level.growth) : pressureScale,
      mean: level?.weights,
    },
  ];
}

/** The weights of the mean on the moved shape, and the norm of the projection that takes it away. */
function zeroMean(
  { domain }: StokesForms,
  patches: readonly Patch[],
): { weights: VectorTerm[]; growth: Expression } {
  const { algebra, space } = domain;
  const volume = totalOf(domain, patches);
  const share = algebra.reciprocal(volume);
  const path = ['physics'];
  const integrals = patches.map((patch) => ({
    patch,
    integrand: product(share, patch.test().value),
    path,
  }));
  const weights = new Assembly(domain, integrals, path)
    .vectors()
    .map((term) => ({ ...term, vector: term.vector.slice(0, space.components[0].count) }));
  // With d the ratio of a piece's volume to its volume at the centre, the norm is ‖d‖ ‖1‖ / ∫ d there.
  const squares = totalOf(domain, patches, ({ measure }) =>
    scale(algebra.atSamples(volume)[0] / algebra.atSamples(measure)[0], measure),
  );
  const root = call('sqrt', algebra.toExpression(squares));
  return { weights, growth: times(root, algebra.toExpression(share)) };
}

function divergence(vector: readonly Scalar[]): Polynomial {
  return sum(...vector.map(({ gradient }, i) => gradient[i]));
}
