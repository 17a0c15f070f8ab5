import type { Vibration } from '../affine-system.ts';
import { controlOf, entryOf } from '../physics/table.ts';
import { outputsOf } from './affine-parts.ts';
import { fail } from './formulas.ts';
import type { ProblemDocument } from './schema.ts';

const BESIDE_A_FREQUENCY = ['frequency', 'unit', 'description'];

/** The outputs that are frequencies. It checks that the problem can have any. */
export function readFrequencies(document: ProblemDocument): Vibration['frequencies'] {
  const { system, physics, time } = document;
  return outputsOf(document).flatMap(([entry, path]) => {
    if (entry.frequency === undefined) return [];
    const here = [...path, 'frequency'];
    const stray = Object.keys(entry).find((key) => !BESIDE_A_FREQUENCY.includes(key));
    if (stray) fail([...path, stray], 'does not go with "frequency"; remove it');
    if (path.length > 2)
      fail(here, 'cannot be part of a sum; make it an output, and add it in an "expression"');
    if (time) {
      fail(
        here,
        'does not go with "time", whose equation is of first order and does not vibrate; remove one',
      );
    }
    const inertia = physics && entryOf(physics).inertia;
    if (physics ? !inertia || controlOf(physics) : system?.blocks)
      fail(here, 'is for elasticity, diffusion without control, or a "system" without blocks');
    const obstacle = inertia?.obstacle?.(physics);
    if (obstacle) fail(here, obstacle);
    if (physics ? !inertia!.isGiven(physics) : !system?.mass) {
      const key = physics ? `physics.${inertia!.key}` : 'system.mass';
      fail(here, `needs ${key}, since what has no mass does not vibrate; add it`);
    }
    return [{ name: String(path[1]), mode: entry.frequency }];
  });
}
