// Backward Euler, with the first functions of the basis and with all of it side by side.
import { InputError } from '@ritz/errors';
import type { Order, Schedule } from '@ritz/model';
import type { Level, ReducedEquations } from './equations.ts';
import { gapOf, outputErrors, SAFETY, type Estimated } from './estimate.ts';

export function pointInStep({ values }: Pick<Schedule, 'values'>, k: number): number[] {
  return values.map((own) => (typeof own === 'number' ? own : own[k]));
}

/** A moment's numbers are the state's error, its coordinates in the whole basis, and then its own. */
export function numbersOf({ stateError, whole, own }: Estimated): number[] {
  return [stateError, ...whole.coordinates[0], ...own.coordinates[0]];
}

export function readNumbers(
  { data: { lifted, basis } }: ReducedEquations,
  numbers: readonly number[],
): { stateError: number; whole: Float64Array; own: Float64Array } {
  const [stateError, ...rest] = numbers;
  const [whole, own] = [rest.slice(0, lifted + basis), rest.slice(lifted + basis)];
  const fits =
    whole.length === lifted + basis && own.length >= lifted && own.length <= whole.length;
  if (fits && stateError >= 0 && numbers.every(Number.isFinite))
    return { stateError, whole: Float64Array.from(whole), own: Float64Array.from(own) };
  throw new InputError('state: it is damaged; send it as an answer gave it');
}

/** If it is not `bounded`, the whole basis is left out. */
export function* stepThrough(
  system: ReducedEquations,
  schedule: Pick<Schedule, 'steps' | 'values' | 'moment' | 'from'>,
  { size, order, bounded }: { size: number; order: Order; bounded: boolean },
): Generator<Estimated> {
  const { ground, data } = system;
  const { floors, step: shortest } = data.time!;
  const { steps, moment, from } = schedule;
  const sizes = bounded ? [size, data.basis] : [size];
  const first = pointInStep(schedule, 0);
  const derivatives = [...Array(ground.derivatives.count(order)).keys()];
  const zero = new Float64Array();
  let lasts = sizes.map((n, level): readonly Float64Array[] => {
    if (moment) {
      const coordinates = readNumbers(system, moment.numbers)[level === 0 ? 'own' : 'whole'];
      return derivatives.map((d) => (d === 0 ? coordinates : zero));
    }
    ground.moveTo(
      first.map((value, i) => from?.[i] ?? value),
      order,
    );
    if (!from) return derivatives.map((d) => system.initial(d));
    const { coordinates } = system.expand(system.steadyState(n), order);
    return coordinates.map((own, d) =>
      ground.axesOf(d).some((i) => from[i] !== undefined) ? zero : own,
    );
  });

  for (const [k, step] of steps.entries()) {
    ground.moveTo(pointInStep(schedule, k), order, 1 / step);
    const levels = sizes.map((n, level): Level => {
      system.stepFrom(lasts[level]);
      // A capacity that depends on u gives a step other roots, so it starts where the last one ended.
      const found =
        system.solve(system.nearest(lasts[level][0], n)) ??
        system.solve(system.inBasis(lasts[level][0], n)) ??
        system.steadyState(n, `in step ${k + 1}, `);
      return system.expand(found, order);
    });
    lasts = levels.map(({ coordinates }) => coordinates);
    const [own, whole = own] = levels;
    const scale = system.scale(own.coordinates[0]);
    // No step that training checked was shorter.
    const unit = scale * Math.max(shortest / step, 1);
    const unseen = floors.outputs.map((floor) => floor * unit);
    const errors = outputErrors(system, own, whole, unseen);
    yield {
      own,
      whole,
      errors,
      scale,
      stateError: SAFETY * gapOf(system, own, whole) + floors.state * unit,
    };
  }
}
