import { inField, InputError } from '@ritz/errors';
import { differentiate } from '@ritz/expression';
import type { Shape } from '@ritz/mesh';
import type { Algebra, Jet } from '../algebra/algebra.ts';
import { toPolynomial } from '../algebra/convert.ts';
import {
  CANCELLED,
  dot,
  monomial,
  product,
  scale,
  sum,
  type Polynomial,
} from '../algebra/polynomial.ts';
import { withSameDegree } from '../interpolation/degrees.ts';
import type { Space } from '../space/space.ts';
import { perAxis, variableIndices, type Datum, type Listed } from './datum.ts';
import type { PullBack } from './pull-back.ts';
import { byCorners, cornersOf } from './revolve.ts';

/** What a patch needs of the domain that it is a part of. */
interface Ground {
  readonly algebra: Algebra;
  readonly shape: Shape;
  readonly space: Space;
  readonly normal: readonly Polynomial[];
  readonly vocabulary?: Vocabulary;
  readonly interpolation?: { readonly degrees: Map<string, number> };
  readonly axisymmetric: boolean;
  isOnAxis(side: number): boolean;
  pullBack(piece: number): PullBack;
  jet(jet: Jet): Polynomial;
  coordinates(cells: readonly number[]): { reference: Polynomial[]; reach: number };
}

/** A scalar function in a weak form, with its gradient in physical coordinates. */
export interface Scalar {
  readonly value: Polynomial;
  readonly gradient: readonly Polynomial[];
}

/** What a physics adds to the symbols of its space. */
export interface Vocabulary {
  /** Trial and test functions are those of the space times this. */
  factor(patch: Patch, component: number): Scalar;
  symbol(patch: Patch, name: string): Polynomial | undefined;
}

/** normal · x̂ = offset. */
export interface Plane {
  readonly normal: readonly number[];
  readonly offset: number;
}

/** Whole cells, one facet of each, or a point in one. */
export type Support =
  | { readonly kind: 'cells' }
  | {
      readonly kind: 'facets';
      /** For each cell, the corner opposite its facet. */
      readonly corners: readonly number[];
      /** Absent only under a similarity, which stretches all facets alike. */
      readonly plane?: Plane;
      readonly inner: boolean;
      /** Whether the space is cut along them. */
      readonly cut: boolean;
    }
  | { readonly kind: 'point'; readonly lambda: readonly number[] };

/** The rounding of a place that was computed from the mesh's points, for each unit of its size. */
export const PLACE_ROUNDING = 8 * Number.EPSILON;
const AXES = ['x', 'y', 'z'];

/** A part of the mesh on which every integrand is one polynomial, and the symbols to write it in. */
export class Patch {
  /** The physical volume or area for each unit of the mesh's, in a whole turn if it is axisymmetric. */
  readonly measure: Polynomial;
  /** The outward normal, on facets. */
  readonly normal?: readonly Polynomial[];
  private readonly map: PullBack;
  private places?: Record<'reference' | 'physical', readonly Polynomial[]>;

  constructor(
    private readonly domain: Ground,
    readonly cells: readonly number[],
    readonly support: Support,
  ) {
    const { algebra, shape } = domain;
    this.map = domain.pullBack(shape.pieces[cells[0]]);
    if (support.kind !== 'facets') {
      this.measure = support.kind === 'cells' ? this.turned(this.map.determinant) : monomial(1);
      return;
    }
    const { plane } = support;
    const normal = plane?.normal.map((entry) => monomial(entry)) ?? domain.normal;
    const carried = this.map.cofactors.map((row) => dot(row, normal));
    const stretch = algebra.length(plane ? carried : this.map.cofactors[0]);
    this.measure = this.turned(stretch);
    this.normal = carried.map((entry) => product(entry, algebra.reciprocal(stretch)));
  }

  /** Where the space is cut, its value is the mean of the two sides'. */
  trial(component = 0): Scalar {
    const own = this.scalar(false, component);
    if (this.support.kind !== 'facets' || !this.support.cut) return own;
    return { ...own, value: sum(own.value, scale(-0.5, this.jump(false, component))) };
  }

  /** Of the test function or the unknown, where the space is cut: this side's less the other's. */
  jump(test: boolean, component = 0): Polynomial {
    return this.domain.jet({ test, component, axis: -1, jump: true });
  }

  test(component = 0): Scalar {
    return this.scalar(true, component);
  }

  data({ expression, path }: Datum, mayJoin = false): Polynomial {
    return inField(path, () =>
      toPolynomial(this.domain.algebra, expression, (name) => this.symbol(name), mayJoin),
    );
  }

