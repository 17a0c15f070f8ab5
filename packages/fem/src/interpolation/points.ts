// The points of the box at which a datum is sampled.
import { boxCentre, fromUnit, toUnit, type Parameter } from '@ritz/expression';

/** All corners are tried of at most so many axes. */
const MOST_AXES = 10;

export class Points {
  /** `axes` are the parameters that the datum depends on. */
  constructor(
    readonly parameters: readonly Parameter[],
    readonly axes: readonly number[],
    readonly random: () => number,
  ) {}

  /** Errors are largest at the box's faces, so a tenth of the coordinates lie on one. */
  fresh(): number[] {
    return this.parameters.map((own) =>
      fromUnit(own, 0.5 + 0.506 * Math.cos(Math.PI * this.random())),
    );
  }

  /** No coordinate moves by more than `reach`, as a share of its range. */
  near(point: readonly number[], reach: number): number[] {
    return this.parameters.map((own, axis) =>
      fromUnit(own, toUnit(own, point[axis]) + reach * (2 * this.random() - 1)),
    );
  }

  /** All of them, or of too many some random ones, with the lowest and the highest. */
  corners(): number[][] {
    const { parameters, axes } = this;
    const count = 2 ** Math.min(axes.length, MOST_AXES);
    return Array.from({ length: count }, (_, k) => {
      const point = boxCentre(parameters);
      const isRandom = axes.length > MOST_AXES && k > 0 && k < count - 1;
      axes.forEach((axis, bit) => {
        const isHigh = isRandom ? this.random() < 0.5 : (k >> (bit % MOST_AXES)) & 1;
        point[axis] = parameters[axis][isHigh ? 'max' : 'min'];
      });
      return point;
    });
  }
}
