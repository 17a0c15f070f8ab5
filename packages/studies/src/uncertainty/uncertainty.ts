// How uncertain parameters spread to the outputs. The samples come in blocks that can be evaluated apart.
import { InputError } from '@ritz/errors';
import type {
  MeshError,
  OutputStatistics,
  Surrogate,
  UncertaintyAnswer,
  UncertaintyRequest,
} from '@ritz/model';
import type { Answers } from '../answers.ts';
import type { SearchContext } from '../optimum/clock.ts';
import { countSteps } from '../time/schedule.ts';
import { describeEvent } from './events.ts';
import { describeIndices, describeMoments, hasLongTail } from './moments.ts';
import { DEFAULT_SAMPLES, readPlan, type Plan } from './plan.ts';
import { concatenate, describeValues } from './quantiles.ts';
import { pointOf, sampleBlock } from './sample-block.ts';
import { BLOCKS, Pooled, Tally } from './tally.ts';

/** A few seconds, in the units of `Surrogate.work`. */
const WORK_OF_A_PART = 4e9;
/** Of drawing a sample and counting it, for each parameter and event. */
const WORK_OF_A_DRAW = 300;
/** More probability than this outside the box gets a warning. */
const NOTABLE = 1e-3;

/** It refuses as soon as its pace shows that it will not end within `seconds`. */
export function uncertainty(
  answers: Answers,
  request: UncertaintyRequest,
  context: SearchContext = {},
): UncertaintyAnswer {
  const { seconds = Infinity, onProgress } = context;
  const plan = readPlan(answers, request);
  const began = performance.now();
  const report = (share: number): void => {
    onProgress?.(share);
    const spent = (performance.now() - began) / 1000;
    // The start is slow, so only a pace that is far too slow counts before the time is up.
    if (spent <= seconds * Math.min(0.1 + 3 * share, 1)) return;
    throw new InputError(
      `samples: ${plan.samples} do not fit in the limit of ${seconds} s; ask for fewer, or run the study as a job`,
    );
  };
  const tallies = blocksOf(0, 1).map((block) =>
    sampleBlock(plan, block, (share) => report((block + share) / BLOCKS)),
  );
  return describe(plan, tallies);
}

export function uncertaintyWork(surrogate: Surrogate, request: UncertaintyRequest): number {
  const { parameters, samples = DEFAULT_SAMPLES, sobol, run, events = {} } = request;
  const varied = Object.values(parameters).filter((own) => typeof own !== 'number').length;
  const evaluation = surrogate.work * (run ? countSteps(run) : 1);
  const draws = varied + Object.keys(events).length;
  return samples * (evaluation * (sobol ? varied + 2 : 1) + WORK_OF_A_DRAW * draws);
}

/** The same study, as parts of some blocks each. */
export const uncertaintyParts = {
  count(surrogate: Surrogate, request: UncertaintyRequest): number {
    return Math.min(Math.ceil(uncertaintyWork(surrogate, request) / WORK_OF_A_PART), BLOCKS);
  },
  run(answers: Answers, request: UncertaintyRequest, k: number): Float64Array {
    const plan = readPlan(answers, request);
    const blocks = blocksOf(k, uncertaintyParts.count(answers.surrogate, request));
    return concatenate(blocks.map((block) => sampleBlock(plan, block).data));
  },
  join(answers: Answers, request: UncertaintyRequest, results: Float64Array[]): UncertaintyAnswer {
    const plan = readPlan(answers, request);
    let rest = concatenate(results);
    const tallies = blocksOf(0, 1).map((block) => {
      const tally = new Tally(plan, block, rest);
      rest = rest.subarray(tally.data.length);
      return tally;
    });
    return describe(plan, tallies);
  },
};

function blocksOf(part: number, parts: number): number[] {
  const [first, end] = [part, part + 1].map((k) => Math.floor((k * BLOCKS) / parts));
  return Array.from({ length: end - first }, (_, k) => first + k);
}

function describe(plan: Plan, tallies: readonly Tally[]): UncertaintyAnswer {
  const { answers, size, targets, samples, seed, varied } = plan;
  const truncated = varied.reduce((share, { outside }) => share + (1 - share) * outside, 0);
  const isBounded = (j: number): boolean =>
    tallies.every(({ sums }) => sums[j].every(Number.isFinite));
  const outputs = plan.outputs.flatMap(({ name }, j) =>
    isBounded(j) ? [[name, answers.withUnit(name, describeOutput(plan, tallies, j))] as const] : [],
  );
  const unanswered = plan.outputs
    .filter((_, j) => !isBounded(j))
    .map(({ name }) => [name, 'it is undefined, or without a bound, at some samples'] as const);
  const events = plan.events.names.map((name, k) => {
    const hits = tallies.map((own) => own.hits[k]);
    return [name, describeEvent(hits, samples, truncated)] as const;
  });

  const warnings: string[] = [];
  if (truncated > NOTABLE || events.some(([, { upper }]) => truncated > upper / 10)) {
    const names = varied.filter(({ outside }) => outside > truncated / 100).map(({ name }) => name);
    warnings.push(
      `a probability of ${truncated.toPrecision(2)} lies outside the range of ${names.join(' or ')}, ` +
        'and the statistics leave it out; train on a wider range to take it in',
    );
  }
  const hidden = outputs.filter(([, { sd }]) => sd.value <= sd.bound).map(([name]) => name);
  if (plan.sobol && hidden.length > 0) {
    warnings.push(
      `the spread of ${hidden.join(', ')} is within the model's bounds, so its Sobol indices say nothing`,
    );
  }
  const tailed = outputs.filter(([, own]) => hasLongTail(own, samples)).map(([name]) => name);
  if (tailed.length > 0) {
    warnings.push(
      `the distribution of ${tailed.join(', ')} has a long tail, so the standard errors of its sd, mean and ` +
        'Sobol indices may be too small; judge it by its quantiles and by events, or take more samples',
    );
  }
  return {
    model: answers.id,
    size,
    guarantee: answers.surrogate.guarantee,
    ...(targets && { targets }),
    samples,
    seed,
    outputs: Object.fromEntries(outputs),
    ...(unanswered.length > 0 && { unanswered: Object.fromEntries(unanswered) }),
    events: Object.fromEntries(events),
    truncated,
    warnings,
  };
}

function describeOutput(plan: Plan, tallies: readonly Tally[], j: number): OutputStatistics {
  const pooled = new Pooled(tallies.map(({ sums }) => sums[j]));
  const moments = describeMoments(pooled, tallies[0].origins[j]);
  const kept = tallies.map((own) => own.kept[j]);
  const widest = Math.max(...tallies.map((own) => own.widest[j]));
  const statistics: OutputStatistics = { ...moments, ...describeValues(kept, plan.levels, widest) };
  const typical: MeshError & { value: number } = { value: moments.mean.value };
  const medians = pointOf(plan, new Float64Array(plan.varied.length).fill(0.5), 0);
  plan.answers.meshErrors?.addTo({ [plan.outputs[j].name]: typical }, medians, plan.targets);
  if (typical.meshError !== undefined) statistics.meshError = typical.meshError;
  if (plan.sobol) {
    statistics.sobol = Object.fromEntries(
      plan.varied.map(({ name }, i) => [name, describeIndices(pooled, moments, i)]),
    );
  }
  return statistics;
}
