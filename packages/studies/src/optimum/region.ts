import { InputError } from '@ritz/errors';
import { describePoint, fromUnit, toUnit, type Parameter } from '@ritz/expression';
import {
  byParameter,
  checkInRange,
  checkParameterNames,
  type OptimizeRequest,
  type Point,
} from '@ritz/model';
import type { Vector } from '@ritz/optimize';

/**
 * The part of a model's box that a request searches. A *unit point* has a coordinate from 0 to 1 for
 * each parameter that may move, on that parameter's scale.
 */
export class Region {
  readonly sides: readonly Parameter[];
  /** The places of the parameters that may move. */
  readonly moving: readonly number[];
  readonly start: Vector;
  private readonly given: readonly number[];

  constructor(parameters: readonly Parameter[], request: OptimizeRequest) {
    const { ranges = {}, fixed = {}, start = {} } = request;
    for (const [field, named] of Object.entries({ fixed, start }))
      checkParameterNames(parameters, named, field);
    this.sides = narrowedBox(parameters, ranges, 'ranges').map((side) => {
      const { name } = side;
      if (!Object.hasOwn(fixed, name)) return side;
      const value = checkInRange(side, fixed[name], 'fixed');
      return { ...side, min: value, max: value };
    });
    this.moving = [...this.sides.keys()].filter((i) => this.sides[i].min < this.sides[i].max);
    this.given = this.sides.map((side) =>
      Object.hasOwn(start, side.name) && side.min < side.max
        ? checkInRange(side, start[side.name], 'start')
        : fromUnit(side, 0.5),
    );
    this.start = this.unit(this.given);
  }

  /** Every parameter's value. The start is not rounded on its way there and back. */
  point(unit: Vector): number[] {
    const point = [...this.given];
    this.moving.forEach((i, k) => {
      if (unit[k] !== this.start[k]) point[i] = fromUnit(this.sides[i], unit[k]);
    });
    return point;
  }

  unit(point: readonly number[]): Vector {
    return this.moving.map((i) => toUnit(this.sides[i], point[i]));
  }

  named(unit: Vector): Point {
    const point = this.point(unit);
    return byParameter(this.sides, (i) => point[i]);
  }

  describe(unit: Vector): string {
    return describePoint(this.sides, this.point(unit));
  }

  /** The moving parameters' first and second derivatives with respect to their unit coordinates. */
  stretch(point: Vector): { first: number; second: number }[] {
    return this.moving.map((i) => {
      const { min, max, scale } = this.sides[i];
      if (scale === 'linear') return { first: max - min, second: 0 };
      const logRatio = Math.log(max / min);
      return { first: point[i] * logRatio, second: point[i] * logRatio ** 2 };
    });
  }
}

export function narrowedBox(
  parameters: readonly Parameter[],
  ranges: NonNullable<OptimizeRequest['ranges']>,
  field: string,
): Parameter[] {
  checkParameterNames(parameters, ranges, field);
  return parameters.map((parameter) => {
    const { name } = parameter;
    if (!Object.hasOwn(ranges, name)) return parameter;
    const { min = parameter.min, max = parameter.max } = ranges[name];
    for (const limit of [min, max]) checkInRange(parameter, limit, field);
    if (min > max) throw new InputError(`${field}.${name}: min ${min} is above max ${max}`);
    return { ...parameter, min, max };
  });
}
