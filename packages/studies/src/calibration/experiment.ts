// An observation, checked, and what the model predicts for its readings.
import { InputError, unknownName } from '@ritz/errors';
import {
  checkInRange,
  withDefaults,
  type MeshError,
  type Observation,
  type Point,
  type Schedule,
  type StepResult,
} from '@ritz/model';
import type { Answers } from '../answers.ts';
import { dynamicsOf, readSchedule } from '../time/schedule.ts';
import { subdivided } from '../time/simulate.ts';

export interface Reading {
  /** Its place among the model's outputs. */
  readonly output: number;
  readonly value: number;
  /** In a run. */
  readonly time?: number;
}

/**
 * `bounded` gives the values that a query would. The others are faster in a run, and have no bounds:
 * `slopes` adds derivatives, and `halved` takes steps of half the length.
 */
export type Mode = 'bounded' | 'plain' | 'slopes' | 'halved';
export type Prediction = Pick<StepResult['outputs'][number], 'value' | 'bound'>;

export interface Experiment {
  /** In the order in which they are visited. */
  readonly readings: readonly Reading[];
  readonly steps: number;
  /** `unknown` has the unknown parameters' values. */
  predict(unknown: readonly number[], mode: Mode, visit: (own: Prediction) => void): void;
  /** For each reading, where the model has an estimate. */
  meshErrors(unknown: readonly number[]): (number | undefined)[];
}

export interface Setting {
  readonly answers: Answers;
  readonly size: number;
  readonly substeps: number;
  /** The unknowns' places among the parameters. */
  readonly places: readonly number[];
  /** What the observations share, with any value for each unknown. */
  readonly shared: Point;
}

export function readExperiment(setting: Setting, observation: Observation): Experiment {
  const { parameters } = setting.answers.surrogate;
  for (const { name } of setting.places.map((i) => parameters[i])) {
    if (Object.hasOwn(observation.parameters ?? {}, name))
      throw new InputError(`${name} is unknown, but has a value here; leave out one of the two`);
  }
  const { step } = observation;
  return step === undefined
    ? steadyState(setting, observation)
    : runInTime(setting, { ...observation, step });
}

function steadyState(setting: Setting, { parameters, readings, ...run }: Observation): Experiment {
  const { answers, size, places, shared } = setting;
  const { surrogate } = answers;
  const lists = Object.entries({ ...parameters, ...readings }).filter(([, own]) =>
    Array.isArray(own),
  );
  const [timed] = [...lists.map(([name]) => `a list for ${name}`), ...Object.keys(run)];
  if (timed) throw new InputError(`${timed} is for a run in time; give its "step" too`);
  const known = withDefaults(surrogate.parameters, { ...shared, ...parameters }, 'parameters').map(
    (value, i) => checkInRange(surrogate.parameters[i], value, 'parameters'),
  );
  const own = Object.entries(readings).flatMap(([name, value]) => {
    const output = placeOf(answers, name, 'readings');
    return typeof value === 'number' ? { output, value } : [];
  });
  const pointAt = (unknown: readonly number[]): number[] =>
    known.map((value, i) => unknown[places.indexOf(i)] ?? value);
  return {
    readings: own,
    meshErrors: (unknown) =>
      own.map(({ output, value }) => {
        const answer: MeshError & { value: number } = { value };
        answers.meshErrors?.addTo({ [surrogate.outputs[output].name]: answer }, pointAt(unknown));
        return answer.meshError;
      }),
    steps: 0,
    predict(unknown, mode, visit) {
      if (own.length === 0) return;
      surrogate.moveTo(pointAt(unknown), size, mode === 'slopes' ? 1 : 0);
      for (const { output } of own) visit(surrogate.outputs[output].evaluate());
    },
  };
}

function runInTime(
  { answers, size, substeps, places, shared }: Setting,
  { readings, ...run }: Observation & Required<Pick<Observation, 'step'>>,
): Experiment {
  const dynamics = dynamicsOf(answers);
  for (const i of places) {
    const { name } = answers.surrogate.parameters[i];
    if (!dynamics.signals[i] && (run.state !== undefined || Object.hasOwn(run.from ?? {}, name)))
      throw new InputError(`the run's start fixes ${name}, so that cannot be unknown`);
  }
  const columns = Object.entries(readings).map(([name, values]) => {
    const output = placeOf(answers, name, 'readings');
    if (Array.isArray(values)) return { name, output, values };
    throw new InputError(`readings.${name}: in a run, give a list, with null for a step with none`);
  });
  const hasLists = [run.step, ...Object.values(run.parameters ?? {})].some(Array.isArray);
  const schedule = readSchedule(answers, {
    ...run,
    parameters: { ...shared, ...run.parameters },
    steps: run.steps ?? (hasLists ? undefined : columns[0]?.values.length),
  });
  const { times } = schedule;
  const stray = columns.find(({ values }) => values.length !== times.length);
  if (stray) {
    throw new InputError(
      `readings.${stray.name} has ${stray.values.length} values, but the run has ${times.length} steps; give one for each, with null for a gap`,
    );
  }
  const read = columns.filter(({ values }) => values.some((value) => value !== null));
  const outputs = read.map(({ output }) => output);
  const own = times.flatMap((time, step) =>
    read.flatMap(({ output, values: { [step]: value } }) =>
      value === null ? [] : { output, value, time },
    ),
  );
  const scheduleAt = (unknown: readonly number[], parts: number): Schedule => {
    const values = schedule.values.map((given, i) => unknown[places.indexOf(i)] ?? given);
    return subdivided({ ...schedule, values }, parts);
  };
  return {
    readings: own,
    meshErrors(unknown) {
      const whole = scheduleAt(unknown, substeps);
      const errors = read.map(({ name }) => answers.meshErrors?.inRun(name, whole).meshError);
      return own.map(({ output }) => errors[outputs.indexOf(output)]);
    },
    steps: times.length * substeps,
    predict(unknown, mode, visit) {
      if (read.length === 0) return;
      const parts = substeps * (mode === 'halved' ? 2 : 1);
      dynamics.run(
        scheduleAt(unknown, parts),
        { size, outputs, order: mode === 'slopes' ? 1 : 0, bounded: mode === 'bounded' },
        (k, result) => {
          if ((k + 1) % parts !== 0) return;
          for (let j = 0; j < read.length; j++)
            if (read[j].values[(k + 1) / parts - 1] !== null) visit(result.outputs[j]);
        },
      );
    },
  };
}

export function placeOf({ surrogate }: Answers, name: string, field: string): number {
  const names = surrogate.outputs.map((output) => output.name);
  if (names.includes(name)) return names.indexOf(name);
  throw new InputError(`${field}: ${unknownName('output', name, names)}`);
}
