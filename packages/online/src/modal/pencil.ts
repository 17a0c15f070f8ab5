import { InputError } from '@ritz/errors';
import { describePoint } from '@ritz/expression';
import { addScaled, unpackColumns, Workspace } from '@ritz/linalg';
import { Derivatives, type Order } from '@ritz/model';
import type { VectorJet } from '../affine-product.ts';
import { CoefficientTable, type Terms } from '../coefficients.ts';
import { Residual } from '../residual.ts';
import { stabilityBound, type StabilityBound } from '../stability/stability.ts';
import type { ModalSystem } from './data.ts';
import { ProjectedSum } from './projected-sum.ts';

const [OPERATOR, MASS, LOADS] = [0, 1, 2];

/** A and M at a point, as the modes' basis sees them. It also measures their residuals. */
export class Pencil {
  readonly derivatives: Derivatives;
  /** The anchor's loads, tested with the whole basis. */
  readonly loads: readonly Float64Array[];
  point: readonly number[] = [];
  /** The number of basis vectors in use. */
  size = 0;
  /** A ≥ α X, and M is at most `massRatio` times the anchor's. */
  alpha = 0;
  massRatio = 0;
  /** The round-off's part of the last residual. */
  floor = 0;
  move = 0;
  private measuredMove = -1;
  readonly table: CoefficientTable;
  private readonly terms: readonly Terms[];
  private readonly stability: StabilityBound;
  private readonly residual: Residual;
  /** What the operator, the mass and the loads apply to in a residual. */
  private readonly factors: { size: number; coordinates: Float64Array[] }[];
  private readonly sums: ProjectedSum[][] = [[], []];

  constructor(readonly system: ModalSystem) {
    const { parameters, operator, modes, assemblyLoss } = system;
    const { equation } = modes;
    this.derivatives = new Derivatives(parameters.length);
    const table = (this.table = new CoefficientTable(parameters, this.derivatives, assemblyLoss));
    // The operator comes first in the table, where the stability bound looks for it.
    this.terms = [operator, modes.mass, { coefficients: ['1'] }].map((sum) => table.add(sum));
    this.stability = stabilityBound(system, this.terms[OPERATOR]);
    this.loads = unpackColumns(equation.source.projection);
    const { length } = this.loads;
    this.factors = [
      ...[OPERATOR, MASS].map(() => ({ size: 0, coordinates: [] })),
      { size: length, coordinates: [new Float64Array(length)] },
    ];
    this.residual = new Residual(
      [equation.operator, equation.coupling, equation.source].map((part, k) => ({
        part,
        terms: this.terms[k],
        x: this.factors[k] satisfies VectorJet,
        sign: k === OPERATOR ? -1 : 1,
      })),
    );
    this.residual.bind(new Workspace(this.residual.matrices));
  }

  /** The first step is always used, since it holds a vector for each mode. */
  moveTo(point: readonly number[], steps: number, order: Order): void {
    const { table, system } = this;
    const { equation, anchor } = system.modes;
    const mass = this.terms[MASS];
    this.point = point;
    this.move++;
    this.size = equation.steps[Math.min(Math.max(steps, 1), equation.steps.length) - 1];
    this.factors[OPERATOR].size = this.factors[MASS].size = this.size;
    if (!table.evaluate(point, order))
      this.refuse(`a coefficient has no finite ${order > 0 ? 'derivative' : 'value'} there`);
    this.alpha = this.stability(point);
    if (!(this.alpha > 0))
      this.refuse('the lower bound of the coercivity constant is not positive');
    this.massRatio = 0;
    for (let q = 0, at = mass.start(0); q < mass.count; q++, at++) {
      const ratio = (Math.abs(table.values[at]) + table.errors[at]) / anchor.weights[q];
      this.massRatio = Math.max(this.massRatio, ratio);
    }
  }

  refuse(cause: string): never {
    throw new InputError(
      `no frequency can be bounded at ${describePoint(this.system.parameters, this.point)}: ${cause}`,
    );
  }

  /** Derivative d of A, and of M. */
  operator(d = 0): ProjectedSum {
    return this.sum(OPERATOR, d);
  }

  mass(d = 0): ProjectedSum {
    return this.sum(MASS, d);
  }

  /** Bounds ‖M V x − A V z‖ in X's dual norm, with one of the anchor's loads added if it is named. */
  measure(x: Float64Array, z: Float64Array, load = -1): number {
    const [operator, mass, loads] = this.factors;
    operator.coordinates[0] = z;
    mass.coordinates[0] = x;
    loads.coordinates[0].fill(0);
    if (load >= 0) loads.coordinates[0][load] = 1;
    this.residual.measure(0, true, this.measuredMove === this.move);
    this.measuredMove = this.move;
    return this.measured();
  }

  /** Likewise first derivative d of the last residual, if x and z have these derivatives. */
  measureSlope(d: number, x: Float64Array, z: Float64Array): number {
    const [operator, mass] = this.factors;
    operator.coordinates[d] = z;
    mass.coordinates[d] = x;
    this.residual.measure(d, true, true);
    return this.measured();
  }

  /** Bounds ‖A V e‖ in X's dual norm, where e is the rounding of a sum of `count` vectors whose lengths add up to `total`. */
  slip(count: number, total: number): number {
    return 2 * count * Number.EPSILON * total * this.operator().norm;
  }

  /** Upper bounds, in X's dual norm. */
  loadNorms(): Float64Array {
    return scaled(1 + this.system.normSlack, this.residual.columnNorms(LOADS));
  }

  private measured(): number {
    const factor = 1 + this.system.normSlack;
    this.floor = factor * this.residual.floor;
    return factor * this.residual.length + this.floor;
  }

  private sum(which: number, d: number): ProjectedSum {
    const { operator, modes, normSlack } = this.system;
    const { equation } = modes;
    // Second derivatives are many, and are used one at a time.
    const slot = Math.min(d, this.derivatives.parameters + 1);
    const sum = (this.sums[which][slot] ??= new ProjectedSum(
      {
        terms: this.terms[which],
        part: which === MASS ? equation.coupling : equation.operator,
        norms: (which === MASS ? modes.mass : operator).norms,
        columnNorms: this.residual.columnNorms(which),
      },
      equation.size,
      1 + normSlack,
    ));
    if (sum.move !== this.move || sum.d !== d) sum.assemble(d, this.size);
    sum.move = this.move;
    return sum;
  }
}

export function scaled(factor: number, x: Float64Array): Float64Array {
  return addScaled(new Float64Array(x.length), factor, x);
}
