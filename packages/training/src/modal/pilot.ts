// The first steps of the modes' basis. They show how low the anchor's level has to be.
import { InputError, unlessRefused } from '@ritz/errors';
import { boxCentre } from '@ritz/expression';
import { HOPED_CEILING, type Modes } from '@ritz/online';
import type { Point } from '../sampling.ts';
import { improve } from './corrections.ts';
import type { ModeBasis } from './mode-basis.ts';

const MOST_SAMPLES = 200;
const MOST_STEPS = 4;
/** The anchor's share of the ceiling where that is hardest to prove. The loads' residuals may have the rest. */
const ANCHOR_SHARE = 0.7;
/** A value this far under the first is round-off. */
const MASSLESS = 1e-13;

/** The anchor's level that the box needs, and the one that its centre alone would. */
export interface Levels {
  readonly level: number;
  readonly atCentre: number;
}

/** Takes the modes at the centre, and at the samples where the ceiling is hardest to prove. */
export function runPilot(basis: ModeBasis, samples: readonly Point[], tolerance: number): Levels {
  const { space, full, count, anchor } = basis;
  const { values, vectors } = anchor.modes(Math.min(count, full.size), Math.sqrt(tolerance) / 10);
  const found = values.filter((value) => value > MASSLESS * values[0]).length;
  if (found < count) {
    throw new InputError(
      `outputs: frequency ${count} is asked for, but only ${found} of the modes have a mass; ask for a lower one`,
    );
  }
  space.step(vectors, boxCentre(full.system.parameters));
  const taken = new Set<Point>();
  let hardest = hardestSample(basis.modes(), samples);
  while (hardest && !taken.has(hardest.point) && taken.size < MOST_STEPS && !space.isFull()) {
    taken.add(hardest.point);
    improve(basis, hardest.point, ({ pairs }) => pairs.slice(0, count));
    hardest = hardestSample(basis.modes(), samples);
  }
  const atCentre = ANCHOR_SHARE * HOPED_CEILING * values[count - 1];
  return { level: hardest?.level ?? atCentre, atCentre };
}

/** The level that serves at the modes' point, where the last one has this value. */
export function levelFor({ pencil }: Modes, value: number): number {
  return (ANCHOR_SHARE * HOPED_CEILING * value * pencil.alpha) / pencil.massRatio;
}

/** The sample that needs the lowest level. A better basis can only raise it. */
function hardestSample(
  modes: Modes,
  samples: readonly Point[],
): { point: Point; level: number } | undefined {
  const { pencil, solver, count } = modes;
  const levels = samples.slice(0, MOST_SAMPLES).map((point) => {
    const level = unlessRefused(() => {
      pencil.moveTo(point, Infinity, 0);
      const values = solver.values();
      const last = values[count - 1];
      return last > MASSLESS * values[0] ? levelFor(modes, last) : 0;
    });
    return { point, level: level ?? 0 };
  });
  return levels.filter(({ level }) => level > 0).sort((a, b) => a.level - b.level)[0];
}
