import { InputError } from '@ritz/errors';
import { describePoint } from '@ritz/expression';
import { seededRandom } from '@ritz/linalg';
import { POINTS_AHEAD } from '../answers.ts';
import type { Plan } from './plan.ts';
import { scrambledSobol } from './sequence.ts';
import { BLOCKS, CHANGE, SUM, Tally } from './tally.ts';

/** Progress is reported after about this much work, which is some hundredths of a second. */
const WORK_A_REPORT = 2e7;

/** Evaluates one block, which needs nothing of the others. */
export function sampleBlock(plan: Plan, block: number, report?: (share: number) => void): Tally {
  const { outputs, varied, events, sobol } = plan;
  const tally = new Tally(plan, block);
  const { samples, origins, widest, sums } = tally;
  visit(plan, pointOf(plan, sequenceOf(plan, 0).next(), 0));
  outputs.forEach(({ value }, j) => (origins[j] = value[0]));

  const { next, offset } = sequenceOf(plan, block);
  const values = tally.kept.map((own) => (own.length < samples ? new Float64Array(samples) : own));
  const [bounds, others] = [0, 1].map(() => new Float64Array(outputs.length));
  const every = Math.ceil(WORK_A_REPORT / plan.answers.surrogate.work);
  let ahead: number[][] = [];
  for (let k = 0, taken = 0; k < samples; k++) {
    if (k % every === 0) report?.(k / samples);
    if (k % POINTS_AHEAD === 0) {
      ahead = drawPoints(plan, next, Math.min(POINTS_AHEAD, samples - k));
      taken = 0;
      plan.answers.surrogate.expect?.(ahead);
    }
    visit(plan, ahead[taken++], tally);
    for (let j = 0; j < outputs.length; j++) {
      const value = (values[j][k] = outputs[j].value[0]) - origins[j];
      const bound = (bounds[j] = outputs[j].bound[0]);
      const own = sums[j];
      own[SUM.COUNT]++;
      own[SUM.VALUE] += value;
      own[SUM.SQUARE] += value * value;
      own[SUM.BOUND] += bound;
      own[SUM.BOUND_SQUARE] += bound * bound;
      if (bound > widest[j]) widest[j] = bound;
    }
    if (!sobol) continue;

    visit(plan, ahead[taken++]);
    for (let j = 0; j < outputs.length; j++) {
      const other = (others[j] = outputs[j].value[0] - origins[j]);
      sums[j][SUM.OTHER] += other;
      sums[j][SUM.OTHER_SQUARE] += other * other;
      sums[j][SUM.OTHER_BOUND_SQUARE] += outputs[j].bound[0] ** 2;
    }
    for (let i = 0, at = SUM.length; i < varied.length; i++, at += CHANGE.length) {
      visit(plan, ahead[taken++]);
      for (let j = 0; j < outputs.length; j++) {
        const change = outputs[j].value[0] - values[j][k];
        const own = sums[j];
        own[at + CHANGE.VALUE] += change;
        own[at + CHANGE.SQUARE] += change * change;
        own[at + CHANGE.TIMES_OTHER] += change * others[j];
        own[at + CHANGE.BOUND_SQUARE] += (outputs[j].bound[0] + bounds[j]) ** 2;
      }
    }
  }
  tally.kept.forEach((kept, j) => kept !== values[j] && thin(values[j], kept, offset));
  return tally;

  /** Evaluates the outputs at a point, and with `counted` the events too. */
  function visit({ answers, size }: Plan, point: readonly number[], counted?: Tally): void {
    try {
      answers.surrogate.moveTo(point, size, 0);
      for (const output of outputs) output.evaluate();
      if (counted) events.count(point, counted.hits);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const where = describePoint(answers.surrogate.parameters, point);
      throw new InputError(`at the sample ${where}: ${error.message}`);
    }
  }
}

/** Each sample's point. For Sobol indices a second one follows, and then the first with each of its values. */
function drawPoints(plan: Plan, next: () => Float64Array, samples: number): number[][] {
  const points: number[][] = [];
  for (let k = 0; k < samples; k++) {
    const shares = next();
    const point = pointOf(plan, shares, 0);
    points.push(point);
    if (!plan.sobol) continue;
    const second = pointOf(plan, shares, plan.varied.length);
    points.push(second);
    for (const { place } of plan.varied) {
      const mixed = point.slice();
      mixed[place] = second[place];
      points.push(mixed);
    }
  }
  return points;
}

/** The first sample's coordinates come first, so asking for Sobol indices changes nothing else. */
function sequenceOf(plan: Plan, block: number): { next: () => Float64Array; offset: number } {
  const random = seededRandom(plan.seed * BLOCKS + block);
  const offset = random();
  return { offset, next: scrambledSobol(plan.varied.length * (plan.sobol ? 2 : 1), random) };
}

export function pointOf({ point, varied }: Plan, shares: Float64Array, first: number): number[] {
  const own = point.slice();
  for (let i = 0; i < varied.length; i++)
    own[varied[i].place] = varied[i].quantile(shares[first + i]);
  return own;
}

/** With a random offset, the share of kept values below any level is an unbiased estimate. */
function thin(values: Float64Array, kept: Float64Array, offset: number): void {
  values.sort();
  for (let k = 0; k < kept.length; k++)
    kept[k] = values[Math.floor(((k + offset) * values.length) / kept.length)];
}
