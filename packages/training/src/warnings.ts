// What a finished training has to warn of.
import type { GreedyStep, Guarantee, Surrogate } from '@ritz/model';
import type { TrainingSettings } from '@ritz/problem';
import type { BasisGoal } from './reductor.ts';
import type { Point } from './sampling.ts';

/** An output's bound is wide beyond this share of its value, and this many times the tolerance. */
const WIDE = { share: 1e-3, tolerances: 100 };
/** A maximum's bound is of first order, and a stress's may be a thousand times the tolerance. */
const WIDE_EXTREME = 0.03;
/** An output that is exactly zero, such as an insulated wall's flow, has a bound for underflow alone. */
const NOTHING = 1e-290;
/** A training that stopped above this bound has said enough: its outputs are expected to be wide. */
const FAR_SHORT = 1e-3;
const POINTS_TRIED = 8;
const INTERPOLATION =
  'what the interpolation of the data leaves out, or else round-off, limits this problem: make ' +
  'the data smoother, or narrow the ranges over which they change in size';

/** The warning of a training that missed its tolerance. `largest` starts with each basis's bound. */
export function shortfall(
  bases: readonly BasisGoal[],
  largest: readonly number[],
  { size, guarantee, interpolated }: { size: number; guarantee: Guarantee; interpolated?: boolean },
  { maxSize, tolerance }: TrainingSettings,
): string[] {
  const bound = Math.max(...largest.slice(0, bases.length));
  if (bound <= tolerance) return [];
  const {
    output,
    obstacle = interpolated ? INTERPOLATION : 'round-off limits this problem',
    subject = output && `the adjoint of ${output}`,
  } = bases[largest.indexOf(bound)] ?? {};
  const whose = subject
    ? ` (that is for ${subject}; the state's is ${largest[0].toPrecision(2)})`
    : '';
  const reached = Number.isFinite(bound)
    ? `a relative bound of ${bound.toPrecision(2)}, short of the tolerance ${tolerance}${whose}`
    : 'points at which there is no relative bound';
  const cause =
    size >= maxSize
      ? `at maxSize ${maxSize}`
      : `at size ${size}, where more snapshots do not help (${obstacle}),`;
  const effect =
    guarantee === 'rigorous'
      ? 'every bound that the model gives still holds'
      : "the model's bounds are wider for it, and are estimates as before";
  return [`training stopped ${cause} with ${reached}; ${effect}`];
}

interface Outcome {
  readonly tolerance: number;
  readonly converged: boolean;
  readonly history: readonly GreedyStep[];
}

/** The tolerance is for the state, whose norm a penalty can make blind to all that an output sees. */
export function wideOutputs(
  surrogate: Surrogate,
  samples: readonly Point[],
  { tolerance, converged, history }: Outcome,
): string[] {
  const reached = converged ? tolerance : Math.max(tolerance, history.at(-1)?.bound ?? Infinity);
  if (!converged && !(reached <= FAR_SHORT)) return [];
  const { outputs, size } = surrogate;
  const most = outputs.map(() => ({ value: 0, bound: 0 }));
  surrogate.readTargets()();
  for (const point of samples.slice(0, POINTS_TRIED)) {
    surrogate.moveTo(point, size, 0);
    outputs.forEach((output, k) => {
      const { value, bound } = output.evaluate();
      most[k].value = Math.max(most[k].value, Math.abs(value[0]));
      most[k].bound = Math.max(most[k].bound, bound[0]);
    });
  }
  const share = Math.max(WIDE.share, WIDE.tolerances * reached);
  const wide = [...most.keys()].filter(
    (k) => most[k].bound > (outputs[k].locate ? WIDE_EXTREME : share) * most[k].value + NOTHING,
  );
  if (wide.length === 0) return [];
  const { value, bound } = most[wide[0]];
  const others = wide.length > 1 ? ` (and ${wide.length - 1} more outputs are like it)` : '';
  const { name, locate } = outputs[wide[0]];
  // A lower tolerance is no remedy where this one was missed.
  const first = converged ? 'lower the tolerance' : 'narrow the parameters’ ranges';
  const remedy = locate
    ? `${first}: the bound of a maximum or minimum falls in proportion to the solution's`
    : `${first}, or look for a huge coefficient: to hold a boundary at a value, write ` +
      '"value" and not a huge "transfer"';
  const lead = converged ? 'the tolerance is met' : "the solution's bound is small";
  return [
    `${lead}, yet ${name} has a bound of ${bound.toPrecision(2)} ` +
      `beside a value of ${value.toPrecision(2)}${others}. Unless it is meant to be zero, ${remedy}`,
  ];
}
