import { InputError } from '@ritz/errors';
import { speedUpProducts } from '@ritz/linalg';
import { modeCount } from '@ritz/online';
import type { AffineSystem } from '@ritz/problem';
import { NotCoercive } from '../full/refusals.ts';
import type { Checkpoint } from '../journal.ts';
import { operatorChanges } from '../local/cutting.ts';
import type { Reductor } from '../reductor.ts';
import { steady } from '../steady/reductor.ts';
import { setUp, type Setup } from '../steady/set-up.ts';
import { hasPrescribedMass, measureMass } from '../transient/mass.ts';
import { Anchor } from './anchor.ts';
import { modeGoal } from './goal.ts';
import { ModeBasis } from './mode-basis.ts';

const IGNORED_MASS =
  'system.mass has entries in rows where the operator has only a diagonal. Those rows are taken for ' +
  'supports, which do not move in any mode. If such a row is a mass on a spring of its own, give it ' +
  'a tiny entry, such as 1e-30, beside its diagonal';

/** The steady problem's bases and the modes' grow side by side, on one factorization and one stability bound. */
export const modal: Reductor<AffineSystem> = {
  start(system, checkpoint) {
    const { training } = system;
    const vibration = system.vibration!;
    const setup = setUpHeld(system, checkpoint);
    const { prepared, operatorClass, full, sampling } = setup;
    if (!prepared.symmetric) {
      throw new InputError(
        'the operator is not symmetric, so its frequencies need not be real; take out what makes it ' +
          'so, such as convection or a gyroscopic term, or remove the frequencies',
      );
    }
    const mass = measureMass(vibration.mass, prepared.mass!, full, 'the frequencies');
    speedUpProducts(mass.map(({ matrix }) => matrix));
    const stability = operatorClass.stability(full, sampling);
    const own = { ...setup, operatorClass: { ...operatorClass, stability: () => stability } };
    const statics = steady.start(system, checkpoint, own);
    const isLoaded = prepared.load.length + prepared.lifting.length > 0;
    const needsLoad = system.outputs.some(
      ({ linear, quadratic }) => linear.length + quadratic.length > 0,
    );
    let basis: ModeBasis;
    return {
      facts: statics.facts,
      warnings: [
        ...((isLoaded || needsLoad ? statics : stability).warnings ?? []),
        ...(hasPrescribedMass(system, vibration.mass, prepared.kept) ? [IGNORED_MASS] : []),
      ],
      weakness: stability.weakness,
      sampling,
      changes() {
        const ofMass = operatorChanges(mass, system);
        return statics.changes!().map((change, axis) => change + ofMass[axis]);
      },
      goals() {
        const { samples } = sampling;
        const anchor = new Anchor(full, mass, samples);
        basis = new ModeBasis(setup, stability, vibration, mass, anchor, training.maxSize);
        const { tolerance } = training;
        const goal = modeGoal(full, basis, anchor, {
          count: modeCount(vibration),
          samples,
          tolerance,
        });
        const { bases, others } = statics.goals();
        return { bases: [...bases, goal], others };
      },
      size: () => Math.max(statics.size(), basis.space.steps.length),
      finish() {
        const { data, field } = statics.finish();
        return {
          data: { ...data, modes: basis.modes().pencil.system.modes },
          field: { ...field, modes: basis.vectors() },
        };
      },
    };
  },
  truth: steady.truth,
};

function setUpHeld(system: AffineSystem, checkpoint?: Checkpoint): Setup {
  try {
    return setUp(system, checkpoint);
  } catch (error) {
    if (!(error instanceof NotCoercive)) throw error;
    throw new InputError(
      `${error.message}. A body that is free to move has frequencies of zero, which Ritz does not ` +
        'compute: support it, if only by soft springs',
    );
  }
}
