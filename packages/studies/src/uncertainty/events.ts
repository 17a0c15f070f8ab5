import { InputError, placed, quote } from '@ritz/errors';
import { parse, Program, variablesOf } from '@ritz/expression';
import type { EventProbability, Surrogate, UncertaintyRequest } from '@ritz/model';
import { HITS, Pooled, reach } from './tally.ts';

/** An event that is expected this many times is missed altogether in one study of 40. */
const UNSEEN = -Math.log(0.025);

/** A request's events, which are judged at the point to which the surrogate has been moved. */
export class Events {
  readonly names: readonly string[];
  readonly length: number;
  private readonly limits: readonly { expression: string; min: number; max: number }[];
  private readonly program: Program;
  /** The places of the outputs that the expressions use. */
  private readonly used: readonly number[];
  private readonly values: Float64Array;
  private readonly bounds: Float64Array;

  constructor(
    private readonly surrogate: Surrogate,
    events: UncertaintyRequest['events'] = {},
  ) {
    const { parameters, outputs } = surrogate;
    const variables = [...parameters, ...outputs].map(({ name }) => name);
    this.names = Object.keys(events);
    this.length = this.names.length;
    this.limits = Object.values(events).map(({ expression, min = -Infinity, max = Infinity }) => {
      return { expression, min, max };
    });
    const expressions = this.limits.map(({ expression, min, max }, k) => {
      try {
        if (min === -Infinity && max === Infinity) throw new InputError('give min, max or both');
        if (min > max) throw new InputError(`min is ${min}, above max, ${max}; swap them`);
        return parse(expression, variables);
      } catch (error) {
        throw placed(error, `events.${this.names[k]}`);
      }
    });
    const used = new Set(expressions.flatMap((own) => variablesOf(own)));
    this.used = [...outputs.keys()].filter((j) => used.has(parameters.length + j));
    this.program = new Program(expressions, variables.length);
    this.values = new Float64Array(variables.length);
    this.bounds = new Float64Array(variables.length);
  }

  count(point: readonly number[], hits: readonly Float64Array[]): void {
    if (this.length === 0) return;
    const { program, limits, values, bounds } = this;
    for (let i = 0; i < point.length; i++) values[i] = point[i];
    for (const j of this.used) {
      const { value, bound } = this.surrogate.outputs[j].evaluate();
      values[point.length + j] = value[0];
      bounds[point.length + j] = bound[0];
    }
    program.run(values, bounds);
    for (let k = 0; k < limits.length; k++) {
      const { expression, min, max } = limits[k];
      const value = program.values[k];
      if (!Number.isFinite(value))
        throw new InputError(`events.${this.names[k]}: ${quote(expression)} is not defined`);
      const doubt = program.errors[k] * (1 + 1e-9);
      const own = hits[k];
      own[HITS.COUNT]++;
      if (value >= min && value <= max) own[HITS.VALUE]++;
      if (value - min >= doubt && max - value >= doubt) own[HITS.CERTAIN]++;
      if (!(min - value > doubt || value - max > doubt)) own[HITS.POSSIBLE]++;
    }
  }
}

/** From each block's hits. `outside` is the probability that the samples leave out. */
export function describeEvent(
  hits: readonly Float64Array[],
  samples: number,
  outside: number,
): EventProbability {
  const pooled = new Pooled(hits);
  const [found, certain, possible] = [HITS.VALUE, HITS.CERTAIN, HITS.POSSIBLE].map((place) =>
    pooled.estimate((means) => means[place]),
  );
  // The blocks' spread cannot show what none of them has met, so that is added.
  const margin = (own: typeof found): number => reach() * own.standardError + UNSEEN / samples;
  const lower = Math.max(certain.value - margin(certain), 0);
  const upper = Math.min(possible.value + margin(possible), 1);
  return {
    probability: found.value,
    lower,
    upper,
    standardError: found.standardError,
    bound: Math.max(found.value - certain.value, possible.value - found.value),
    untruncated: { lower: lower * (1 - outside), upper: upper + (1 - upper) * outside },
  };
}
