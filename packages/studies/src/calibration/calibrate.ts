// The parameters that best explain some readings, by weighted least squares.
import { InputError, unknownName } from '@ritz/errors';
import { toUnit } from '@ritz/expression';
import { checkInRange, type CalibrateAnswer, type CalibrateRequest, type Point } from '@ritz/model';
import { spreadPoints, type Vector } from '@ritz/optimize';
import type { Answers } from '../answers.ts';
import type { SearchContext } from '../optimum/clock.ts';
import { describeFit } from './describe-fit.ts';
import { fit, slopesAt, type Fit, type LeastSquares } from './least-squares.ts';
import { Misfit } from './misfit.ts';
import { warningsOf } from './warnings.ts';

const DEFAULT_STARTS = 8;
/** The other starts leave the rest of the time to the last search. */
const EXPLORING_SHARE = 0.7;
/** No instrument has less noise than this share of its largest reading. */
const FINEST_READING = 1e-6;

/** After `seconds` it answers with the best fit so far. */
export function calibrate(
  answers: Answers,
  request: CalibrateRequest,
  context: SearchContext = {},
): CalibrateAnswer {
  const { seconds = Infinity, onProgress } = context;
  const began = performance.now();
  const after = (share: number) => () => performance.now() - began >= 1000 * seconds * share;
  const misfit = new Misfit(answers, request);
  answers.surrogate.readTargets()();
  const { starts: count = DEFAULT_STARTS } = request;
  const starts = [
    readStart(misfit, request.start),
    ...spreadPoints(misfit.unknown.length, count - 1),
  ];

  const hasNoise = request.noise !== undefined;
  const largest = misfit.readings.reduce((most, { value }) => Math.max(most, Math.abs(value)), 0);
  const floor = hasNoise ? 1 : (FINEST_READING * largest) ** 2;

  // In a run, values without bounds take a tenth of the time, so they serve until the last search.
  const rough: LeastSquares = { floor, residuals: (point) => misfit.residuals(point, 'plain') };
  const ends: Fit[] = [];
  let fault: InputError | undefined;
  let isLate = false;
  for (const [k, start] of starts.entries()) {
    onProgress?.(k / (count + 1));
    try {
      ends.push(fit(rough, start, after(EXPLORING_SHARE)));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      fault ??= error;
    }
    if ((isLate = ends.at(-1)?.status === 'time-limit')) break;
  }
  if (ends.length === 0) throw fault;
  ends.sort((a, b) => a.sum - b.sum);

  const exact: LeastSquares = {
    floor,
    residuals: (point) => misfit.residuals(point, 'bounded'),
    slopes: (point) => misfit.slopes(point),
  };
  const { status, point } = fit(exact, ends[0].point, after(1));
  const slopes = slopesAt(exact, point, exact.residuals(point));
  const answer = {
    model: answers.id,
    size: misfit.size,
    guarantee: answers.surrogate.guarantee,
    status: isLate ? 'time-limit' : status,
    ...describeFit(misfit, { point, slopes, ends, hasNoise }),
  };
  return { ...answer, warnings: warningsOf(answer, hasNoise) };
}

/** The centre, but for the unknowns that have a guess. */
function readStart({ unknown }: Misfit, start: Point = {}): Vector {
  const names = unknown.map(({ name }) => name);
  const stray = Object.keys(start).find((name) => !names.includes(name));
  if (stray !== undefined)
    throw new InputError(`start: ${unknownName('parameter to fit', stray, names)}`);
  return unknown.map((own) =>
    Object.hasOwn(start, own.name) ? toUnit(own, checkInRange(own, start[own.name], 'start')) : 0.5,
  );
}
