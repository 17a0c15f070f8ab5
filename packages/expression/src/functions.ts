import { ALL_REALS, clip, contains, hull, hullOfSigned, type Interval } from './interval.ts';

interface ElementaryFunction {
  readonly evaluate: (x: number) => number;
  readonly domain: Interval;
  /** Encloses the function's values on an interval inside its domain. */
  readonly image: (x: Interval) => Interval;
}

const UNIT: Interval = { lower: -1, upper: 1 };
const NOT_NEGATIVE: Interval = { lower: 0, upper: Infinity };

/** Holds a function's values at both ends. Only `exp` underflows to 0 where it is not 0. */
function atEnds(evaluate: (x: number) => number, x: Interval): Interval {
  const at = (end: number): [number, number] => {
    const value = evaluate(end);
    return [value, evaluate === Math.exp ? 1 : Math.sign(value)];
  };
  return hullOfSigned(at(x.lower), at(x.upper));
}

function monotone(evaluate: (x: number) => number, domain = ALL_REALS): ElementaryFunction {
  return { evaluate, domain, image: (x) => atEnds(evaluate, x) };
}

/** Whether x may hold `phase + k period` for an integer k, allowing for the rounding of π. */
function mayHold(x: Interval, phase: number, period: number): boolean {
  const first = (x.lower - phase) / period;
  const last = (x.upper - phase) / period;
  const slack = 4 * Number.EPSILON * (1 + Math.abs(first) + Math.abs(last));
  return !(Math.floor(last + slack) < Math.ceil(first - slack));
}

function wave(evaluate: (x: number) => number, crest: number): ElementaryFunction {
  const image = (x: Interval): Interval => {
    const { lower, upper } = clip(atEnds(evaluate, x), UNIT);
    return {
      lower: mayHold(x, crest + Math.PI, 2 * Math.PI) ? -1 : lower,
      upper: mayHold(x, crest, 2 * Math.PI) ? 1 : upper,
    };
  };
  return { evaluate, domain: ALL_REALS, image };
}

const WRITTEN = {
  sin: wave(Math.sin, Math.PI / 2),
  cos: wave(Math.cos, 0),
  tan: {
    ...monotone(Math.tan),
    image: (x) => (mayHold(x, Math.PI / 2, Math.PI) ? ALL_REALS : atEnds(Math.tan, x)),
  },
  asin: monotone(Math.asin, UNIT),
  acos: monotone(Math.acos, UNIT),
  atan: monotone(Math.atan),
  sinh: monotone(Math.sinh),
  cosh: {
    ...monotone(Math.cosh),
    image: (x) =>
      hull(Math.cosh(x.lower), Math.cosh(x.upper), Math.cosh(contains(x, 0) ? 0 : x.lower)),
  },
  tanh: monotone(Math.tanh),
  exp: monotone(Math.exp),
  log: monotone(Math.log, NOT_NEGATIVE),
  sqrt: monotone(Math.sqrt, NOT_NEGATIVE),
  abs: {
    ...monotone(Math.abs),
    image: ({ lower, upper }) => ({
      lower: Math.max(lower, -upper, 0),
      upper: Math.max(-lower, upper),
    }),
  },
} satisfies Record<string, ElementaryFunction>;

/**
 * Only derivatives have these: the slope of max(x, 0), and the slope of that. At the kink the first
 * holds the slopes on both sides, and the second has no bound.
 */
const OF_KINKS = {
  step: {
    ...monotone((x) => (1 + Math.sign(x)) / 2),
    image: ({ lower, upper }) => ({ lower: lower > 0 ? 1 : 0, upper: upper < 0 ? 0 : 1 }),
  },
  impulse: {
    ...monotone((x) => (Number.isNaN(x) ? NaN : 0)),
    image: ({ lower, upper }) => (lower > 0 || upper < 0 ? { lower: 0, upper: 0 } : ALL_REALS),
  },
} satisfies Record<string, ElementaryFunction>;

export const FUNCTIONS = { ...WRITTEN, ...OF_KINKS };
export const WRITTEN_FUNCTIONS: readonly string[] = [...Object.keys(WRITTEN), 'min', 'max'];

export type FunctionName = keyof typeof FUNCTIONS;

export function isFunctionName(name: string): name is FunctionName {
  return Object.hasOwn(WRITTEN, name);
}

/**
 * The names that no parameter or output can take. The list never grows: a function that is added
 * later leaves its name to documents that use it, and is told from them by its bracket.
 */
export const RESERVED_NAMES: readonly string[] = [
  'pi',
  'sin',
  'cos',
  'tan',
  'asin',
  'acos',
  'atan',
  'sinh',
  'cosh',
  'tanh',
  'exp',
  'log',
  'sqrt',
];
