import type { Place, Schedule, SimulateAnswer, SimulateRequest } from '@ritz/model';
import type { Answers } from '../answers.ts';
import { dynamicsOf, readSchedule } from './schedule.ts';
import { writeState } from './state-text.ts';

export function simulate(answers: Answers, request: SimulateRequest): SimulateAnswer {
  const { id, surrogate } = answers;
  const dynamics = dynamicsOf(answers);
  const schedule = readSchedule(answers, request);
  const size = answers.checkSize(request.size);
  const wanted = answers.checkOutputs(request.outputs);
  const how = {
    size,
    order: 0,
    outputs: wanted.map((own) => surrogate.outputs.indexOf(own)),
  } as const;
  const { times } = schedule;
  const series = wanted.map((output) => ({
    values: [] as (number | null)[],
    bounds: [] as (number | null)[],
    stepError: 0,
    ...(output.locate && { places: [] as ({ time: number } & Place)[] }),
  }));
  const places: (Place | undefined)[] = [];
  const plain = wanted.map(() => new Float64Array(times.length));
  const frames: NonNullable<SimulateAnswer['frames']> = [];
  let state = '';

  dynamics.run(schedule, { ...how, bounded: true }, (k, { outputs, moment }) => {
    for (let j = 0; j < outputs.length; j++) {
      const isAnswered = outputs[j].bound[0] < Infinity;
      series[j].values.push(isAnswered ? outputs[j].value[0] : null);
      series[j].bounds.push(isAnswered ? outputs[j].bound[0] : null);
      plain[j][k] = isAnswered ? outputs[j].plain : NaN;
      const place = outputs[j].locate?.();
      if (place !== places[j]) series[j].places?.push({ time: times[k], ...(places[j] = place) });
    }
    const isFrame =
      Math.floor(((k + 1) * (request.frames ?? 0)) / times.length) >
      Math.floor((k * (request.frames ?? 0)) / times.length);
    if (isFrame || k === times.length - 1) state = writeState(id, moment());
    if (isFrame) frames.push({ time: times[k], state });
  });
  // Backward Euler is of first order, so halving its steps removes about half of their error.
  dynamics.run(subdivided(schedule, 2), { ...how, bounded: false }, (k, { outputs }) => {
    for (let j = 0; k % 2 === 1 && j < outputs.length; j++) {
      const change = 2 * Math.abs(outputs[j].plain - plain[j][k >> 1]);
      if (change > series[j].stepError) series[j].stepError = change;
    }
  });
  return {
    model: id,
    size,
    guarantee: surrogate.guarantee,
    times: [...times],
    outputs: Object.fromEntries(
      wanted.map(({ name }, j) => [
        name,
        answers.withUnit(name, { ...series[j], ...answers.meshErrors?.inRun(name, schedule) }),
      ]),
    ),
    state,
    ...(request.frames !== undefined && { frames }),
  };
}

/** The same run, with each step in so many equal parts. It keeps the `times` of the whole steps. */
export function subdivided(schedule: Schedule, parts: number): Schedule {
  const repeated = (list: readonly number[], divisor = 1): number[] => {
    const all: number[] = [];
    for (const own of list) for (let k = 0; k < parts; k++) all.push(own / divisor);
    return all;
  };
  return {
    ...schedule,
    steps: repeated(schedule.steps, parts),
    values: schedule.values.map((own) => (typeof own === 'number' ? own : repeated(own))),
  };
}
