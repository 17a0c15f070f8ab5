import { InputError } from '@ritz/errors';
import { boxCentre, fromUnit, toUnit } from '@ritz/expression';
import {
  analyze,
  dot,
  Lu,
  multiply,
  scatter,
  speedUpProducts,
  type SparseMatrix,
} from '@ritz/linalg';
import { byDistance, newton, type Solve } from '@ritz/online';
import type { AffineSystem, NonlinearEquations, NonlinearOutput } from '@ritz/problem';
import { checkRoom } from '../full/memory.ts';
import type { Point } from '../sampling.ts';
import { Assembler, type Fault } from './assembler.ts';
import type { FullState } from './compiled-term.ts';
import { checkBalance, describeFault, noSolution } from './failures.ts';
import { startingLevels } from './starts.ts';

/** A flow's pressures get this share of the inner product on their diagonal, so that no pivot is zero. */
const REGULARISATION = 1e-7;
/** The way from a solved point to a new one is halved at most so many times over. */
const MOST_HALVINGS = 4;
/** Solutions are kept to start from, up to so many of them and of their numbers. */
const MOST_KNOWN = { solutions: 300, numbers: 2e7 };

/** A step of backward Euler. */
export interface Step {
  readonly last: Float64Array;
  readonly pace: number;
}

/** What the search for one solution has met. */
interface Setbacks {
  fault?: { fault: Fault; point: Point };
  unstable?: { point: Point; values: Float64Array };
}

/** Solves a nonlinear problem on its whole mesh. */
export class FullEquations {
  readonly equations: NonlinearEquations;
  readonly assembler: Assembler;
  readonly innerProduct: SparseMatrix;
  /** The unknowns whose values are given, in the order of `givenAt`. */
  readonly held: Int32Array;
  /** The first component's function 1. */
  readonly one: Float64Array;
  /** The first pressure's unknown, or else their number. */
  readonly pressures: number;
  readonly isFlow: boolean;
  /** Where no stable state was found. From then on any root will do. */
  unstableAt?: Point;
  private readonly known: { point: Point; values: Float64Array }[] = [];
  private lu?: Lu;
  private setbacks: Setbacks = {};

  constructor(readonly system: AffineSystem) {
    const { given, norm, space, components } = (this.equations = system.nonlinear!);
    this.assembler = new Assembler(system);
    this.held = Int32Array.from(given.flatMap(({ unknowns }) => [...unknowns]));
    this.one = new Float64Array(space.size).fill(1, 0, space.components[0].count);
    this.isFlow = components.length > 1;
    this.pressures = this.isFlow ? space.components[components.length - 1].offset : space.size;
    this.assembler.ground.moveTo(boxCentre(system.parameters));
    this.innerProduct = this.assembler.jacobian(norm, { values: this.one });
    speedUpProducts([this.innerProduct]);
  }

  norm(x: Float64Array): number {
    return Math.sqrt(Math.abs(dot(x, multiply(this.innerProduct, x))));
  }

  givenAt(point: Point, given = this.equations.given): Float64Array {
    this.assembler.ground.moveTo(point);
    const parts = given.map((term) => {
      const values = this.assembler.values(term, { values: this.one });
      const site = values.findIndex((value) => !Number.isFinite(value));
      if (site < 0) return [...values];
      throw new InputError(describeFault(this.assembler.ground, { term, site }, point));
    });
    return Float64Array.from(parts.flat());
  }

  /**
   * The steady state. Every solution is reached from that at the centre of the box, so that they lie
   * on one branch. A `guess`, which is tried first, must be near that branch.
   */
  solve(point: Point, guess?: Float64Array): Float64Array {
    const { parameters } = this.system;
    const { known } = this;
    const isAt = (other: Point): boolean => other.every((value, i) => value === point[i]);
    const before = known.find((own) => isAt(own.point));
    if (before) return before.values.slice();
    const centre = boxCentre(parameters);
    this.setbacks = {};
    let values = guess && this.steady(point, guess);
    if (!values && known.length === 0 && !isAt(centre)) this.solve(centre);
    if (!values && known.length > 0) {
      const [nearest] = byDistance(parameters, known, point);
      this.setbacks = {};
      values = this.follow(nearest.point, nearest.values, point, MOST_HALVINGS);
    }
    values ??= this.solveAfresh(point, this.setbacks);
    if (known.length < Math.min(MOST_KNOWN.solutions, MOST_KNOWN.numbers / values.length))
      known.push({ point, values: values.slice() });
    return values;
  }

  /** The steady state from no earlier one. */
  solveAfresh(point: Point, earlier: Setbacks = {}): Float64Array {
    this.setbacks = earlier;
    const { assembler, equations, one } = this;
    const uniform = (level: number): Float64Array => one.map(() => level);
    const lost = (level: number): number => {
      assembler.ground.moveTo(point);
      const { vector, fault } = assembler.residual(equations.terms, { values: uniform(level) });
      return fault ? NaN : dot(one, vector);
    };
    for (const level of this.isFlow ? [0] : startingLevels(this.givenAt(point), lost)) {
      const values = this.steady(point, uniform(level));
      if (values) return values;
    }
    const { fault, unstable } = this.setbacks;
    if (unstable?.point !== point) throw noSolution(assembler.ground, point, fault, 'steady state');
    this.unstableAt = point;
    return unstable.values;
  }

