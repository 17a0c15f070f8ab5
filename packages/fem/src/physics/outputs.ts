import { FieldError, inField, type FieldPath } from '@ritz/errors';
import { add, ZERO, type Expression } from '@ritz/expression';
import type { GroupNames } from '@ritz/mesh';
import {
  difference,
  dot,
  monomial,
  product,
  scale,
  type Polynomial,
} from '../algebra/polynomial.ts';
import { Assembly, totalOf, type MatrixTerm, type VectorTerm } from '../forms/assemble.ts';
import { perAxis, type Datum, type Listed } from '../forms/datum.ts';
import type { Domain } from '../forms/domain.ts';
import { meshPoint, physicalPoint } from '../forms/locate.ts';
import type { Patch, Scalar } from '../forms/patch.ts';
import type { Integral } from '../forms/products.ts';
import { balancedSum, interpolateIntegrals } from '../interpolation/interpolate.ts';
import { patchesOver } from './names.ts';

/** One of the parts whose sum is an output. Without `over`, it is taken over the whole domain. */
export type OutputPart = { readonly path: FieldPath } & (
  | { readonly kind: 'constant'; readonly value: Expression }
  | { readonly kind: 'integral' | 'mean'; readonly of: Datum; readonly over?: GroupNames }
  | { readonly kind: 'at'; readonly of: Datum; readonly place: readonly Expression[] }
  | { readonly kind: 'atReference'; readonly of: Datum; readonly place: readonly number[] }
  | {
      readonly kind: 'misfit';
      readonly norm: 'L2' | 'H1' | 'gradient';
      /** What it compares with: nothing for zero, and for a velocity a list. */
      readonly target?: Datum | Listed<Datum>;
      readonly ofVelocity: boolean;
      readonly over?: GroupNames;
    }
);

/** s = uᵀ S u + lᵀ u + constant, for the sum of the parts and of `more`. */
export function assembleOutput(
  domain: Domain,
  parts: readonly OutputPart[],
  path: FieldPath,
  more: readonly Integral[] = [],
): {
  quadratic: MatrixTerm[];
  linear: VectorTerm[];
  constant: Expression;
  cancelled: Expression[];
  doubts?: Expression[];
} {
  const integrals = [...parts.flatMap((part) => integralsOf(domain, part)), ...more];
  const { affine, vectors, numbers, doubts } = interpolateIntegrals(domain, integrals);
  const assembly = new Assembly(domain, affine, path);
  const given = parts.map((part) => (part.kind === 'constant' ? part.value : ZERO));
  const { algebra } = domain;
  const { total, cancelled } = assembly.constant();
  return {
    quadratic: assembly.matrices(),
    linear: [...assembly.vectors(), ...vectors],
    constant: [...given, balancedSum(numbers)].reduce(add, algebra.toExpression(total)),
    ...(doubts.length > 0 && { doubts }),
    cancelled: Array.from(cancelled, (term) => algebra.toExpression(new Map([term]))),
  };
}

export function integralsOf(domain: Domain, part: OutputPart): Integral[] {
  return inField(part.path, () => writeOut(domain, part));
}

function writeOut(domain: Domain, part: OutputPart): Integral[] {
  const on = (patches: Patch[], integrand: (patch: Patch) => Polynomial): Integral[] =>
    patches.map((patch) => ({ patch, integrand: integrand(patch), path: part.path }));
  if (part.kind === 'constant') return [];
  if (part.kind === 'at' || part.kind === 'atReference') {
    const point = inField([...part.path, part.kind], () =>
      part.kind === 'at' ? physicalPoint(domain, part.place) : meshPoint(domain, part.place),
    );
    return on([point], (patch) => patch.data(part.of));
  }
  const patches = patchesOver(domain, part.over, [...part.path, 'over']);
  if (part.kind === 'misfit') return on(patches, (patch) => misfit(patch, part));
  if (part.kind === 'integral') return on(patches, (patch) => patch.anyData(part.of));
  const size = totalOf(domain, patches, () => monomial(1), part.path);
  if (size.size === 0) {
    const fault =
      'lies on the axis, so it has no area to take a mean over; use a "value" at a point';
    throw new FieldError('', [...part.path, 'over'], fault);
  }
  const share = domain.algebra.reciprocal(size);
  return on(patches, (patch) => product(share, patch.anyData(part.of)));
}

function misfit(
  patch: Patch,
  { norm, target, ofVelocity, path }: OutputPart & { kind: 'misfit' },
): Polynomial {
  if (norm !== 'L2' && patch.support.kind === 'facets' && patch.support.inner) {
    const fault = 'the gradient has two values on a boundary that lies between cells; use L2';
    throw new FieldError('', [...path, 'misfit'], fault);
  }
  const compared = ({ value, gradient }: Scalar): Polynomial[] => [
    ...(norm === 'gradient' ? [] : [value]),
    ...(norm === 'L2' ? [] : gradient),
  ];
  const count = ofVelocity ? patch.trial().gradient.length : 1;
  const targets = target && ('entries' in target ? perAxis(target, count) : [target]);
  const gaps = [...Array(count).keys()].flatMap((component) => {
    const u = compared(patch.trial(component));
    if (targets === undefined) return u;
    const own = targets[component];
    const z = norm === 'L2' ? [patch.data(own)] : compared(patch.smoothData(own));
    return u.map((entry, i) => difference(entry, z[i]));
  });
  return scale(0.5, dot(gaps, gaps));
}
