import { InputError } from '@ritz/errors';
import { boxCentre, fromUnit, toUnit } from '@ritz/expression';
import { analyze, dot, Lu, multiply, scatter, type SparseMatrix } from '@ritz/linalg';
import { byDistance, newton, type Solve } from '@ritz/online';
import type { AffineSystem, NonlinearEquations, NonlinearOutput } from '@ritz/problem';
import { checkRoom } from '../full/memory.ts';
import type { Point } from '../sampling.ts';
import { Assembler, type Fault, type FullState } from './assembler.ts';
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
  private readonly known: { point: Point; values: Float64Array }[] = [];
  private lu?: Lu;
  private fault?: { fault: Fault; point: Point };

  constructor(readonly system: AffineSystem) {
    const { given, norm, space, components } = (this.equations = system.nonlinear!);
    this.assembler = new Assembler(system);
    this.held = Int32Array.from(given.flatMap(({ unknowns }) => [...unknowns]));
    this.one = new Float64Array(space.size).fill(1, 0, space.components[0].count);
    this.pressures =
      components.length > 1 ? space.components[components.length - 1].offset : space.size;
    this.assembler.ground.moveTo(boxCentre(system.parameters));
    this.innerProduct = this.assembler.jacobian(norm, { values: this.one });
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
   * on one branch. `guess` is tried first.
   */
  solve(point: Point, guess?: Float64Array): Float64Array {
    const { parameters } = this.system;
    const { known } = this;
    if (known.length === 0) {
      const centre = boxCentre(parameters);
      known.push({ point: centre, values: this.solveAfresh(centre) });
    }
    const [nearest] = byDistance(parameters, known, point);
    if (nearest.point.every((value, i) => value === point[i])) return nearest.values.slice();
    this.fault = undefined;
    const values =
      (guess && this.newton(point, guess)) ??
      this.follow(nearest.point, nearest.values, point, MOST_HALVINGS) ??
      this.solveAfresh(point, this.fault);
    if (known.length < Math.min(MOST_KNOWN.solutions, MOST_KNOWN.numbers / values.length))
      known.push({ point, values: values.slice() });
    return values;
  }

  /** The steady state from no earlier one. */
  solveAfresh(point: Point, earlier?: typeof this.fault): Float64Array {
    this.fault = earlier;
    const { assembler, equations, one } = this;
    const uniform = (level: number): Float64Array => one.map(() => level);
    const lost = (level: number): number => {
      assembler.ground.moveTo(point);
      const { vector, fault } = assembler.residual(equations.terms, { values: uniform(level) });
      return fault ? NaN : dot(one, vector);
    };
    const isFlow = this.pressures < one.length;
    for (const level of isFlow ? [0] : startingLevels(this.givenAt(point), lost)) {
      const values = this.newton(point, uniform(level));
      if (values) return values;
    }
    throw noSolution(this.assembler.ground, point, this.fault, 'steady state');
  }

  /** The state after a step in time. */
  advance(point: Point, step: Step): Float64Array {
    this.fault = undefined;
    const values = this.newton(point, step.last, step);
    if (values) return values;
    throw noSolution(this.assembler.ground, point, this.fault, 'state at the end of a step');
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
    const direct = this.newton(to, start);
    if (direct || halvings === 0) return direct;
    const middle = this.system.parameters.map((side, i) =>
      fromUnit(side, (toUnit(side, from[i]) + toUnit(side, to[i])) / 2),
    );
    const halfway = this.follow(from, start, middle, halvings - 1);
    return halfway && this.follow(middle, halfway, to, halvings - 1);
  }

  private newton(point: Point, start: Float64Array, step?: Step): Float64Array | undefined {
    const { assembler, equations, held } = this;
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
          if (fault && this.fault?.fault.positive === undefined) this.fault = { fault, point };
          held.forEach((i, k) => (vector[i] = values[i] - given[k]));
          return fault ? undefined : vector;
        },
        factor: (values) => this.tangent({ values, last })?.solve,
        norm,
        scale: norm,
      },
      start,
    );
    return solution && scatter(solution, held, given);
  }
}
