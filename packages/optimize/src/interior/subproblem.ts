import { dot, norm } from '@ritz/linalg';
import {
  congruence,
  combineRows,
  plus,
  tabulate,
  times,
  type Matrix,
  type Vector,
} from '../dense/matrix.ts';
import { RowSpace } from '../dense/row-space.ts';
import { minimizeOnBall } from '../dense/trust-region.ts';
import { combine, type Jet, type Sample } from '../problem.ts';

/** A point strictly inside the box, with a positive slack s for each constraint c(x) + s = 0. */
export interface InteriorPoint {
  readonly sample: Sample;
  readonly slacks: Vector;
}

/** The trust region's half-axes: how far a variable may move, and a gap as a multiple of itself. */
export interface Radii {
  readonly move: number;
  readonly gap: number;
}

export interface Step {
  /** The variables' moves and then the slacks', in units that make the trust region the unit ball. */
  readonly scaled: Vector;
  /** What the models expect the barrier function and ‖c + s‖ to lose. */
  readonly barrierGain: number;
  readonly residualGain: number;
}

/** No step takes a larger share of a gap. */
const TO_BOUNDARY = 0.995;
const NORMAL_RADIUS = 0.8;

export function residuals({ sample, slacks }: InteriorPoint): Vector {
  return sample.constraints.map(({ value }, k) => value + slacks[k]);
}

/** The SQP model of: minimise f − μ Σ log gap, the gaps being s, x and 1 − x, subject to c + s = 0. */
export class Subproblem {
  readonly multipliers: Vector;
  readonly lagrangian: Jet;
  private readonly units: Vector;
  private readonly jacobian: Matrix;
  private readonly rows: RowSpace;
  private readonly gradient: Vector;
  private readonly hessian: Matrix;

  constructor(
    private readonly at: InteriorPoint,
    barrier: number,
    radii: Radii,
  ) {
    const { point, objective, constraints } = at.sample;
    const { slacks } = at;
    const n = point.length;
    const units = (this.units = [
      ...point.map((x) => 1 / Math.hypot(1 / radii.move, 1 / (radii.gap * x * (1 - x)))),
      ...slacks.map((slack) => radii.gap * slack),
    ]);
    const scale = (vector: Vector): Vector => vector.map((entry, i) => entry * units[i]);
    const pull = point.map((x) => barrier / (1 - x) - barrier / x);
    this.gradient = scale([...plus(objective.gradient, pull), ...slacks.map((s) => -barrier / s)]);
    this.jacobian = constraints.map(({ gradient }, k) =>
      scale([...gradient, ...slacks.map((_, l) => Number(k === l))]),
    );
    this.rows = new RowSpace(this.jacobian, units.length);

    // Least-squares multipliers make the Hessian primal-dual. One of the wrong sign gives way to μ/gap.
    const positive = (estimate: number, gap: number): number =>
      estimate > 0 ? estimate : barrier / gap;
    const fitted = this.rows.fit(this.gradient).map((entry) => -entry);
    const unbalanced = plus(this.gradient, combineRows(this.jacobian, fitted, units.length));
    this.multipliers = fitted.map((estimate, k) => positive(estimate, slacks[k]));
    this.lagrangian = combine([objective, ...constraints], [1, ...this.multipliers]);
    const stiffness = [
      ...point.map((x, i) => {
        const face = (gap: number, side: number): number =>
          positive(
            barrier / gap + (side * unbalanced[i] * units[i]) / (radii.gap * gap) ** 2,
            gap,
          ) / gap;
        return face(x, 1) + face(1 - x, -1);
      }),
      ...slacks.map((slack, k) => this.multipliers[k] / slack),
    ];
    this.hessian = tabulate(units.length, (i, j) => {
      const own = i < n && j < n ? this.lagrangian.hessian[i][j] : 0;
      return units[i] * units[j] * (i === j ? own + stiffness[i] : own);
    });
  }

  /** A normal step towards the constraints, then a tangential one that lowers the barrier function. */
  step(): Step {
    const { gradient, hessian, jacobian } = this;
    const residual = residuals(this.at);
    const left = (step: Vector): number => norm(plus(residual, times(jacobian, step)));
    const [normal] = this.normalSteps(residual).sort((a, b) => left(a) - left(b));

    const tangents = this.rows.nullSpace();
    const move = minimizeOnBall(
      congruence(hessian, tangents),
      times(tangents, plus(gradient, times(hessian, normal))),
      Math.sqrt(1 - dot(normal, normal)),
    );
    const scaled = this.advance(normal, combineRows(tangents, move, normal.length), TO_BOUNDARY);
    return {
      scaled,
      barrierGain: -dot(scaled, plus(gradient, times(hessian, scaled), 0.5)),
      residualGain: norm(residual) - left(normal),
    };
  }

  /** A step with a second-order correction, for the constraints' curvature on the way to `reached`. */
  corrected(scaled: Vector, reached: Sample): Vector {
    const { point, constraints } = this.at.sample;
    const missed = constraints.map(
      ({ value }, k) =>
        value + dot(this.jacobian[k], scaled, point.length) - reached.constraints[k].value,
    );
    return this.advance(scaled, this.rows.shortest(missed), (1 + TO_BOUNDARY) / 2);
  }

  /** Where a step leads. */
  destination(scaled: Vector): { point: Vector; slacks: Vector } {
    const { point } = this.at.sample;
    const all = [...point, ...this.at.slacks].map((entry, i) => entry + this.units[i] * scaled[i]);
    return { point: all.slice(0, point.length), slacks: all.slice(point.length) };
  }

  /** `from`, and as much of `step` as leaves every gap at least 1 − `share` of itself. */
  private advance(from: Vector, step: Vector, share: number): Vector {
    const { point } = this.at.sample;
    const below = [...point, ...this.at.slacks];
    const room = step.map((move, i) => {
      const limit = move < 0 ? -below[i] : i < point.length ? 1 - point[i] : Infinity;
      return move === 0 ? 1 : ((share * limit) / this.units[i] - from[i]) / move;
    });
    return plus(from, step, Math.max(Math.min(1, ...room), 0));
  }

  /** Newton's step for c + s = 0 and Powell's dogleg, each as far as it may go. */
  private normalSteps(residual: Vector): Vector[] {
    const origin = this.units.map(() => 0);
    const cut = (from: Vector, to: Vector): Vector => {
      const step = plus(to, from, -1);
      const [a, b, c] = [dot(step, step), dot(from, step), dot(from, from) - NORMAL_RADIUS ** 2];
      if (!(a > 0 && a < Infinity)) return from;
      const length = Math.min(1, (Math.sqrt(Math.max(b * b - a * c, 0)) - b) / a);
      return this.advance(from, plus(origin, step, length), 0.9);
    };
    const newton = this.rows.shortest(residual.map((entry) => -entry));
    const ascent = combineRows(this.jacobian, residual, origin.length);
    const length = (norm(ascent) / norm(times(this.jacobian, ascent))) ** 2;
    return [cut(origin, newton), cut(cut(origin, plus(origin, ascent, -length)), newton)];
  }
}
