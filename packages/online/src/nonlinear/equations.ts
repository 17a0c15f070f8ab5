import { InputError } from '@ritz/errors';
import { describePoint, toUnit, type Parameter } from '@ritz/expression';
import { addScaled, norm } from '@ritz/linalg';
import type { Order } from '@ritz/model';
import type { NonlinearSystem } from './data.ts';
import { Ground } from './ground.ts';
import { inverter, type Invert } from './inverse.ts';
import { newton, type Solve } from './newton.ts';
import { Rule } from './rule.ts';
import { Tensor } from './tensor.ts';

const STARTS_TRIED = 4;

export class NotConverged extends InputError {}

/** A solution in some first functions of the basis. */
export interface Level {
  /** For each derivative. */
  readonly coordinates: readonly Float64Array[];
  readonly outputs: readonly Float64Array[];
  /** Of all the equations. */
  readonly residual: Float64Array;
  /** Of each maximum or minimum. */
  readonly places: readonly (number[] | undefined)[];
}

/** Some known points, with those nearest to `point` first. */
export function byDistance<Known extends { readonly point: ArrayLike<number> }>(
  parameters: readonly Parameter[],
  known: readonly Known[],
  point: readonly number[],
): Known[] {
  const here = parameters.map((side, i) => toUnit(side, point[i]));
  return known
    .map((own) => ({
      own,
      distance: here.reduce((sum, t, i) => sum + (toUnit(parameters[i], own.point[i]) - t) ** 2, 0),
    }))
    .sort((a, b) => a.distance - b.distance)
    .map(({ own }) => own);
}

/** The reduced equations and outputs, as functions of a state's coordinates, at the ground's point. */
export class ReducedEquations {
  readonly ground: Ground;
  /** For each maximum or minimum, the site at which the last evaluation found it. */
  private readonly winners: number[] = [];
  private readonly given: Rule;
  private readonly atStart?: Rule;
  private readonly equations: Rule;
  private readonly tensor?: Tensor;
  private readonly integrals: Rule;
  private readonly extremes: readonly { output: number; sign: number; rule: Rule }[];
  private readonly ofOutputs: readonly Rule[];
  private readonly invert: Invert;
  private readonly ofEstimate: readonly Invert[];

  constructor(readonly data: NonlinearSystem) {
    const { lifted, basis, outputs } = data;
    const ground = (this.ground = new Ground(data));
    const width = lifted + basis;
    this.given = new Rule(ground, data.given, 0, lifted);
    this.atStart = data.time && new Rule(ground, data.time.initial, 0, lifted);
    this.equations = new Rule(ground, data.equations, width, basis + outputs.length);
    this.tensor = data.tensor && new Tensor(ground, data.tensor, width, basis + outputs.length);
    this.integrals = new Rule(ground, data.integrals, width, outputs.length);
    this.extremes = outputs.flatMap(({ extreme }, output) =>
      extreme
        ? { output, sign: extreme.sign, rule: new Rule(ground, [extreme.term], width, 0) }
        : [],
    );
    this.ofOutputs = [this.integrals, ...this.extremes.map(({ rule }) => rule)];
    this.invert = inverter(basis);
    this.ofEstimate = [inverter(basis), inverter(basis)];
  }

  /** Derivative number d of the state at time 0, after all lower ones. */
  initial(d: number): Float64Array {
    return this.lifting(0, d, this.atStart);
  }

  /** A state's first n coordinates in the basis. */
  inBasis(coordinates: Float64Array, n: number): Float64Array {
    const { lifted } = this.data;
    const first = new Float64Array(n);
    first.set(coordinates.subarray(lifted, lifted + n));
    return first;
  }

  /** The first n coordinates of the state that has the point's given values, and is nearest to this one. */
  nearest(coordinates: Float64Array, n: number): Float64Array {
    const { gram, lifted, basis } = this.data;
    const near = this.inBasis(coordinates, n);
    this.lifting(0).forEach((given, l) =>
      addScaled(near, coordinates[l] - given, gram.subarray(l * (lifted + basis) + lifted)),
    );
    return near;
  }

  /** Sets the state before a step, with its derivatives. */
  stepFrom(last: readonly Float64Array[]): void {
    last.forEach((coordinates, d) => this.equations.interpolate(coordinates, 'last', d));
  }

  /** Solves n equations, starting from the steady states that are known nearest. */
  steadyState(n: number, when?: string): Float64Array {
    const { parameters, starts } = this.data;
    for (const start of byDistance(parameters, starts, this.ground.point).slice(0, STARTS_TRIED)) {
      const found = this.solve(start.coordinates.slice(0, n));
      if (found) return found;
    }
    return this.fail(when);
  }