  vector(list: Listed<Datum>): Polynomial[] {
    return perAxis(list, this.domain.normal.length).map((entry) => this.data(entry));
  }

  /** For an integral that goes through `interpolateIntegrals`, and so need not be affine. */
  anyData(datum: Datum): Polynomial {
    const { algebra, interpolation } = this.domain;
    if (interpolation === undefined) return this.data(datum);
    const { cells, support } = this;
    const key = JSON.stringify([datum.path, cells[0], 'corners' in support && support.corners[0]]);
    return withSameDegree(algebra, this.data(datum, true), interpolation.degrees, key);
  }

  /** A function of position, with its gradient. */
  smoothData(datum: Datum): Scalar {
    const indices = variableIndices(datum.expression);
    const partials = (suffix: string): Polynomial[] =>
      this.domain.normal.map((_, i) => {
        const expression = differentiate(datum.expression, indices.get(AXES[i] + suffix) ?? -1);
        return this.data({ ...datum, expression });
      });
    const value = this.data(datum);
    const [physical, onMesh] = [partials(''), partials('_ref')];
    const gradient = this.map.inverseTranspose.map((row, i) => sum(physical[i], dot(row, onMesh)));
    return { value, gradient };
  }

  /** Round an axis: x, written so that none of its terms is negative here. */
  radius(): Polynomial {
    const { domain, cells, support } = this;
    const opposite = support.kind === 'facets' ? support.corners : [];
    if (opposite.length > 0 && domain.isOnAxis(3 * cells[0] + opposite[0])) return monomial(0);
    return byCorners(domain.algebra, this.map, this.coordinates().physical[0], () =>
      cells.flatMap((cell, k) => cornersOf(domain.shape, cell, opposite[k])),
    );
  }

  private turned(measure: Polynomial): Polynomial {
    return this.domain.axisymmetric ? scale(2 * Math.PI, product(this.radius(), measure)) : measure;
  }

  private scalar(test: boolean, component: number): Scalar {
    const jet = (axis: number): Polynomial => this.domain.jet({ test, component, axis });
    const onMesh = this.domain.normal.map((_, axis) => jet(axis));
    const [value, gradient] = [jet(-1), this.map.inverseTranspose.map((row) => dot(row, onMesh))];
    const factor = this.domain.vocabulary?.factor(this, component);
    if (factor === undefined) return { value, gradient };
    return {
      value: product(factor.value, value),
      gradient: gradient.map((slope, i) => dot([factor.value, factor.gradient[i]], [slope, value])),
    };
  }

  private coordinates(): NonNullable<Patch['places']> {
    if (this.places) return this.places;
    const { reference: free, reach } = this.domain.coordinates(this.cells);
    const plane = this.support.kind === 'facets' && this.support.plane;
    const reference = plane ? onPlane(free, plane) : free;
    const physical = this.map.place(reference);
    // A map's shift cancels against its other terms, and what is left of them may be dropped.
    this.domain.algebra.lose((this.map.moves ? CANCELLED : PLACE_ROUNDING) * reach);
    return (this.places = { reference, physical });
  }

  private symbol(name: string): Polynomial {
    const own = this.domain.vocabulary?.symbol(this, name);
    if (own) return own;
    const named = (text: string): number =>
      this.domain.space.components.findIndex((component) => component.name === text);
    if (named(name) >= 0) return this.trial(named(name)).value;
    const [, of, letter] = /^(?:(.+)_)?([xyz])(?:_ref)?$/.exec(name) ?? [];
    const axis = AXES.indexOf(letter);
    if (axis < 0 || axis >= this.domain.normal.length || (of && of !== 'n' && named(of) < 0)) {
      throw new InputError(`${name} has no meaning in two dimensions`);
    }
    if (name.endsWith('_ref')) return this.coordinates().reference[axis];
    if (of === undefined) return this.coordinates().physical[axis];
    if (this.support.kind === 'facets' && this.support.inner) {
      throw new InputError(`${name} has two values on a boundary that lies between cells`);
    }
    if (of !== 'n') return this.trial(named(of)).gradient[axis];
    if (this.normal) return this.normal[axis];
    throw new InputError(`${name} is part of a boundary's normal, and this is no boundary`);
  }
}

/** With one coordinate written in the others, a boundary that stays put is seen to, whatever its piece does. */
function onPlane(reference: readonly Polynomial[], { normal, offset }: Plane): Polynomial[] {
  const sizes = normal.map(Math.abs);
  const axis = sizes.indexOf(Math.max(...sizes));
  const others = reference.map((x, i) => scale(i === axis ? 0 : -normal[i], x));
  return reference.with(axis, scale(1 / normal[axis], sum(monomial(offset), ...others)));
}
