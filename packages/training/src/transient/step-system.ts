// The first step of backward Euler as a steady problem, with s = 1/Δt for one more parameter. Its
// solutions for all s from 0 to 2/Δt span the response to every signal.
import { negate, times, type Expression, type Parameter } from '@ritz/expression';
import { packColumns, unpackColumns } from '@ritz/linalg';
import { stepNames, type StabilityData } from '@ritz/online';
import type { AffineSystem } from '@ritz/problem';
import type { FullModel } from '../full/full-model.ts';
import type { Expansion } from '../full/merging.ts';
import type { MeasuredMatrix } from '../full/spectrum.ts';
import type { GreedyOptions } from '../greedy.ts';
import type { PreparedSystem } from '../prepare/prepared-system.ts';
import { samplingFor, type Point } from '../sampling.ts';

/** One preconditioner serves the values of s that are within the root of this from its own. */
const RUNG_RATIO = 16;

export function stepSystem(
  { system, operator }: FullModel,
  mass: readonly MeasuredMatrix[],
  step: number,
): { system: PreparedSystem; operator: Expansion<MeasuredMatrix> } {
  const { parameters, load, time } = system;
  const names = stepNames(parameters);
  const [s, i] = names.map((name, k): Expression => ({
    kind: 'variable',
    name,
    index: parameters.length + k,
  }));
  const extras = [2 / step, 1].map((max, k): Parameter => ({
    name: names[k],
    min: 0,
    max,
    scale: 'linear',
  }));
  const scaled = <Term extends { coefficient: Expression }>(
    by: Expression,
    terms: readonly Term[],
  ): Term[] => terms.map((term) => ({ ...term, coefficient: times(by, term.coefficient) }));
  const terms = [...operator.terms, ...scaled(s, mass)];
  const { merged } = operator;
  return {
    system: {
      ...system,
      parameters: [...parameters, ...extras],
      operator: terms,
      load: [...load, ...scaled(negate(s), time!.lifted), ...scaled(times(s, i), time!.initial)],
    },
    operator: {
      terms,
      merged: merged && {
        ...merged,
        weights: packColumns(unpackColumns(merged.weights).map((own) => padded(own, mass.length))),
      },
    },
  };
}

/** The steady operator's α serves for every s, since the mass adds nothing negative. */
export function withMass(data: StabilityData, masses: number): StabilityData {
  if (!('minorant' in data) || !data.minorant) return data;
  return { ...data, minorant: { ...data.minorant, slack: padded(data.minorant.slack, masses) } };
}

/** s is spread on a log scale, which is shifted by the slowest `rate` of decay so that it reaches 0. */
export function stepSampling(system: AffineSystem, rate: number): GreedyOptions {
  const fastest = 2 / system.time!.step;
  const min = Math.min(rate, fastest);
  const shifted: Parameter = { name: '', min, max: min + fastest, scale: 'log' };
  const { samples, fresh } = samplingFor({
    ...system,
    parameters: [...system.parameters, shifted],
  });
  const asStep = (point: Point): Point => [
    ...point.slice(0, -1),
    Math.max(point.at(-1)! - min, 0),
    1,
  ];
  return { samples: samples.map(asStep), fresh: () => fresh().map(asStep) };
}

/** The box's centre with the nearest of a few values of s, unless s is so small that X is as near. */
export function nearbyStep(centre: Point, rate: number): (point: Point) => Point | undefined {
  return (point) => {
    const rung = Math.round(Math.log(1 + point[centre.length] / rate) / Math.log(RUNG_RATIO));
    return rung > 0 ? [...centre, rate * (RUNG_RATIO ** rung - 1), 1] : undefined;
  };
}

function padded(values: Float64Array, zeros: number): Float64Array {
  return Float64Array.from({ length: values.length + zeros }, (_, k) => values[k] ?? 0);
}
