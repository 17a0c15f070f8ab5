import { evaluate } from '@ritz/expression';
import { addScaled, dot, gather, isSymmetric, multiply, scatter, transpose } from '@ritz/linalg';
import type { AffineSystem, Output } from '@ritz/problem';
import { fullFrequencies } from '../modal/full-frequencies.ts';
import { extremeValue } from '../extremes/full-value.ts';
import { FullEquations } from '../nonlinear/full-equations.ts';
import { prepare } from '../prepare/prepare.ts';
import type { PreparedSystem } from '../prepare/prepared-system.ts';
import { SaddleSolver } from '../saddle/solver.ts';
import type { Point } from '../sampling.ts';
import { Factorizer } from './factorizer.ts';
import { assemble, coefficientsAt, solvingAt, type FullSolver } from './operator.ts';

export interface FullSolution {
  /** Under control, the adjoint follows. */
  readonly state: Float64Array;
  readonly outputs: Record<string, number>;
  /** The mode of each output that is a frequency. */
  readonly modes?: Record<string, Float64Array>;
}

/** Gives the solution, or with a `slope` its adjoint. */
type Solve = (point: Point, slope?: Float64Array) => Float64Array;

/** Solves the full problem, with no reduction. */
export class FullProblem {
  readonly nonlinear?: FullEquations;
  private readonly solveAt: Solve;
  private readonly frequencies?: ReturnType<typeof fullFrequencies>;
  private readonly targets = new Map<Output, Float64Array>();

  /** A user's own matrices are solved as they stand, Dirichlet rows and all, which checks their treatment. */
  constructor(
    private readonly system: AffineSystem,
    private readonly solveTarget = (target: Point): Float64Array => this.solveAt(target),
    prepared: (system: AffineSystem) => PreparedSystem = prepare,
  ) {
    if (system.nonlinear) {
      const equations = (this.nonlinear = new FullEquations(system));
      this.solveAt = (point) => equations.solve(point);
      return;
    }
    const solve =
      (system.prescribed ?? system.pressure ?? system.control)
        ? solveLifted(prepared(system))
        : solveAsGiven(system);
    this.solveAt = (point, slope) => solvingAt(system.parameters, point, () => solve(point, slope));
    this.frequencies = system.vibration && fullFrequencies(system.vibration, prepared(system));
  }

  /** The adjoint of an output that has this slope with respect to the solution. Not under control. */
  solveAdjoint(point: Point, slope: Float64Array): Float64Array {
    return this.solveAt(point, slope);
  }

  /** A nonlinear problem starts from the `guess`. */
  solve(point: Point, guess?: Float64Array): FullSolution {
    const state = this.nonlinear?.solve(point, guess) ?? this.solveAt(point);
    if (this.nonlinear) return { state, outputs: this.nonlinear.outputs(point, state) };
    const values = this.system.outputs.map((output) => [
      output.name,
      this.value(output, point, state.subarray(0, this.system.unknowns)),
    ]);
    const outputs = Object.fromEntries(values) as Record<string, number>;
    const vibration = this.frequencies?.(point);
    return { state, outputs: { ...outputs, ...vibration?.outputs }, modes: vibration?.modes };
  }

  private value(output: Output, point: Point, state: Float64Array): number {
    const { target } = output;
    if (target && !this.targets.has(output)) this.targets.set(output, this.solveTarget(target));
    const z = this.targets.get(output);
    return outputValue(output, point, z ? addScaled(state.slice(), -1, z) : state);
  }
}

export function outputValue(
  { quadratic, linear, constant, extremum }: Output,
  point: Point,
  u: Float64Array,
): number {
  if (extremum) return extremeValue(extremum, point, u);
  const weights = assemble(linear, point, u.length);
  for (const { coefficient, matrix } of quadratic)
    addScaled(weights, evaluate(coefficient, point), multiply(matrix, u));
  return dot(weights, u) + evaluate(constant, point);
}

/** Solves at each point what is assembled there, so that a fault in the affine terms shows. */
export function directSolver(system: AffineSystem): (point: Point) => FullSolution {
  const { assembledAt, control } = system;
  if (!assembledAt) {
    const problem = new FullProblem(system);
    return (point) => problem.solve(point);
  }
  // The inner product fixes the constant of an enclosed flow's pressure, so it must be the model's.
  const ofModel = system.pressure && { innerProduct: prepare(system).innerProduct };
  const prepared = (direct: AffineSystem): PreparedSystem => ({ ...prepare(direct), ...ofModel });
  const targets = new Map<string, Float64Array>();
  const solveTarget = (target: Point): Float64Array => {
    const state =
      targets.get(target.join()) ??
      new FullProblem(
        { ...assembledAt(target), outputs: [], vibration: undefined },
        undefined,
        prepared,
      ).solve(target).state;
    targets.set(target.join(), state);
    return state;
  };
  return (point) => {
    const direct = assembledAt(point);
    // The adjoint is in units of the cost's scale, which must be the model's.
    const scaled = { ...direct, control: direct.control && control };
    return new FullProblem(scaled, solveTarget, prepared).solve(point);
  };
}

function solveAsGiven({ operator, load, unknowns }: AffineSystem): Solve {
  const matrices = operator.map(({ matrix }) => matrix);
  const unsymmetric = matrices.filter((matrix) => !isSymmetric(matrix));
  const factorizer = new Factorizer([...matrices, ...unsymmetric.map(transpose)]);
  const factor = keepingLast((theta) =>
    factorizer.solver(
      matrices.map((matrix, q) => [theta[q], matrix]),
      unsymmetric.length === 0,
    ),
  );
  return (point, slope) => {
    const theta = Float64Array.from(operator, ({ coefficient }) => evaluate(coefficient, point));
    if (slope) return factor(theta).solveTransposed(slope);
    return factor(theta).solve(assemble(load, point, unknowns));
  };
}

/** Points that differ only in their loads share a factor. */
function keepingLast(factor: (theta: Float64Array) => FullSolver): typeof factor {
  let last: { key: string; solver: FullSolver } | undefined;
  return (theta) => {
    const key = theta.join();
    if (last?.key === key) return last.solver;
    last = undefined;
    return (last = { key, solver: factor(theta) }).solver;
  };
}

function solveLifted(system: PreparedSystem): Solve {
  const { operator, load, lifting, kept, unknowns } = system;
  const factor = keepingLast(factoring(system));
  return (point, slope) => {
    const solver = factor(coefficientsAt(operator, point));
    const state = new Float64Array(unknowns);
    if (slope) return scatter(state, kept, solver.solveTransposed(gather(slope, kept)));
    scatter(state, kept, solver.solve(assemble(load, point, kept.length)));
    return addScaled(state, 1, assemble(lifting, point, unknowns));
  };
}

function factoring(system: PreparedSystem): (theta: Float64Array) => FullSolver {
  const { operator, blocks, symmetric } = system;
  if (blocks) {
    const solver = new SaddleSolver(system, blocks);
    return (theta) => solver.factor(operator, theta);
  }
  const factorizer = new Factorizer(operator.map(({ magnitude }) => magnitude));
  return (theta) =>
    factorizer.solver(
      operator.map(({ matrix }, q) => [theta[q], matrix]),
      symmetric,
    );
}
