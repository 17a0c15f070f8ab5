import { Factorizer, type WeightedMatrices } from '../full/factorizer.ts';
import type { FullModel } from '../full/full-model.ts';
import { InnerProduct } from '../full/inner-product.ts';
import { Spectrum } from '../full/spectrum.ts';
import { SteppingSolver } from '../full/stepping-solver.ts';
import { runGreedy } from '../greedy.ts';
import type { PreparedSystem } from '../prepare/prepared-system.ts';
import { Sampler } from '../sampling.ts';
import { korn } from '../stability/korn.ts';
import {
  boxToProve,
  coefficientExtremes,
  minTheta,
  type Extremes,
} from '../stability/min-theta.ts';
import { SuccessiveConstraints } from '../stability/scm.ts';
import { subdomainTensors } from '../stability/subdomain-tensors.ts';
import type { OperatorClass } from './operator-class.ts';

const ANCHORS_BESIDE_KORN = 40;
/** A modal model's size goes with 1/α, so it pays for anchors unless α is at least this. */
const ENOUGH_FOR_MODES = 0.3;

/** Snapshots enter a basis as they are, and the cheapest method that provably applies bounds α. */
export function coercive(system: PreparedSystem): OperatorClass {
  const { operator, subdomains } = system;
  // The subdomains are summed apart, so they may hold round-off where the operator has a zero.
  const described = subdomains ? [subdomains.diffusion, ...subdomains.others] : [];
  const factorizer = new Factorizer([
    system.innerProduct,
    ...[...operator, ...described, ...(system.time?.mass ?? [])].map(({ magnitude }) => magnitude),
  ]);
  const innerProduct = new InnerProduct(system, factorizer, [], { mayCompensate: true });
  const spectrum = new Spectrum(innerProduct, factorizer, system);
  const solver = new SteppingSolver(innerProduct.factor, factorizer, system.symmetric);
  const extremes = ({ operator }: FullModel): Extremes[] =>
    operator.terms.map(({ coefficient }) => coefficientExtremes(coefficient, system));
  return {
    guarantee: 'rigorous',
    coercive: true,
    machinery: {
      innerProduct,
      spectrum,
      takesSteps: factorizer.isDear,
      factor: (terms, theta, near) => {
        const sum: WeightedMatrices = terms.map(({ matrix }, q) => [theta[q], matrix]);
        return factorizer.isDear
          ? solver.at(sum, near && terms.map(({ symmetricPart }, q) => [near[q], symmetricPart]))
          : factorizer.solver(sum, system.symmetric);
      },
    },
    vectorsPerSnapshot: () => 1,
    enrichment: (_, basis) => ({ add: (snapshot) => basis.add(snapshot) }),
    stability: (full, { samples, fresh }) => {
      const byKorn = korn(full, samples);
      const isEnough = system.mass
        ? (byKorn?.least ?? 0) > ENOUGH_FOR_MODES
        : byKorn?.weakness === undefined || factorizer.isDear;
      if (byKorn && isEnough) return byKorn;
      const cheap =
        subdomainTensors(full, spectrum, samples) ??
        minTheta(full.operator.terms, extremes(full), spectrum, system);
      if (cheap !== undefined) return { data: () => cheap, goals: [] };

      // Coercivity is most likely lost where a coefficient is extreme, which no sample need be near.
      const suspects = extremes(full)
        .flat()
        .map(({ point }) => point);
      const scm = new SuccessiveConstraints(full, spectrum, factorizer);
      const positive = scm.goal(0.01, 600);
      const sampling = { samples: [...samples, ...suspects], fresh };
      const sharp = scm.goal(system.mass ? 0.8 : 0.5, byKorn ? ANCHORS_BESIDE_KORN : 100);
      const [gap] = runGreedy([sharp], sampling).largest;
      // A few anchors are sharper on a stocky shape, and no number of them is enough for a slender one.
      if (byKorn && !(gap < 0.9)) return byKorn;
      runGreedy([positive], sampling);
      const box = boxToProve(system);
      if (box !== system.parameters) {
        const sampler = new Sampler(box, 0);
        runGreedy([positive], {
          samples: sampler.trainingSet(samples.length),
          fresh: () => sampler.validationSet(samples.length),
        });
      }
      return { data: () => scm.data, goals: [positive] };
    },
  };
}
