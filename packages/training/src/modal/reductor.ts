import { InputError } from '@ritz/errors';
import { speedUpProducts } from '@ritz/linalg';
import type { AffineSystem } from '@ritz/problem';
import { NotCoercive } from '../full/refusals.ts';
import type { Checkpoint } from '../journal.ts';
import { operatorChanges } from '../local/cutting.ts';
import type { Reductor } from '../reductor.ts';
import { steady } from '../steady/reductor.ts';
import { setUp, type Setup } from '../steady/set-up.ts';
import { measureMass } from '../transient/mass.ts';
import { Anchor, MOST_LOADS } from './anchor.ts';
import { modeGoal, STEPS_TO_BE_EXACT, takeExactModes } from './goal.ts';
import { ModeBasis } from './mode-basis.ts';
import { runPilot, type Levels } from './pilot.ts';
import { supportWarnings } from './support-warnings.ts';

const TOO_MANY_MODES =
  `more than ${MOST_LOADS} modes may come near the frequencies that are asked for, so the bounds of the ` +
  'higher ones stay wide. Narrow the parameters’ ranges, raise training.maxCells, or ask for lower frequencies';
/** A box is cut if it needs more loads than this many times its centre's, plus some for each parameter that matters. */
const SPREAD = 1.25;
const LOADS_FOR_AN_AXIS = 10;
const SLIGHT_CHANGE = 0.05;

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
    const anchor = new Anchor(full, mass, sampling.samples);
    const mostSteps = training.maxSize + STEPS_TO_BE_EXACT * (training.exactAt?.length ?? 0);
    const basis = new ModeBasis(setup, stability, vibration, mass, anchor, mostSteps);
    const changes = (): number[] => {
      const ofMass = operatorChanges(mass, system);
      return statics.changes!().map((change, axis) => change + (ofMass[axis] ?? 0));
    };
    let needs: (Levels & { loads: number }) | undefined;
    const pilot = (): NonNullable<typeof needs> => {
      const levels = runPilot(basis, sampling.samples, training.tolerance);
      return { ...levels, loads: anchor.countAbove(levels.level) };
    };
    return {
      facts: statics.facts,
      get warnings() {
        return [
          ...((isLoaded || needsLoad ? statics : stability).warnings ?? []),
          ...supportWarnings(system, vibration.mass, prepared),
          ...(basis.isCrowded ? [TOO_MANY_MODES] : []),
        ];
      },
      weakness: stability.weakness,
      sampling,
      changes,
      excess() {
        const axes = changes().filter((change) => change > SLIGHT_CHANGE).length;
        const { loads, atCentre } = (needs ??= pilot());
        const spare = LOADS_FOR_AN_AXIS * axes;
        if (axes === 0 || loads <= basis.count + spare) return 0;
        // No cut can save the loads that a single point needs.
        return loads / (SPREAD * anchor.countAbove(atCentre) + spare);
      },
      goals() {
        const { level, loads } = (needs ??= pilot());
        basis.lowerAnchor(level, loads);
        takeExactModes(basis, training);
        const { bases, others } = statics.goals();
        return { bases: [...bases, modeGoal(basis, training.tolerance)], others };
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