  /** A solution's outputs, and the derivatives of both. */
  expand(solution: Float64Array, order: Order): Level {
    const { lifted, basis } = this.data;
    const values = this.evaluate(solution);
    const places = this.data.outputs.map(
      ({ extreme }, k) => extreme && this.ground.placeOf(extreme.term, this.winners[k]),
    );
    const [coordinates, outputs] = [[solution], [values.subarray(basis)]];
    const level = { coordinates, outputs, places, residual: values.subarray(0, basis) };
    if (order === 0) return level;
    const n = solution.length - lifted;
    const solve = this.invert(this.slopes(n)) ?? this.fail();
    for (let d = 1; d < this.ground.derivatives.count(order); d++) {
      const change = (coordinates[d] = this.lifting(n, d));
      addScaled(change.subarray(lifted), -1, solve(this.evaluate(change, d)));
      outputs[d] = this.evaluate(change, d).subarray(basis);
    }
    return level;
  }

  /** The inverses of the whole basis's Jacobian and of its transpose, which last until the next call. */
  inverses(slopes: readonly Float64Array[]): Solve[] {
    const transposed = slopes.map((_, i) => {
      const row = new Float64Array(slopes.length);
      for (let j = 0; j < row.length; j++) row[j] = slopes[j][i];
      return row;
    });
    return [slopes, transposed].map((matrix, k) => this.ofEstimate[k](matrix) ?? this.fail());
  }

  fail(when = ''): never {
    const { parameters, point } = this.ground;
    throw new NotConverged(
      `${when}Newton's method does not converge at ${describePoint(parameters, point)}, so the model ` +
        'has no answer there; leave out "size", or train with ranges nearer to that point',
    );
  }

  norm(coordinates: Float64Array): number {
    const { gram, lifted, basis } = this.data;
    let square = 0;
    // The basis is orthonormal.
    for (let j = 0; j < coordinates.length; j++) {
      const own = coordinates[j];
      square += own * own * (j < lifted ? gram[j * (lifted + basis + 1)] : 1);
      for (let l = Math.min(j, lifted) - 1; l >= 0; l--)
        square += 2 * own * coordinates[l] * gram[l * (lifted + basis) + j];
    }
    return Math.sqrt(Math.max(square, 0));
  }

  scale(coordinates: Float64Array): number {
    return Math.max(this.norm(coordinates), this.data.leastScale);
  }

  /** Solves as many equations as `start` has coordinates in the basis. */
  solve(start: Float64Array, first?: Solve): Float64Array | undefined {
    const { equations, tensor, data, invert } = this;
    const whole = this.lifting(start.length);
    const at = (x: Float64Array): Float64Array => (whole.set(x, data.lifted), whole);
    const solution = newton(
      {
        residual(x) {
          if (!equations.evaluate(at(x))) return undefined;
          const residual = equations.tested(x.length).slice();
          tensor?.evaluate(whole);
          tensor?.addTo(residual);
          return residual;
        },
        factor(x) {
          equations.evaluate(at(x));
          equations.linearise();
          tensor?.evaluate(whole);
          return invert(
            Array.from(x, (_, j) => {
              equations.slope(data.lifted + j);
              const column = equations.tested(x.length).slice();
              tensor?.addSlopeTo(column, data.lifted + j);
              return column;
            }),
          );
        },
        norm,
        scale: (x) => this.scale(at(x)),
      },
      start,
      first,
    );
    return solution && at(solution);
  }

  /** Every equation's residual and then every output; or their derivative number d, after all lower ones. */
  private evaluate(coordinates: Float64Array, d = 0): Float64Array {
    for (const rule of [this.equations, ...this.ofOutputs]) rule.evaluate(coordinates, d);
    for (const { output, sign, rule } of d === 0 ? this.extremes : []) {
      const { fluxes, parts } = rule;
      let best = 0;
      for (let i = 1; i < parts[0].count; i++) if (sign * fluxes[i] > sign * fluxes[best]) best = i;
      this.winners[output] = best;
    }
    const all = this.gathered();
    this.tensor?.evaluate(coordinates, d);
    this.tensor?.addTo(all, d);
    return all;
  }

  /** The derivatives of those by the first n coordinates in the basis, at the state last evaluated. */
  slopes(n: number): Float64Array[] {
    const rules = [this.equations, ...this.ofOutputs];
    for (const rule of rules) rule.linearise();
    return Array.from({ length: n }, (_, j) => {
      for (const rule of rules) rule.slope(this.data.lifted + j);
      const column = this.gathered();
      this.tensor?.addSlopeTo(column, this.data.lifted + j);
      return column;
    });
  }

  /** The lifted functions' coordinates, or their derivative number d, and then n zeros. */
  private lifting(n: number, d = 0, rule = this.given): Float64Array {
    const coordinates = new Float64Array(this.data.lifted + n);
    rule.evaluate(new Float64Array(), d);
    coordinates.set(rule.tested());
    return coordinates;
  }

  private gathered(): Float64Array {
    const all = this.equations.tested().slice();
    const outputs = addScaled(all.subarray(this.data.basis), 1, this.integrals.tested());
    for (const { output, rule } of this.extremes)
      outputs[output] = rule.fluxes[this.winners[output]];
    return all;
  }
}
