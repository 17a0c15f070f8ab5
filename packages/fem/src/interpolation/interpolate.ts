// From integrals that are not affine to affine terms, and terms that stand for what those leave out.
import { FieldError, formatPath, inField, type FieldPath } from '@ritz/errors';
import {
  add,
  describePoint,
  scaled,
  times,
  variablesOf,
  ZERO,
  type Expression,
} from '@ritz/expression';
import { scatter, seededRandom } from '@ritz/linalg';
import { notAffine } from '../algebra/joint.ts';
import { monomial, product, proportion, scale, sum } from '../algebra/polynomial.ts';
import type { VectorTerm } from '../forms/assemble.ts';
import { partition, type Domain } from '../forms/domain.ts';
import { productsOf, type Integral, type Product } from '../forms/products.ts';
import { tooNarrow } from '../forms/resolution.ts';
import { withMoreDegree } from './degrees.ts';
import { empiricalTerms, MOST_TERMS, type Sampling } from './empirical.ts';
import { Points } from './points.ts';
import { measureRemainder } from './remainder.ts';
import { unresolvedPoint } from './resolution.ts';
import { SampledIntegral } from './sampled-integral.ts';

/** Data are interpolated to this share of the training's tolerance, unless that is round-off. */
const FINER = 1e-3;
const ROUND_OFF = 1e-13;
/** With a larger remainder, samples may have missed the worst of it altogether. */
const MOST_REMAINDER = 0.2;

export interface Interpolated {
  /** The integrals that need no interpolation. */
  readonly affine: Integral[];
  readonly vectors: VectorTerm[];
  /** The terms of the number, which may be off by the sum of the `doubts`' magnitudes. */
  readonly numbers: Expression[];
  readonly doubts: Expression[];
}

export function interpolateIntegrals(domain: Domain, integrals: readonly Integral[]): Interpolated {
  const { algebra } = domain;
  const isJoint = ({ integrand }: Integral): boolean => algebra.kindsOf(integrand).has('both');
  const affine = integrals.filter((own) => !isJoint(own));
  const result: Interpolated = { affine, vectors: [], numbers: [], doubts: [] };
  const products = integrals.filter(isJoint).flatMap((own) => productsOf(algebra, own));
  const keyOf = ({ integral, jets }: Product): string => formatPath(integral.path) + jets.length;
  for (const group of partition(products, keyOf)) {
    const [{ integral, jets }] = group;
    const terms = inField(integral.path, () => termsOf(domain, group, integral.path));
    if (jets.length > 0) result.vectors.push(...terms);
    for (const { coefficient, vector, doubt } of jets.length > 0 ? [] : terms) {
      if (doubt) result.doubts.push(scaled(doubt[0], coefficient));
      else result.numbers.push(scaled(vector[0], coefficient));
    }
  }
  return result;
}

/** Halving keeps the tree shallow, however long the sum is. */
export function balancedSum(terms: readonly Expression[]): Expression {
  if (terms.length < 2) return terms[0] ?? ZERO;
  const half = terms.length >> 1;
  return add(balancedSum(terms.slice(0, half)), balancedSum(terms.slice(half)));
}

/** Of one datum's numbers, each as a vector of one entry, or of its vectors. */
function termsOf(domain: Domain, group: readonly Product[], path: FieldPath): VectorTerm[] {
  if (group.some(({ jets }) => jets.length > 1 || jets[0]?.jump)) throw notAffine('it');
  const { algebra, space } = domain;
  const { parameters } = algebra;
  const { tolerance, warnings } = domain.interpolation!;
  const { factor, products } = factorOut(domain, group);
  const integrals = products.map((own) => new SampledIntegral(domain, own));
  const length = group[0].jets.length > 0 ? space.size : 1;
  const places = new Int32Array(length).fill(-1);
  const touched: number[] = [];
  for (const { entries } of integrals)
    for (const entry of entries) if (places[entry] < 0) places[entry] = touched.push(entry) - 1;

  const sumOf =
    (parts: readonly SampledIntegral[]): Sampling['truth'] =>
    (point) => {
      const total = new Float64Array(touched.length);
      for (const part of parts) part.addTo(total, places, point);
      return total;
    };
  const used = new Set(integrals.flatMap(({ weight }) => variablesOf(weight)));
  const axes = [...parameters.keys()].filter(
    (axis) => used.has(axis) && parameters[axis].min < parameters[axis].max,
  );
  const sampling = { box: new Points(parameters, axes, seededRandom(1)), truth: sumOf(integrals) };
  const terms = empiricalTerms(integrals, sampling, Math.max(FINER * tolerance, ROUND_OFF));
  const { doubt, worst, waves, largest, size } = measureRemainder(terms, sampling);
  const mass = integrals.reduce((total, own) => total + own.mass, 0);
  const share = largest > 0 ? largest / (length === 1 ? mass : size) : 0;
  const left = `${terms.length} terms interpolate it only to ${share.toPrecision(1)} of its size`;
  const remedy = "make it wider or smoother, or narrow the parameters' ranges";
  if (!(share <= MOST_REMAINDER)) throw new FieldError('', path, `${left}; ${remedy}`);
  const label = formatPath(path);
  if (share > Math.max(tolerance, ROUND_OFF / FINER))
    warnings.push(`${label}: ${left}, which widens the bounds; ${remedy}`);
  domain.interpolation!.isUsed = true;
  // What a heat flow sees of a datum may be only its far tail, and the load has the whole of it.
  if (!group[0].integral.tested) {
    const lower = products.map(
      (own) =>
        new SampledIntegral(domain, { ...own, weight: withMoreDegree(algebra, own.weight, -2) }),
    );
    const pivots = terms.map(({ point }) => point);
    const coarse = unresolvedPoint(pivots, sampling.truth, sumOf(lower), mass);
    if (coarse) warnings.push(tooNarrow(path, ` when ${describePoint(parameters, coarse)}`));
  }

  const entries = Int32Array.from(touched);
  const whole = (own: Float64Array): Float64Array =>
    scatter(new Float64Array(length), entries, own);
  const unknown = {
    vector: new Float64Array(length),
    doubt: whole(doubt),
    // An interpolation that was cut short errs in narrow places, of which samples see only some.
    ...(terms.length < MOST_TERMS && { worst: worst.map(whole) }),
  };
  return [
    ...terms.map(({ coefficient, vector }) => ({ coefficient, vector: whole(vector) })),
    ...waves.map((coefficient) => ({ coefficient, ...unknown })),
  ].map((term) => ({ ...term, label, coefficient: times(factor, term.coefficient) }));
}

/**
 * A function of the parameters that multiplies everything stays outside, so that the remainder scales with
 * it. What one jet has in one integral is taken together, as it is in the problem assembled at a point.
 */
function factorOut(
  domain: Domain,
  group: readonly Product[],
): { factor: Expression; products: Product[] } {
  const ratios = group.map(({ coefficient }) => proportion(coefficient, group[0].coefficient));
  const isCommon = !ratios.includes(undefined);
  const parts = group.map((own, k) => ({
    ...own,
    weight: isCommon ? scale(ratios[k]!, own.weight) : product(own.coefficient, own.weight),
  }));
  const products = partition(parts, ({ integral }) => integral)
    .flatMap((own) => partition(own, ({ jets, against }) => JSON.stringify([jets, against])))
    .map((own) => ({ ...own[0], weight: sum(...own.map(({ weight }) => weight)) }));
  const factor = domain.algebra.toExpression(isCommon ? group[0].coefficient : monomial(1));
  return { factor, products };
}
