import { InputError, unknownName } from '@ritz/errors';
import type { Parameter } from '@ritz/expression';
import type { Point } from './schemas/index.ts';

/** Covers a spreadsheet's 15 digits, and a power of a rounded logarithm. */
const ROUNDING = 1e-14;

/** Refuses a key of `named` that is no parameter. `field` says where in the request it stands. */
export function checkParameterNames(
  parameters: readonly Parameter[],
  named: object,
  field: string,
): void {
  const names = parameters.map(({ name }) => name);
  const unknown = Object.keys(named).find((name) => !names.includes(name));
  if (unknown !== undefined)
    throw new InputError(`${field}: ${unknownName('parameter', unknown, names)}`);
}

/** A value that misses an end of the range only by rounding, as `logspace` gives, is that end. */
export function checkInRange({ name, min, max }: Parameter, value: unknown, field: string): number {
  if (typeof value !== 'number' || Number.isNaN(value)) {
    throw new InputError(`${field}.${name} must be a number from ${min} to ${max}`);
  }
  if (value >= min && value <= max) return value;
  const end = value < min ? min : max;
  if (Math.abs(value - end) <= ROUNDING * (Math.abs(end) || max - min)) return end;
  throw new InputError(
    `${field}.${name} is ${value}, outside the range from ${min} to ${max}; give a value within it`,
  );
}

/** The point's values in the parameters' order. Each must be inside the box. */
export function readPoint(parameters: readonly Parameter[], point: Point, field: string): number[] {
  const plain = plainPoint(parameters, point);
  if (plain) return plain;
  const whole = withDefaults(parameters, point, field);
  return parameters.map((parameter, i) => checkInRange(parameter, whole[i], field));
}

/** `readPoint` for a point that has just the parameters, each within its range. */
function plainPoint(parameters: readonly Parameter[], point: Point): number[] | undefined {
  const values: number[] = [];
  for (const key in point) {
    if (values.length === parameters.length) return undefined;
    const { name, min, max } = parameters[values.length];
    // A loop's own key is read several times faster than another name.
    const value = key === name ? point[key] : point[name];
    if (!(typeof value === 'number' && value >= min && value <= max)) return undefined;
    values.push(value);
  }
  return values.length === parameters.length ? values : undefined;
}

/** What `named` gives for each parameter, or else that parameter's default. */
export function withDefaults<Value>(
  parameters: readonly Parameter[],
  named: Readonly<Record<string, Value>>,
  field: string,
): (Value | number)[] {
  checkParameterNames(parameters, named, field);
  const isGiven = ({ name }: Parameter): boolean => Object.hasOwn(named, name);
  const missing = parameters.filter((own) => !isGiven(own) && own.default === undefined);
  if (missing.length === 0)
    return parameters.map((own) => (isGiven(own) ? named[own.name] : own.default!));
  throw new InputError(`${field}: give a value for ${missing.map(({ name }) => name).join(', ')}`);
}

/** One value for each parameter, by name. */
export function byParameter<T>(
  parameters: readonly Parameter[],
  value: (index: number) => T,
): Record<string, T> {
  const result: Record<string, T> = {};
  for (let i = 0; i < parameters.length; i++) result[parameters[i].name] = value(i);
  return result;
}
