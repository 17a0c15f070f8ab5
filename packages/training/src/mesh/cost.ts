// Whether a problem gets an estimate of its mesh's error unasked. Costs are reckoned from sizes, in
// seconds of one core, so that a document gives the same model on any machine.
import type { AffineSystem } from '@ritz/problem';
import { designFor, hardness } from './points.ts';

const SHARE = 0.25;
/** Nobody minds a wait as short as this, whatever its share. */
const SHORT = 1;
/** The refined mesh's unknowns, if each solve takes several factorizations. */
const MOST_NONLINEAR = 4000;
/** The same, if data must be interpolated on it again. */
const MOST_INTERPOLATED = 20_000;
const SECONDS = {
  /** Starting, reading and storing. */
  start: 0.8,
  /** For each entry of the operator's terms. */
  assembly: 1.4e-6,
  factorization: 5e-8,
  /** In 3D, also for the square of the unknowns. */
  fill: 3e-10,
  /** For each unknown, term and vector of a basis. */
  greedy: 6e-7,
};

/** `sizes` are those of the cells' bases. */
export function isAffordable(system: AffineSystem, sizes: readonly number[]): boolean {
  const { operator, unknowns, time, outputs } = system;
  const { dimension } = system.meshed!().shape.mesh;
  if (system.nonlinear) return unknowns * 2 ** dimension <= MOST_NONLINEAR;
  if (system.interpolated && unknowns * 2 ** dimension > MOST_INTERPOLATED) return false;
  const entries = operator.reduce((sum, { matrix }) => sum + matrix.values.length, 0);
  const harder = hardness(system);
  const factorization = (times: number): number =>
    harder * SECONDS.factorization * times * entries +
    (dimension === 3 ? harder * SECONDS.fill * (times * unknowns) ** 2 : 0);
  const perVector =
    harder * SECONDS.greedy * unknowns * operator.length * Math.max(outputs.length, 1);
  const training = sizes.reduce(
    (sum, size) => sum + factorization(1) + size * perVector,
    SECONDS.start + SECONDS.assembly * entries,
  );
  const children = 2 ** dimension;
  const solves = designFor(system).groups.length * (factorization(1) + factorization(children));
  const estimate = SECONDS.assembly * children * entries + (time ? 2.5 : 1) * solves;
  return estimate <= Math.max(SHARE * training, SHORT);
}