  /**
   * The steady state near a start, if there is one that a body would stay in. Radiation has a second
   * root below absolute zero, and a source that grows with u has one above the true temperature. At
   * those, more heat would make the body colder.
   */
  steady(point: Point, start: Float64Array): Float64Array | undefined {
    const values = this.newton(point, start);
    if (!values || this.isFlow || this.unstableAt) return values;
    const heating = this.heating();
    const warming = heating.slice();
    this.lu!.solve(warming);
    if (!(dot(heating, warming) < 0)) return values;
    if (this.setbacks.unstable?.point !== point) this.setbacks.unstable = { point, values };
    return undefined;
  }

  /** Gives what finds steady states very near to this one from a guess, all by one factor. */
  around(
    point: Point,
    values: Float64Array,
  ): (near: Point, guess: Float64Array) => Float64Array | undefined {
    this.assembler.ground.moveTo(point);
    const solve = this.tangent({ values })?.solve;
    return (near, guess) => this.newton(near, guess, undefined, solve);
  }

  /** The load of an even source. */
  heating(): Float64Array {
    const load = multiply(this.innerProduct, this.one);
    for (const i of this.held) load[i] = 0;
    return load;
  }

  /** The state after a step in time. */
  advance(point: Point, step: Step): Float64Array {
    this.setbacks = {};
    const values = this.newton(point, step.last, step);
    if (values) return values;
    throw noSolution(
      this.assembler.ground,
      point,
      this.setbacks.fault,
      'state at the end of a step',
    );
  }

  /** The Jacobian at the ground's point, with the rows of given values those of the identity. */
  tangent(state: FullState): { solve: Solve; solveTransposed: Solve } | undefined {
    const matrix = this.assembler.jacobian(this.equations.terms, state);
    const { rowStart, column, values } = matrix;
    for (let i = this.pressures; i < matrix.rows; i++) {
      const k = column.indexOf(i, rowStart[i]);
      values[k] -= REGULARISATION * this.innerProduct.values[k];
    }
    for (const i of this.held)
      for (let k = rowStart[i]; k < rowStart[i + 1]; k++) values[k] = Number(column[k] === i);
    if (this.lu === undefined) {
      const analysis = analyze(matrix);
      checkRoom(analysis.size, analysis.bytes.lu);
      this.lu = new Lu(analysis);
    }
    const { lu } = this;
    const by =
      (method: 'solve' | 'solveTransposed'): Solve =>
      (b) => {
        const x = b.slice();
        lu[method](x);
        return x;
      };
    return lu.factor(values)
      ? { solve: by('solve'), solveTransposed: by('solveTransposed') }
      : undefined;
  }

  outputs(point: Point, values: Float64Array, step?: Step): Record<string, number> {
    const { assembler, equations } = this;
    assembler.ground.moveTo(point, 0, step?.pace);
    const state = { values, last: step?.last };
    let whole: Float64Array | undefined;
    const value = ({ tested, residual, extreme }: NonlinearOutput): number => {
      if (extreme) {
        const { sign, term } = extreme;
        return (
          sign * assembler.values(term, state).reduce((a, b) => Math.max(a, sign * b), -Infinity)
        );
      }
      return tested.reduce(
        (sum, { terms, test = this.one }) =>
          sum + dot(test, assembler.residual(terms, state).vector),
        residual ? dot(residual, (whole ??= assembler.residual(equations.terms, state).vector)) : 0,
      );
    };
    return Object.fromEntries(equations.outputs.map((output) => [output.name, value(output)]));
  }

  /** From the solution at one point to that at another, in shorter stages if need be. */
  private follow(
    from: Point,
    start: Float64Array,
    to: Point,
    halvings: number,
  ): Float64Array | undefined {
    const direct = this.steady(to, start);
    if (direct || halvings === 0) return direct;
    const middle = this.system.parameters.map((side, i) =>
      fromUnit(side, (toUnit(side, from[i]) + toUnit(side, to[i])) / 2),
    );
    const halfway = this.follow(from, start, middle, halvings - 1);
    return halfway && this.follow(middle, halfway, to, halvings - 1);
  }

  private newton(
    point: Point,
    start: Float64Array,
    step?: Step,
    first?: Solve,
  ): Float64Array | undefined {
    const { assembler, equations, held, setbacks } = this;
    const given = this.givenAt(point);
    assembler.ground.moveTo(point, 0, step?.pace);
    if (equations.pinned !== undefined) {
      const values = scatter(new Float64Array(start.length), held, given);
      const { vector } = assembler.residual(equations.terms, { values });
      checkBalance(assembler.ground, vector.subarray(this.pressures));
    }
    const norm = (x: Float64Array): number => this.norm(x);
    const last = step?.last;
    const solution = newton(
      {
        residual: (values) => {
          const { vector, fault } = assembler.residual(equations.terms, { values, last });
          if (fault && setbacks.fault?.fault.positive === undefined)
            setbacks.fault = { fault, point };
          held.forEach((i, k) => (vector[i] = values[i] - given[k]));
          return fault ? undefined : vector;
        },
        factor: (values) => this.tangent({ values, last })?.solve,
        norm,
        scale: norm,
      },
      start,
      first,
    );
    return solution && scatter(solution, held, given);
  }
}
