import { InputError } from '@ritz/errors';
import {
  checkInRange,
  checkParameterNames,
  withDefaults,
  type Dynamics,
  type Moment,
  type Run,
  type Schedule,
  type Surrogate,
} from '@ritz/model';
import { readState } from './state-text.ts';

/** A model, and the id that its states carry. */
export interface Subject {
  readonly id: string;
  readonly surrogate: Surrogate;
}

export function dynamicsOf({ surrogate }: Pick<Subject, 'surrogate'>): Dynamics {
  if (surrogate.dynamics) return surrogate.dynamics;
  throw new InputError(
    'this model is steady; to run it in time, add "time" to its document and train again',
  );
}

export function momentOf({ id, surrogate }: Subject, state: string): Moment {
  const moment = readState(id, surrogate.parameters.length, state);
  surrogate.parameters.forEach((parameter, k) => checkInRange(parameter, moment.point[k], 'state'));
  return moment;
}

/** The number of steps that a run's lists and its `steps` agree on. */
export function countSteps({ parameters, step, steps }: Run): number {
  const lists = Object.entries(parameters)
    .map(([name, own]) => [`parameters.${name}`, own] as const)
    .concat([['step' as never, step]])
    .flatMap(([field, own]) => (Array.isArray(own) ? { field, length: own.length } : []));
  const count = steps ?? lists[0]?.length;
  if (count === undefined)
    throw new InputError('steps: give their number, or a list with a value for each');
  const stray = lists.find(({ length }) => length !== count);
  if (stray === undefined) return count;
  const other = steps === undefined ? `${lists[0].field} has` : 'steps is';
  throw new InputError(
    `${stray.field} has ${stray.length} values, but ${other} ${count}; give one for each step`,
  );
}

/** Checks a run's names, ranges and lengths. */
export function readSchedule(subject: Subject, run: Run): Schedule {
  const { parameters } = subject.surrogate;
  const { signals } = dynamicsOf(subject);
  const count = countSteps(run);
  const staysFixed = (field: string, name: string): never => {
    throw new InputError(
      `${field}: ${name} is in the shape or the mass, so it must keep one value through a run`,
    );
  };
  const whole = withDefaults(parameters, run.parameters, 'parameters');
  const values = parameters.map((parameter, i) => {
    const given = whole[i];
    if (!Array.isArray(given)) return checkInRange(parameter, given, 'parameters');
    if (!signals[i]) staysFixed('parameters', parameter.name);
    const { min, max } = parameter;
    return given.map((value, k) =>
      value >= min && value <= max
        ? value
        : checkInRange(parameter, value, `in step ${k + 1}, parameters`),
    );
  });

  if (run.state !== undefined && run.from) throw new InputError('give "state" or "from", not both');
  const moment = run.state === undefined ? undefined : momentOf(subject, run.state);
  checkParameterNames(parameters, run.from ?? {}, 'from');
  const from = parameters.map((parameter, i) => {
    const { name } = parameter;
    const own =
      run.from && Object.hasOwn(run.from, name)
        ? checkInRange(parameter, run.from[name], 'from')
        : undefined;
    if (signals[i]) return own;
    if ((own ?? moment?.point[i] ?? values[i]) !== values[i])
      staysFixed(moment ? 'state' : 'from', name);
    return undefined;
  });

  const { step, start = moment?.time ?? 0 } = run;
  const steps = Array.isArray(step) ? step : new Array<number>(count).fill(step);
  let elapsed = 0;
  const times = steps.map(
    (own, k) => start + (Array.isArray(step) ? (elapsed += own) : (k + 1) * own),
  );
  if (!Number.isFinite(times[count - 1]))
    throw new InputError('step: the run is too long for double precision');
  return { steps, times, values, moment, from: run.from && from };
}
