import { InputError } from '@ritz/errors';
import { describePoint } from '@ritz/expression';
import { multiply, SolveError } from '@ritz/linalg';
import type { StabilityData } from '@ritz/online';
import type { TrainingSettings } from '@ritz/problem';
import { Factorizer } from '../full/factorizer.ts';
import type { FullModel } from '../full/full-model.ts';
import { InnerProduct } from '../full/inner-product.ts';
import type { Blocks, PreparedSystem } from '../prepare/prepared-system.ts';
import { AggregatedEnrichment } from '../saddle/aggregation.ts';
import { interpolateInfSup } from '../saddle/inf-sup.ts';
import { errorBlocks, Prover } from '../saddle/proof.ts';
import { SaddleSolver } from '../saddle/solver.ts';
import { StokesEnrichment, supremizerCount } from '../saddle/supremizers.ts';
import { termNorms } from '../saddle/term-norms.ts';
import type { Point } from '../sampling.ts';
import type { OperatorClass } from './operator-class.ts';

/** Stokes flow and optimal control. Pressures bring supremizers. Without a proof, β is interpolated. */
export function saddlePoint(
  system: PreparedSystem,
  blocks: Blocks,
  { supremizers }: TrainingSettings,
): OperatorClass {
  const { state, adjoint } = blocks;
  if (adjoint && supremizers === 'query') {
    throw new InputError(
      'training.supremizers: a control problem cannot use `query`; use snapshot or each-term',
    );
  }
  const solver = new SaddleSolver(system, blocks);
  const factorizer = new Factorizer([system.innerProduct]);
  const innerProduct = new InnerProduct(system, factorizer, solver.kernel);
  // Only a control on the boundary can free the state's pressure and not the adjoint's.
  const holdsFlux = adjoint !== undefined && solver.kernel.length === 1;
  let prover: Prover | undefined;
  return {
    get guarantee() {
      return prover?.settle() ? 'rigorous' : 'estimate';
    },
    blockNorms: () => prover?.settle()?.norms,
    coercive: false,
    machinery: {
      innerProduct,
      spectrum: termNorms(innerProduct, system.unit, errorBlocks(blocks)),
      factor: (terms, theta) => solver.factor(terms, theta),
    },
    vectorsPerSnapshot: (full) => {
      const flow = state.pressure.length > 0 ? 2 + supremizerCount(full, supremizers) : 1;
      return adjoint ? 4 * flow + (holdsFlux ? 3 : 1) : flow;
    },
    enrichment: (full, basis) =>
      adjoint
        ? new AggregatedEnrichment(full, basis, { ...blocks, adjoint }, supremizers, holdsFlux)
        : new StokesEnrichment(full, basis, state, supremizers),
    stability: (full, sampling) => {
      const at = (point: Point): number =>
        full.journal.recall('inf-sup', point, () => [
          Float64Array.of(infSup(full, solver, point)),
        ])[0][0];
      const own = (prover = new Prover(full, blocks, solver.kernel.length, sampling));
      let found: StabilityData | undefined;
      const data = (): StabilityData =>
        (found ??= own.settle()?.data ?? interpolateInfSup(system, at, sampling));
      // A singular system is refused before any snapshot.
      if (own.obstacle !== undefined) data();
      return {
        data,
        goals: [],
        get unproved() {
          return own.unproved;
        },
        get warnings() {
          return own.obstacle === undefined
            ? []
            : [`the bounds are only estimates: ${own.obstacle}`];
        },
      };
    },
  };
}

/** The least singular value of K in X = G Gᵀ, as one over the spectral radius of Gᵀ K⁻¹ G. */
function infSup(full: FullModel, solver: SaddleSolver, point: Point): number {
  const { matrix, factor, lanczos } = full.innerProduct;
  try {
    const inverse = solver.factor(full.operator.terms, full.theta(point));
    const radius = lanczos.spectralRadius((v) => {
      factor.solveUpper(v);
      multiply(matrix, inverse.solveRoughly(multiply(matrix, v)), v);
      factor.solveLower(v);
    }, 0.01);
    if (radius * full.innerProduct.slack < 1e3) return 1 / radius;
  } catch (error) {
    if (!(error instanceof SolveError)) throw error;
  }
  throw new InputError(
    `the system is singular at ${describePoint(full.system.parameters, point)}, or nearly so. Check that boundary ` +
      'conditions fix the velocity, that the elements are stable, and that a control has a positive penalty',
  );
}
