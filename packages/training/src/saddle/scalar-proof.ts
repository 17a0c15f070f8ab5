import { boxCentre } from '@ritz/expression';
import { transpose } from '@ritz/linalg';
import { Factorizer } from '../full/factorizer.ts';
import type { FullModel } from '../full/full-model.ts';
import type { GreedyOptions } from '../greedy.ts';
import { prepareMatrix } from '../prepare/symmetry.ts';
import { gramNorm } from '../reduction/dual-norm.ts';
import { metricOf } from './eigen-range.ts';
import { LEAST_CONSTANT, velocityScale, type FlowPlace, type StateProof } from './flow-proof.ts';
import { boundConcave, leastEigenvalueOf } from './form-bound.ts';
import * as parts from './parts.ts';

/** A controlled state with no pressure. It need not be symmetric, so A stands for its symmetric part. */
export function proveScalar(
  full: FullModel,
  { rows, columns }: FlowPlace,
  sampling: GreedyOptions,
): StateProof {
  const { system, journal } = full;
  const centre = boxCentre(system.parameters);
  const terms = parts.partsOf(system.operator, rows.velocity, columns.velocity);
  const symmetric = terms.map(({ coefficient, matrix }) => {
    const { symmetricPart, magnitude } = prepareMatrix(coefficient, matrix, system.unit);
    return { coefficient, matrix: symmetricPart, magnitude };
  });
  const viscous = parts.gramOf(system, parts.sumAt(symmetric, centre), 'the state’s operator');
  const [scale, stretch] = velocityScale(full, rows.velocity, viscous);
  const form = parts.sparseForm(system, 'state', symmetric, viscous);
  const own = boundConcave(leastEigenvalueOf(form), LEAST_CONSTANT, sampling, journal);
  const matrix = parts.sumAt(terms, centre);
  const solver = new Factorizer([matrix, transpose(matrix)]).solver([[1, matrix]], false);
  return {
    data: { viscous: { own }, scales: Float64Array.of(scale) },
    ...{ viscous, stretch, shift: 0, slack: viscous.slack, metrics: [metricOf(viscous)] },
    norms: ({ velocity }) => [gramNorm(velocity, viscous, scale)],
    solve: ([b], transposed) => [transposed ? solver.solveTransposed(b) : solver.solve(b)],
  };
}
