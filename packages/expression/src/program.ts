import { evaluate, variablesOf, type Expression } from './expression.ts';
import { FUNCTIONS, type FunctionName } from './functions.ts';
import {
  clip,
  hull,
  LIBRARY_ROUNDING,
  powerOfIntervals,
  UNDERFLOW,
  type Interval,
} from './interval.ts';

const EPSILON = Number.EPSILON;
const CODES = { '+': 0, '-': 1, shift: 2, '*': 3, '/': 4, '^': 5, negate: 6, min: 7, max: 8 };
const FIRST_FUNCTION = 9;
const FUNCTION_NAMES = Object.keys(FUNCTIONS) as FunctionName[];
const FUNCTION_LIST = Object.values(FUNCTIONS);
const EXP = FIRST_FUNCTION + FUNCTION_NAMES.indexOf('exp');

/** For expressions that were themselves computed, and stand for exact ones that are nearly equal. */
export interface Looseness {
  /** Each result, and each term of each sum, may be off by this share of itself. */
  readonly share: number;
  /** Subtracting one of these from a variable is exact. */
  readonly origins: readonly number[];
}

/**
 * Many expressions as one list of instructions, with common parts computed once. Each value comes
 * with a bound of its rounding error, so that cancellation in `1 - cos(x)` is seen.
 */
export class Program {
  /** The expressions' values after `run`; not finite where one is undefined. */
  readonly values: Float64Array;
  /** Each exact value is within this of the computed one. */
  readonly errors: Float64Array;
  private readonly instructions: Int32Array;
  private readonly registers: Float64Array;
  private readonly radii: Float64Array;
  private readonly results: Int32Array;

  constructor(
    expressions: readonly Expression[],
    private readonly variables: number,
    private readonly looseness: Looseness = { share: 0, origins: [] },
  ) {
    const instructions: number[] = [];
    const registers = new Array<number>(variables).fill(0);
    const places = new Map<Expression | string, number>();
    const once = (key: Expression | string, make: () => number): number => {
      const place = places.get(key) ?? make();
      places.set(key, place);
      return place;
    };
    const emit = (code: number, a: number, b = a): number =>
      once(`${code} ${a} ${b}`, () => {
        instructions.push(code, a, b, registers.length);
        return registers.push(0) - 1;
      });
    const compile = (node: Expression): number =>
      once(node, () => {
        switch (node.kind) {
          case 'variable':
            return node.index;
          case 'constant':
            return once(String(node.value), () => registers.push(node.value) - 1);
          case 'negate':
            return emit(CODES.negate, compile(node.argument));
          case 'call':
            return emit(FIRST_FUNCTION + FUNCTION_NAMES.indexOf(node.name), compile(node.argument));
          case 'binary': {
            const code = isShift(node, looseness.origins) ? 'shift' : node.operator;
            return emit(CODES[code], compile(node.left), compile(node.right));
          }
        }
      });
    this.results = Int32Array.from(expressions, compile);
    this.instructions = Int32Array.from(instructions);
    this.registers = Float64Array.from(registers);
    this.radii = new Float64Array(registers.length);
    this.values = new Float64Array(expressions.length);
    this.errors = new Float64Array(expressions.length);
  }

  /** `errors` also cover any point that is within `doubts` of this one. */
  run(point: ArrayLike<number>, doubts?: ArrayLike<number>): void {
    const { instructions, registers, radii, results, values, errors } = this;
    const { share } = this.looseness;
    for (let i = 0; i < this.variables; i++) {
      registers[i] = point[i];
      radii[i] = doubts ? doubts[i] : 0;
    }
    for (let k = 0; k < instructions.length; k += 4) {
      const code = instructions[k];
      const a = registers[instructions[k + 1]];
      const b = registers[instructions[k + 2]];
      const ra = radii[instructions[k + 1]];
      const rb = radii[instructions[k + 2]];
      let value: number;
      let radius: number;
      if (code <= CODES.shift) {
        value = code === CODES['+'] ? a + b : a - b;
        radius = ra + rb + EPSILON * Math.abs(value);
        if (code !== CODES.shift) radius += share * (Math.abs(a) + Math.abs(b));
      } else if (code === CODES['*']) {
        value = a * b;
        radius = Math.abs(a) * rb + Math.abs(b) * ra + ra * rb + EPSILON * Math.abs(value);
        if (isTiny(value) && !isZero(a, ra) && !isZero(b, rb)) radius += UNDERFLOW;
      } else if (code === CODES['/']) {
        value = a / b;
        const least = Math.abs(b) - rb;
        radius = least > 0 ? ra / least + Math.abs(value) * (rb / least + EPSILON) : Infinity;
        if (isTiny(value) && !isZero(a, ra)) radius += UNDERFLOW;
      } else if (code === CODES.negate) {
        value = -a;
        radius = ra;
      } else if (code === CODES['^']) {
        value = a ** b;
        radius = reach(
          value,
          ra + rb === 0 && !isTiny(value) ? undefined : powerOfIntervals(ball(a, ra), ball(b, rb)),
        );
      } else if (code < FIRST_FUNCTION) {
        value = code === CODES.min ? Math.min(a, b) : Math.max(a, b);
        // One that loses by more than both doubts has no say. An undefined one stays undefined.
        const isClear = Math.abs(a - b) > 2 * (ra + rb);
        radius = isClear ? (value === a ? ra : rb) : Math.max(ra, rb);
        value += 0 * a + 0 * b;
      } else if (code === EXP && ra < 1) {
        // An interpolated spot has hundreds of these, which need no intervals: e^r − 1 < r + r².
        value = Math.exp(a);
        radius = value * (ra * (1 + ra) * (1 + 2 * LIBRARY_ROUNDING) + LIBRARY_ROUNDING);
        if (isTiny(value)) radius += 2 * UNDERFLOW;
      } else {
        const { evaluate, image, domain } = FUNCTION_LIST[code - FIRST_FUNCTION];
        value = evaluate(a);
        radius = reach(
          value,
          ra === 0 && a !== 0 && !isTiny(value) ? undefined : image(clip(ball(a, ra), domain)),
        );
      }
      registers[instructions[k + 3]] = value;
      radii[instructions[k + 3]] = radius;
    }
    for (let k = 0; k < results.length; k++) {
      values[k] = registers[results[k]];
      errors[k] = radii[results[k]] + share * Math.abs(values[k]);
    }
  }
}

export function isShift(
  node: Expression & { kind: 'binary' },
  origins: readonly number[],
): boolean {
  const { operator, left, right } = node;
  if (operator !== '-' || left.kind !== 'variable' || variablesOf(right).length > 0) return false;
  return origins.includes(evaluate(right, []));
}

function isTiny(value: number): boolean {
  return Math.abs(value) < UNDERFLOW;
}

function isZero(centre: number, radius: number): boolean {
  return centre === 0 && radius === 0;
}

function ball(centre: number, radius: number): Interval {
  return radius === 0 ? { lower: centre, upper: centre } : hull(centre - radius, centre + radius);
}

/** How far the exact value may be from a computed one; there is no image for an exact argument. */
function reach(value: number, image: Interval | undefined): number {
  if (image === undefined) return LIBRARY_ROUNDING * Math.abs(value);
  return Math.max(image.upper - value, value - image.lower);
}
