import { boxCentre } from '@ritz/expression';
import { addScaled, divideBy, dot, multiply, norm, solveDense, transpose } from '@ritz/linalg';
import { combine } from '@ritz/online';
import type { FullEquations } from './full-equations.ts';

/** The test functions of the equations and of outputs that are residuals, by the Jacobian at the centre. */
export function testFunctions(
  full: FullEquations,
  basis: readonly Float64Array[],
  images: readonly Float64Array[],
): {
  tests: readonly Float64Array[];
  ofOutputs: (Float64Array | undefined)[];
  ofFit: Float64Array[];
} {
  const { assembler, equations, held, isFlow, one } = full;
  const centre = boxCentre(full.system.parameters);
  const state = { values: full.solve(centre) };
  assembler.ground.moveTo(centre);
  const jacobian = assembler.jacobian(equations.terms, state);
  const { solveTransposed } = full.tangent(state)!;
  const adjoint = (slope: Float64Array): Float64Array => {
    const z = solveTransposed(slope);
    for (const i of held) z[i] = 0;
    return z;
  };
  // A flow's Galerkin equations need not be stable. These are the identity at the centre.
  const tests = isFlow ? images.map(adjoint) : basis;
  const turned = transpose(jacobian);
  const ofOutputs = equations.outputs.map(
    ({ residual }) =>
      residual && addScaled(residual.slice(), -1, adjoint(multiply(turned, residual))),
  );
  // The fit's conditions are errors in the state, so its tests are those that invert the Jacobian.
  const slopes = tests.map((test) => multiply(turned, test));
  const solve = solveDense(
    slopes.map((slope) => Float64Array.from(basis, (own) => dot(slope, own))),
  )!;
  const inverting = basis.map((_, i) =>
    combine(tests, solve(basis.map((_, j) => Number(i === j))), one.length),
  );
  const typical = norm(inverting.map((own) => full.norm(own))) / Math.sqrt(basis.length) || 1;
  const scaled = ofOutputs.flatMap((own) =>
    own ? [divideBy(own.slice(), full.norm(own) / typical)] : [],
  );
  return { tests, ofOutputs, ofFit: [...inverting, ...scaled] };
}
