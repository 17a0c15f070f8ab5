import { applyOperator, type Expression, type Operator } from './expression.ts';
import { FUNCTIONS } from './functions.ts';

/** Places are taken so many at a time, which keeps the registers in the cache. */
const CHUNK = 64;
const HIGHEST_PRODUCT = 8;
const [PLUS, MINUS, TIMES, OVER] = [0, 1, 2, 3];
const Code = {
  '+': PLUS,
  '-': MINUS,
  '*': TIMES,
  '/': OVER,
  constant: 4,
  shared: 5,
  load: 6,
  other: 7,
  exp: 8,
};

/** Writes a variable's values at `count` places from number `first` on, starting at `into[at]`. */
export type Loader = (
  variable: number,
  first: number,
  count: number,
  into: Float64Array,
  at: number,
) => void;

interface Instruction {
  readonly code: number;
  /** Where its operands and its result are among the registers. A variable's `a` is its index. */
  readonly a: number;
  readonly b: number;
  readonly to: number;
  readonly value: number;
  readonly apply?: (a: number, b: number) => number;
  readonly varies: boolean;
  /** Whether it is the same at every place, but is read by something that is not. */
  spreads: boolean;
}

let registers = new Float64Array(0);

/** Many expressions at many places, without error bounds. All places share the first variables. */
export class Batch {
  private readonly instructions: Instruction[] = [];
  private readonly results: readonly Instruction[];

  constructor(expressions: readonly Expression[], shared: number) {
    const { instructions } = this;
    const known = new Map<Expression | string, Instruction>();
    const once = (key: Expression | string, make: () => Instruction): Instruction => {
      if (!known.has(key)) known.set(key, make());
      return known.get(key)!;
    };
    const push = (
      { code, a = 0, b = 0, value = 0, apply }: Partial<Instruction> & { code: number },
      varies: boolean,
    ): Instruction => {
      const to = CHUNK * instructions.length;
      instructions.push({ code, a, b, to, value, apply, varies, spreads: false });
      return instructions.at(-1)!;
    };
    const emit = (
      name: string,
      a: Instruction,
      b: Instruction,
      apply?: Instruction['apply'],
    ): Instruction =>
      once(`${name} ${a.to} ${b.to}`, () => {
        const varies = a.varies || b.varies;
        for (const operand of [a, b]) operand.spreads ||= varies && !operand.varies;
        const code = apply ? Code.other : Code[name as '+'];
        return push({ code, a: a.to, b: b.to, apply }, varies);
      });
    const number = (value: number): Instruction =>
      once(`${value}`, () => push({ code: Code.constant, value }, false));
    const raised = (base: Instruction, n: number): Instruction =>
      n === 1 ? base : emit('*', raised(base, n >> 1), raised(base, n - (n >> 1)));
    const binary = (operator: Operator, a: Instruction, b: Instruction): Instruction => {
      if (operator in Code) return emit(operator, a, b);
      const n = operator === '^' && b.code === Code.constant ? b.value : 0;
      if (Number.isInteger(n) && n > 0 && n <= HIGHEST_PRODUCT) return raised(a, n);
      return emit(operator, a, b, (x, y) => applyOperator(operator, x, y));
    };
    const compile = (node: Expression): Instruction =>
      once(node, () => {
        if (node.kind === 'constant') return number(node.value);
        if (node.kind === 'binary')
          return binary(node.operator, compile(node.left), compile(node.right));
        if (node.kind === 'variable') {
          const varies = node.index >= shared;
          const code = varies ? Code.load : Code.shared;
          return once(`#${node.index}`, () => push({ code, a: node.index }, varies));
        }
        const argument = compile(node.argument);
        if (node.kind === 'negate') return emit('-', number(0), argument);
        if (node.name === 'exp') return emit(node.name, argument, argument);
        return emit(node.name, argument, argument, FUNCTIONS[node.name].evaluate);
      });
    this.results = expressions.map(compile);
    for (const result of this.results) result.spreads ||= !result.varies;
  }

  /** Expression k's value at place i goes to `into[k · count + i]`. */
  run(point: ArrayLike<number>, count: number, into: Float64Array, load?: Loader): void {
    const { instructions, results } = this;
    if (registers.length < CHUNK * instructions.length)
      registers = new Float64Array(CHUNK * instructions.length);
    const r = registers;
    for (let first = 0; first < count; first += CHUNK) {
      const length = Math.min(CHUNK, count - first);
      for (const { code, a, b, to, value, apply, varies, spreads } of instructions) {
        if (!varies && first > 0) continue;
        const n = varies ? length : 1;
        if (code === TIMES) for (let i = 0; i < n; i++) r[to + i] = r[a + i] * r[b + i];
        else if (code === PLUS) for (let i = 0; i < n; i++) r[to + i] = r[a + i] + r[b + i];
        else if (code === MINUS) for (let i = 0; i < n; i++) r[to + i] = r[a + i] - r[b + i];
        else if (code === OVER) for (let i = 0; i < n; i++) r[to + i] = r[a + i] / r[b + i];
        else if (code === Code.exp) for (let i = 0; i < n; i++) r[to + i] = Math.exp(r[a + i]);
        else if (apply) for (let i = 0; i < n; i++) r[to + i] = apply(r[a + i], r[b + i]);
        else if (varies) load!(a, first, n, r, to);
        else r[to] = code === Code.shared ? point[a] : value;
        if (spreads) for (let i = 1; i < length; i++) r[to + i] = r[to];
      }
      for (let k = 0; k < results.length; k++) {
        const { to } = results[k];
        for (let i = 0, at = k * count + first; i < length; i++) into[at + i] = r[to + i];
      }
    }
  }
}
