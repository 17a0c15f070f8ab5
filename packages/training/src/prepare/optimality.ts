// Optimal control as one symmetric system. To minimise ½ yᵀHy + lᵀy + c subject to A y = f, where y
// holds state and control, make the Lagrangian stationary:
//
//     [ H  Aᵀ ] [ y ]   [ −l ]
//     [ A  0  ] [ p ] = [  f ],      and the least cost is c − ½ (right-hand side)ᵀ (solution).
import { constant, format, negate, ONE, ratio, times, type Expression } from '@ritz/expression';
import { linearCombination, transpose, twoByTwo, type SparseMatrix } from '@ritz/linalg';
import type { AffineSystem, Control, MatrixTerm, VectorTerm } from '@ritz/problem';
import { doubledSymmetric } from './symmetry.ts';

/** Unknown n + i is the adjoint of equation i, and is prescribed as zero where there is no equation. */
export function optimalitySystem(system: AffineSystem, control: Control): AffineSystem {
  const { unknowns: n, prescribed, innerProduct, outputs } = system;
  const cost = outputs.find(({ name }) => name === control.cost);
  if (cost === undefined || cost.target || innerProduct === undefined)
    throw new Error('a control problem needs an inner product, and a cost that is no misfit');
  const share = constant(1 / (control.scale ?? 1));
  const padded = (term: VectorTerm, offset = 0): VectorTerm => {
    const vector = new Float64Array(2 * n);
    vector.set(term.vector, offset);
    return { ...term, vector };
  };
  const leading = (matrix: SparseMatrix): SparseMatrix => twoByTwo([matrix]);
  const inHessian = (term: MatrixTerm): MatrixTerm => ({
    ...term,
    coefficient: times(share, term.coefficient),
    matrix: leading(doubledSymmetric(term.matrix)),
  });
  const fixed = [...(prescribed?.unknowns ?? [])];
  const withoutEquation = [...fixed, ...control.unknowns].map((i) => n + i);
  const pressure = [...(system.pressure ?? [])];
  return {
    ...system,
    unknowns: 2 * n,
    operator: mergeProportional([
      ...system.operator.map((term) => ({
        ...term,
        matrix: twoByTwo([undefined, transpose(term.matrix), term.matrix]),
      })),
      ...cost.quadratic.map(inHessian),
    ]),
    control: { ...control, penalty: control.penalty?.map(inHessian) },
    load: [
      ...cost.linear.map((term) =>
        padded({ ...term, coefficient: negate(times(share, term.coefficient)) }),
      ),
      ...system.load.map((term) => padded(term, n)),
    ],
    innerProduct: twoByTwo([innerProduct, undefined, undefined, innerProduct]),
    outputs: outputs.map((output) => ({
      ...output,
      quadratic: output.quadratic.map((term) => ({ ...term, matrix: leading(term.matrix) })),
      linear: output.linear.map((term) => padded(term)),
    })),
    prescribed: {
      unknowns: Int32Array.from([...fixed, ...withoutEquation]).sort(),
      values: prescribed?.values.map((term) => padded(term)) ?? [],
    },
    pressure: Int32Array.from([...pressure, ...pressure.map((i) => n + i)]),
    subdomains: undefined,
  };
}

function mergeProportional(terms: readonly MatrixTerm[]): MatrixTerm[] {
  const groups = new Map<string, { label: string; shape: Expression; parts: Part[] }>();
  for (const { label, coefficient, matrix } of terms) {
    const { scale, shape } = ratio(coefficient, ONE);
    const group = groups.get(format(shape)) ?? { label, shape, parts: [] };
    groups.set(format(shape), group);
    group.parts.push([scale, matrix]);
  }
  return Array.from(groups.values(), ({ label, shape, parts }) => ({
    label,
    coefficient: shape,
    matrix: linearCombination(parts),
  }));
}

type Part = [weight: number, matrix: SparseMatrix];
