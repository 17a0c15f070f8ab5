import { InputError } from '@ritz/errors';
import { ONE, type Expression } from '@ritz/expression';
import { toPolynomial } from '../../algebra/convert.ts';
import {
  difference,
  monomial,
  product,
  scale,
  sum,
  type Polynomial,
} from '../../algebra/polynomial.ts';
import type { Domain } from '../../forms/domain.ts';
import type { Patch, Scalar, Vocabulary } from '../../forms/patch.ts';
import { Frames } from './frames.ts';
import { holdsOf, type Hold } from './holds.ts';
import { SPACE } from './places.ts';
import { placeSupports, type Placed } from './placing.ts';
import type { ElasticProblem } from './problem.ts';
import { displacementScales } from './scales.ts';
import type { Elastic } from './solids.ts';

type Role = 'trial' | 'test';
/** 3 × 3, in the plane too. Round an axis, z is the hoop's direction. */
export type Tensor = readonly (readonly Polynomial[])[];

const NOTHING = monomial(0);

/**
 * An elastic problem laid out on a domain with a component for each axis, and one solid on each piece.
 * From then on the domain's trial and test functions are displacements. One more component is the
 * temperature, and every solid must then have an expansion.
 */
export class Structure implements Vocabulary {
  readonly axes: readonly number[];
  readonly placed: readonly Placed[];
  readonly holds: readonly Hold[];
  readonly frames: Frames;
  /** A component is this times the function in the space, and round an axis ux is also times the radius. */
  readonly scales: readonly Expression[];
  private readonly known = new Map<Expression, Polynomial>();

  constructor(
    readonly domain: Domain,
    readonly problem: ElasticProblem,
    readonly solids: readonly Elastic[],
  ) {
    this.axes = SPACE.slice(0, domain.shape.mesh.dimension);
    this.placed = placeSupports(domain, problem, solids);
    this.holds = holdsOf(domain, this.placed);
    this.frames = new Frames(domain, this.holds);
    const slanted = this.holds.filter(({ axis }) => axis === undefined);
    this.scales = displacementScales(domain).map((own, i) =>
      slanted.some(({ direction }) => direction[i] !== 0) ? ONE : own,
    );
    domain.vocabulary = this;
  }

  solidOf({ cells }: Patch): Elastic {
    return this.solids[this.domain.shape.pieces[cells[0]]];
  }

  /** The thickness, by which every physical integrand is to be multiplied. */
  depth(patch: Patch): Polynomial {
    return this.whole(this.solidOf(patch).depth);
  }

  displacement(patch: Patch, role: Role = 'trial'): Scalar[] {
    return this.axes.map((i) => patch[role](i));
  }

  /** In plane stress, with the change of thickness that heating brings. */
  strain(patch: Patch, role: Role = 'trial'): Tensor {
    const strain = this.moved(patch, role);
    if (role === 'test' || this.problem.plane !== 'stress') return strain;
    const free = this.freeStrain(patch);
    return strain.with(
      2,
      strain[2].with(2, sum(strain[2][2], free, product(this.thinning(patch), monomial(2), free))),
    );
  }

  /** Round an axis, ux over the radius. */
  hoopStrain(role: Role): Polynomial {
    const own = this.domain.jet({ test: role === 'test', component: 0, axis: -1 });
    return product(this.whole(this.scales[0]), own);
  }

  /** The part of the stress that the temperature gives, where nothing moves. */
  thermalStress(patch: Patch): Tensor {
    const { lambda, shear } = this.solidOf(patch);
    const order = this.problem.plane === 'stress' ? 2 : 3;
    const bulk = sum(scale(order, this.whole(lambda)), scale(2, this.whole(shear)));
    const own = product(monomial(-1), bulk, this.freeStrain(patch));
    return SPACE.map((i) => SPACE.map((j) => (i === j && i < order ? own : NOTHING)));
  }

  /** The strain along every axis of a piece that is free to expand. */
  private freeStrain(patch: Patch): Polynomial {
    const { length } = this.axes;
    if (this.domain.space.components.length === length) return NOTHING;
    const { expansion, stressFree } = this.solidOf(patch);
    const rise = difference(patch.trial(length).value, patch.data(stressFree!));
    return product(patch.data(expansion!), rise);
  }

  /** In plane stress, ν / (1 − ν). */
  private thinning(patch: Patch): Polynomial {
    const { lambda, shear } = this.solidOf(patch);
    const inverse = this.domain.algebra.reciprocal(this.whole(shear));
    return product(monomial(0.5), this.whole(lambda), inverse);
  }

  /** The strain that the displacement gives. */
  private moved(patch: Patch, role: Role): Tensor {
    const u = this.displacement(patch, role);
    const slope = (i: number, j: number): Polynomial => u[i]?.gradient[j] ?? NOTHING;
    const strain = SPACE.map((i) => SPACE.map((j) => scale(0.5, sum(slope(i, j), slope(j, i)))));
    if (this.domain.axisymmetric) {
      strain[2][2] = this.hoopStrain(role);
    } else if (this.problem.plane === 'stress') {
      strain[2][2] = product(monomial(-1), this.thinning(patch), sum(strain[0][0], strain[1][1]));
    }
    return strain;
  }

  stress(patch: Patch): Tensor {
    const { lambda, shear } = this.solidOf(patch);
    const [strain, thermal] = [this.moved(patch, 'trial'), this.thermalStress(patch)];
    const order = this.problem.plane === 'stress' ? 2 : 3;
    const trace = sum(...SPACE.slice(0, order).map((i) => strain[i][i]));
    return strain.map((row, i) =>
      row.map((entry, j) => {
        if (Math.max(i, j) >= order) return NOTHING;
        const own = product(monomial(2), this.whole(shear), entry);
        return i === j ? sum(own, product(this.whole(lambda), trace), thermal[i][i]) : own;
      }),
    );
  }

  /** With ux a multiple of the radius, the hoop strain is affine however the radius moves. */
  factor(patch: Patch, component: number): Scalar {
    const own = this.whole(this.scales[component] ?? ONE);
    if (component > 0 || !this.domain.axisymmetric)
      return { value: own, gradient: this.axes.map(() => NOTHING) };
    const radius = patch.data({ expression: this.radius(), path: ['physics'] });
    return { value: product(own, radius), gradient: [own, NOTHING] };
  }

  /** `sxy` and `exy`, and so on. */
  symbol(patch: Patch, name: string): Polynomial | undefined {
    if (!/^[se][xyz]{2}$/.test(name)) return undefined;
    if (patch.support.kind === 'facets' && patch.support.inner)
      throw new InputError(`${name} has two values on a boundary that lies between cells`);
    const [i, j] = [name[1], name[2]].map((letter) => 'xyz'.indexOf(letter));
    if (i !== j && j >= this.axes.length) throw new InputError(`${name} is zero in two dimensions`);
    return (name[0] === 's' ? this.stress(patch) : this.strain(patch))[i][j];
  }

  radius(): Expression {
    return { kind: 'variable', index: this.domain.algebra.parameters.length, name: 'x' };
  }

  /** A function of the parameters, as one monomial. */
  whole(expression: Expression): Polynomial {
    const { algebra } = this.domain;
    const p = this.known.get(expression) ?? algebra.whole(toPolynomial(algebra, expression));
    this.known.set(expression, p);
    return p;
  }
}
