// How the modes' basis starts, which points it then takes, and what it adds there.
import { InputError } from '@ritz/errors';
import { boxCentre } from '@ritz/expression';
import { HOPED_CEILING, raisedValue, type Modes } from '@ritz/online';
import type { FullModel } from '../full/full-model.ts';
import type { Estimate } from '../greedy.ts';
import type { BasisGoal } from '../reductor.ts';
import type { Point } from '../sampling.ts';
import type { Anchor } from './anchor.ts';
import { corrections, type Approximation } from './corrections.ts';
import type { ModeBasis } from './mode-basis.ts';

/** The anchor's level is chosen on so many samples, after at most so many steps at the worst of them. */
const PILOT = { samples: 200, steps: 4 };
/** The anchor's share of the ceiling where that is hardest to prove. The loads' residuals may have the rest. */
const ANCHOR_SHARE = 0.6;
/** A value this far under the first is round-off. */
const MASSLESS = 1e-13;
/** A step adds a vector for every so many modes. */
const MODES_FOR_A_VECTOR = 3;

/** Takes the first steps and sets the anchor's loads. The goal's bound is the frequencies' largest relative one. */
export function modeGoal(
  full: FullModel,
  basis: ModeBasis,
  anchor: Anchor,
  { count, samples, tolerance }: { count: number; samples: readonly Point[]; tolerance: number },
): BasisGoal {
  const { space } = basis;
  const { values, vectors } = anchor.modes(Math.min(count, full.size), Math.sqrt(tolerance) / 10);
  const found = values.filter((value) => value > MASSLESS * values[0]).length;
  if (found < count) {
    throw new InputError(
      `outputs: frequency ${count} is asked for, but only ${found} of the modes have a mass; ask for a lower one`,
    );
  }
  space.step(vectors, boxCentre(full.system.parameters));

  const step = (point: Point, choose: (modes: Modes) => Approximation[]): boolean => {
    const modes = basis.modes().moveTo(point, Infinity, 0).solve();
    return space.step(corrections(full, basis, modes, choose(modes)), point);
  };
  const taken = new Set<Point>();
  let hardest = hardestSample(basis.modes(), samples);
  while (hardest && !taken.has(hardest.point) && taken.size < PILOT.steps && !space.isFull()) {
    taken.add(hardest.point);
    step(hardest.point, ({ pairs }) => pairs.slice(0, count));
    hardest = hardestSample(basis.modes(), samples);
  }
  basis.setLoads(
    anchor.loads(ANCHOR_SHARE * HOPED_CEILING * (hardest?.level ?? values[count - 1])),
  );

  const most = Math.ceil(count / MODES_FOR_A_VECTOR);
  return {
    tolerance,
    subject: 'the frequencies',
    inexact: true,
    isFull: () => space.isFull(),
    estimate: (point) =>
      orElse({ bound: Infinity, need: 0 }, () =>
        estimate(basis.modes().moveTo(point, Infinity, 0).solve()),
      ),
    extend: (point) =>
      step(point, (modes) =>
        modes.proof.wanting.length > 0
          ? worstResponses(modes, basis.loads).slice(0, most + 1)
          : worstPairs(modes).slice(0, most),
      ),
  };
}

/** The sample at which the last mode's value is least, in the anchor's terms. A better basis can only raise it. */
function hardestSample(
  modes: Modes,
  samples: readonly Point[],
): { point: Point; level: number } | undefined {
  const { pencil, solver, count } = modes;
  const levels = samples.slice(0, PILOT.samples).map((point) => {
    const level = orElse(0, () => {
      pencil.moveTo(point, Infinity, 0);
      const values = solver.values();
      const last = values[count - 1];
      return last > MASSLESS * values[0] ? (last * pencil.alpha) / pencil.massRatio : 0;
    });
    return { point, level };
  });
  return levels.filter(({ level }) => level > 0).sort((a, b) => a.level - b.level)[0];
}

function estimate(modes: Modes): Estimate {
  const { count, proof } = modes;
  const bound = Math.max(...Array.from({ length: count }, (_, j) => modes.relativeBound(j)));
  const isReducible = proof.wanting.length > 0 || worstPairs(modes).length > 0;
  return { bound, need: isReducible ? bound : 0 };
}

/** The pairs whose residuals widen some mode's interval by a fair share of it, the worst first. */
function worstPairs({ pairs, intervals, count, ceiling }: Modes): Approximation[] {
  const widths = intervals.slice(0, count).map(({ lower, upper }) => 1 - lower / upper);
  const worst = Math.max(...widths);
  const harms = pairs.map((pair, k) => {
    const ofModes = widths.slice(0, k + 1).map((_, j) => {
      const { upper } = intervals[j];
      const share =
        (pair.residual / (upper - raisedValue(pair))) * (pair.residual / (upper - ceiling));
      return share * (1 - Math.max(raisedValue(pairs[j]), ceiling) / upper);
    });
    return pair.reducible ? Math.max(...ofModes) : 0;
  });
  return [...pairs.keys()]
    .filter((k) => harms[k] > worst / (4 * pairs.length))
    .sort((a, b) => harms[b] - harms[a])
    .map((k) => pairs[k]);
}

function worstResponses({ proof, hoped }: Modes, loads: readonly Float64Array[]): Approximation[] {
  return proof.wanting
    .map((response, k) => ({ ...response, value: hoped, load: loads[k] }))
    .sort((a, b) => b.residual - a.residual);
}

/** Where a query would be refused, no snapshot helps. */
function orElse<T>(refused: T, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (error instanceof InputError) return refused;
    throw error;
  }
}
