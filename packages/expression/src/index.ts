export { Batch } from './batch.ts';
export { findMinimum, findUndefinedPoint, type Minimum } from './box-search.ts';
export { add, call, choose, divide, negate, ONE, power, subtract, times, ZERO } from './build.ts';
export { differentiate, differentiateAlong } from './differentiate.ts';
export { enclose, type Enclosure } from './enclose.ts';
export {
  constant,
  evaluate,
  hasKink,
  isChoice,
  isConstant,
  kinksOf,
  substitute,
  variablesOf,
  type Expression,
} from './expression.ts';
export { format } from './format.ts';
export { RESERVED_NAMES } from './functions.ts';
export { readInequality, type Inequality } from './inequality.ts';
export { addIntervals, UNDERFLOW, type Interval } from './interval.ts';
export { localOrigin, parameterOrigin } from './local-origin.ts';
export { clamp, rounded } from './numbers.ts';
export {
  boxCentre,
  describePoint,
  fromUnit,
  toUnit,
  wholeBox,
  type Parameter,
} from './parameters.ts';
export { parse, parseAll } from './parse.ts';
export { Program, type Looseness } from './program.ts';
export { ratio, scaled } from './ratio.ts';
export { magnitude, ROUND_UP, TaylorBox, total, type Taylor } from './taylor/box.ts';
export { negated } from './taylor/compose.ts';
export { Expansion } from './taylor/expansion.ts';
