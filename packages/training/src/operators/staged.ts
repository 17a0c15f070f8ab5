// docs/contributing/thermal-stress.md has the proof.
import { format } from '@ritz/expression';
import { linearCombination, submatrix } from '@ritz/linalg';
import type { StagedData } from '@ritz/online';
import type { AffineSystem, Stages } from '@ritz/problem';
import type { FullModel } from '../full/full-model.ts';
import { within } from '../local/within.ts';
import { couples } from '../prepare/blocks.ts';
import type { PreparedSystem } from '../prepare/prepared-system.ts';
import { storedMatrices } from '../reduction/output-builder.ts';
import { coercive } from './coercive.ts';
import type { OperatorClass } from './operator-class.ts';

type SetUp = (stage: AffineSystem) => { full: FullModel; operatorClass: OperatorClass };
type Stage = StagedData['stages'][number];

/**
 * Two coercive problems, of which the second drives the first. Each is proved stable as it would be
 * alone. A snapshot enters a basis stage by stage, so the reduced operator is triangular too.
 */
export function staged(
  system: AffineSystem,
  { driven, driver, weight }: Stages,
  prepared: PreparedSystem,
  setUp: SetUp,
): OperatorClass {
  const { name, parameters, training, assemblyLoss } = system;
  const common = { name, parameters, training, assemblyLoss, load: [], outputs: [] };
  // These come first, so that a stage that is not coercive is refused in its own words.
  const setups = [driven, driver].map((stage) =>
    setUp(within({ ...common, ...stage }, parameters) as AffineSystem),
  );
  const split = prepared.firstDriver!;
  const places = prepared.kept.map((_, place) => place);
  [places.subarray(0, split), places.subarray(split)].forEach((own, k) => {
    const difference = linearCombination([
      [1, submatrix(prepared.innerProduct, own)],
      [k === 0 ? -1 : -weight, setups[k].full.system.innerProduct],
    ]);
    if (difference.values.some((entry) => entry !== 0))
      throw new Error('a stage is not measured as it is in the whole system');
  });
  const whole = coercive(prepared);
  return {
    ...whole,
    coercive: false,
    vectorsPerSnapshot: () => 2,
    enrichment: (_, basis) => ({
      add(snapshot) {
        basis.add(snapshot.slice().fill(0, split));
        basis.add(snapshot.fill(0, 0, split));
      },
    }),
    stability(_, sampling) {
      const proofs = setups.map(({ full, operatorClass }) =>
        operatorClass.stability(full, sampling),
      );
      const operators = setups.map(({ full }) => storedMatrices(full.operator));
      const terms = prepared.operator.filter((term) => couples(term, split));
      const measured = whole.machinery.spectrum.measure(terms, () => true);
      const coupling = {
        coefficients: terms.map(({ coefficient }) => format(coefficient)),
        norms: Float64Array.from(measured, ({ norm }) => norm),
      };
      // Their factors take as much memory as the whole system's.
      setups.length = 0;
      let latest: StagedData | undefined;
      return {
        data() {
          const stages = proofs.map((proof, k) => ({
            operator: operators[k],
            stability: proof.data() as Stage['stability'],
          }));
          if (latest?.stages.every((own, k) => own.stability === stages[k].stability))
            return latest;
          return (latest = { method: 'staged', stages, coupling });
        },
        goals: proofs.flatMap(({ goals }) => goals),
        weakness: proofs[0].weakness,
      };
    },
  };
}
