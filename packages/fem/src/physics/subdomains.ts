import { evaluate, type Expression } from '@ritz/expression';
import type { SparseMatrix } from '@ritz/linalg';
import { agrees, MERGE_TOLERANCE } from '../algebra/agreement.ts';
import { monomial, Multiples, scale, sum, type Polynomial } from '../algebra/polynomial.ts';
import type { Assembly } from '../forms/assemble.ts';
import { partition, type Domain } from '../forms/domain.ts';
import type { Integrated } from '../forms/integrate.ts';

/** Merging rounds the operator's coefficients, so it is described as a little less stiff than it is. */
const UNDERSTATED = 1 - 1000 * MERGE_TOLERANCE;

/**
 * Diffusion as Σ_s ∫ w_s(x̂) ∇v · T_s(μ) ∇u with every w_s ≥ 0: the distinct tensors, and the sum at
 * the box's centre. Undefined if it has no such form.
 */
export function subdomainTensors(
  { algebra, shape }: Domain,
  assembly: Assembly,
  parts: readonly Integrated[],
): { tensors: Expression[][][]; diffusion: SparseMatrix; understated: number } | undefined {
  const axes = [...Array(shape.mesh.dimension).keys()];
  const tensors = new Map<string, { unit: Polynomial[]; entries: Expression[][] }[]>();
  for (const ofPatch of partition(parts, ({ integral }) => integral)) {
    const weights = new Multiples<Polynomial[][]>();
    const own: Polynomial[][][] = [];
    for (const { weight, coefficient, range, jets, mirrored } of ofPatch) {
      if (!mirrored || (range[0] < 0 && range[1] > 0)) return undefined;
      const { item: tensor, ratio } = weights.find(weight, () => {
        own.push(axes.map(() => axes.map(() => monomial(0))));
        return [own[own.length - 1], scale(range[1] > 0 ? 1 : -1, weight)];
      });
      const [a, b] = jets.map(({ axis }) => axis);
      tensor[a][b] = sum(tensor[a][b], scale(ratio, coefficient));
      tensor[b][a] = sum(tensor[b][a], scale(ratio, coefficient));
    }
    for (const tensor of own) {
      const diagonal = axes.map((a) => algebra.atSamples(tensor[a][a])[0]);
      if (!diagonal.every((entry) => entry > 0)) return undefined;
      const unit = tensor.flat().map((entry) => scale(1 / diagonal[0], entry));
      const key = unit.map(describe).join(';');
      const others = (tensors.get(key) ?? []).filter(
        (other) => !unit.every((entry, k) => agrees(algebra, entry, 1, other.unit[k])),
      );
      const entries = tensor.map((row) => row.map((entry) => algebra.toExpression(entry)));
      tensors.set(key, [...others, { unit, entries }]);
    }
  }
  const diffusion = assembly.matrix(
    parts.map((part) => [UNDERSTATED * algebra.atSamples(part.coefficient)[0], part]),
  );
  return {
    tensors: [...tensors.values()].flat().map(({ entries }) => entries),
    diffusion,
    understated: UNDERSTATED,
  };
}

/** The sum at another point than the box's centre. */
export function diffusionAt(
  { algebra }: Domain,
  assembly: Assembly,
  parts: readonly Integrated[],
  point: readonly number[],
): SparseMatrix {
  const at = ({ coefficient }: Integrated): number =>
    evaluate(algebra.toExpression(coefficient), point);
  return assembly.matrix(parts.map((part) => [UNDERSTATED * at(part), part]));
}

function describe(p: Polynomial): string {
  return Array.from(p, ([key, { factor }]) => `${factor.toPrecision(14)} ${key}`)
    .sort()
    .join('+');
}
