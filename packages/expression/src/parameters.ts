/** One side of the parameter box. `min` may equal `max`. */
export interface Parameter {
  readonly name: string;
  readonly min: number;
  readonly max: number;
  readonly scale: 'linear' | 'log';
  /** For a query that leaves it out. */
  readonly default?: number;
  readonly unit?: string;
  readonly description?: string;
  /** In a cell of a local model, the range that this one is a part of. */
  readonly whole?: { readonly min: number; readonly max: number };
}

/** The value a share `t` of the way from `min` to `max` on the parameter's scale; the ends exactly. */
export function fromUnit({ min, max, scale }: Parameter, t: number): number {
  if (t <= 0) return min;
  if (t >= 1) return max;
  const value = scale === 'log' ? min * Math.exp(t * Math.log(max / min)) : min + t * (max - min);
  return Math.min(Math.max(value, min), max);
}

/** The inverse of `fromUnit`. */
export function toUnit({ min, max, scale }: Parameter, value: number): number {
  if (min === max) return 0;
  return scale === 'log'
    ? Math.log(value / min) / Math.log(max / min)
    : (value - min) / (max - min);
}

/** The box that a cell is a part of. Any other box is its own. */
export function wholeBox(parameters: readonly Parameter[]): Parameter[] {
  return parameters.map(({ whole, ...side }) => ({ ...side, ...whole }));
}

/** Geometric on log scales. */
export function boxCentre(parameters: readonly Parameter[]): number[] {
  return parameters.map((parameter) => fromUnit(parameter, 0.5));
}

/** `k = 0.5, angle = 1`, for messages. */
export function describePoint(parameters: readonly Parameter[], point: ArrayLike<number>): string {
  return parameters
    .map(({ name }, i) => `${name} = ${Number(point[i].toPrecision(10))}`)
    .join(', ');
}
