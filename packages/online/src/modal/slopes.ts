// The derivatives of a mode's ν, with bounds. Where modes meet, ν has a slope on each side, and the bound holds both.
import { addScaled, dot, norm, solveDense } from '@ritz/linalg';
import { ROUND_UP, vectorError, type Direction } from './bounds.ts';
import { fillShifted } from './ceiling.ts';
import type { Modes } from './modes.ts';
import { scaled } from './pencil.ts';
import type { ProjectedSum } from './projected-sum.ts';
import type { RitzPair } from './ritz-pairs.ts';

/** A combination of A, M and their derivatives. */
type Form = readonly (readonly [weight: number, sum: ProjectedSum])[];

interface Ball {
  readonly value: number;
  readonly bound: number;
}

/** With F = M_i − θ A_i − θ_i A, the reduced z for which s = F y + (M − θ A) z is small. */
interface Tangent {
  readonly vector: Float64Array;
  /** Bound z in the norm of A, and s in its dual. */
  readonly length: number;
  readonly residual: number;
}

export interface Slope extends Ball {
  readonly d: number;
  readonly form: Form;
  readonly tangent: Tangent;
}

/** Of mode j, at the point where the modes have been solved. */
export class Slopes {
  private readonly pair: RitzPair;
  private readonly direction: Direction;
  private readonly cluster: readonly RitzPair[];
  /** Bounds |ν − θ|. */
  private readonly shift: number;
  /** M − θ A. */
  private readonly shifted: Form;
  private readonly solve: (b: Float64Array) => Float64Array;

  constructor(
    private readonly modes: Modes,
    private readonly j: number,
  ) {
    const { pencil, pairs } = modes;
    const { size } = pencil;
    const { value } = (this.pair = pairs[j]);
    const { lower, upper } = modes.interval(j);
    this.direction = modes.direction(j);
    this.cluster = this.direction.cluster.map((k) => pairs[k]);
    this.shift = Math.max(value - lower, upper - value);
    this.shifted = [
      [1, pencil.mass()],
      [-value, pencil.operator()],
    ];
    const lowerHalf = new Float64Array(size * size);
    fillShifted(lowerHalf, pencil, value, this.cluster);
    const columns = Array.from({ length: size }, (_, k) => {
      const column = lowerHalf.slice(k * size, (k + 1) * size);
      for (let i = k + 1; i < size; i++) column[i] = lowerHalf[i * size + k];
      return column;
    });
    // The bounds hold for any z.
    this.solve = solveDense(columns) ?? ((b) => b.fill(0));
  }

  first(d: number): Slope {
    const { modes, pair, cluster, shift } = this;
    const { weight, rest } = this.direction;
    const { pencil } = modes;
    const change: Form = [
      [1, pencil.mass(d)],
      [-pair.value, pencil.operator(d)],
    ];
    const { value } = between(pair.vector, change, pair.vector);
    const form: Form = [...change, [-value, pencil.operator()]];
    const tangents = cluster.map((own) => this.tangent(own, d, form, value));
    const onCluster = (vectors: readonly { vector: Float64Array }[], own: Form): number =>
      norm(vectors.flatMap((x) => cluster.map((y) => magnitude(between(x.vector, own, y.vector)))));
    const near =
      weight ** 2 * onCluster(cluster, form) +
      2 * weight ** 2 * onCluster(tangents, this.shifted) +
      2 * weight * norm(tangents.map(({ residual, length }) => rest * residual + shift * length)) +
      rest ** 2 * this.normOf(form);
    // `near` is not a number if a tangent has overflowed.
    const bound =
      (near < this.normOf(form) ? near : this.normOf(form)) +
      shift * this.normOf([[1, pencil.operator(d)]]);
    return { d, value, bound: ROUND_UP * bound, form, tangent: tangents[cluster.indexOf(pair)] };
  }

  /** Its bound is infinite unless the mode is shown to be apart from its neighbours. */
  second(a: Slope, b: Slope, d: number): Ball {
    const { modes, pair, shift, j } = this;
    const { pencil } = modes;
    const y = pair.vector;
    const form: Form = [
      [1, pencil.mass(d)],
      [-pair.value, pencil.operator(d)],
      [-a.value, pencil.operator(b.d)],
      [-b.value, pencil.operator(a.d)],
    ];
    const direct = between(y, form, y);
    const indirect = [
      between(b.tangent.vector, a.form, y),
      between(a.tangent.vector, b.form, y),
      between(a.tangent.vector, this.shifted, b.tangent.vector),
    ];
    const value = indirect.reduce((sum, part) => sum + 2 * part.value, direct.value);
    const gap = Math.min(...modes.gaps(j));
    if (!(gap > 0) || this.cluster.length > 1) return { value, bound: Infinity };

    const error = vectorError(modes.pairs, j, this.direction);
    const [ofA, ofB] = [a, b].map(({ d: own, form: slope, bound, tangent }) => {
      const stiffening = this.normOf([[1, pencil.operator(own)]]);
      // How far F y is from the true one, and what is then left of the true tangent's equation.
      const drift = error * this.normOf(slope) + shift * stiffening + bound;
      const left = tangent.residual + drift + shift * tangent.length;
      return { stiffening, drift, left, length: tangent.length };
    });
    const bound =
      indirect.reduce((sum, part) => sum + 2 * part.bound, direct.bound) +
      error * (2 + pair.operatorDefect) * this.normOf(form) +
      shift * this.normOf([[1, pencil.operator(d)]]) +
      a.bound * ofB.stiffening +
      b.bound * ofA.stiffening +
      2 * (ofA.drift * ofB.length + ofB.drift * ofA.length + shift * ofA.length * ofB.length) +
      2 * ofA.left * (ofB.left / gap);
    return { value, bound: ROUND_UP * bound };
  }

  private tangent({ vector: y }: RitzPair, d: number, form: Form, slope: number): Tangent {
    const { pencil } = this.modes;
    const { value } = this.pair;
    const load = new Float64Array(pencil.size);
    for (const [weight, sum] of form) addScaled(load, weight, sum.times(y));
    for (const { vector, image } of this.cluster) addScaled(load, -dot(vector, load), image);
    const vector = this.solve(load);
    pencil.measure(y, scaled(value, y));
    const residual =
      pencil.measureSlope(d, vector, addScaled(scaled(slope, y), value, vector)) +
      pencil.slip(2, Math.abs(slope) * norm(y) + value * norm(vector));
    const length = Math.sqrt(magnitude(between(vector, [[1, pencil.operator()]], vector)));
    return { vector, length, residual: residual / Math.sqrt(pencil.alpha) };
  }

  /** In the norm of A. */
  private normOf(form: Form): number {
    const { pencil } = this.modes;
    const own = (sum: ProjectedSum): number =>
      sum === pencil.operator() ? 1 : sum.norm / pencil.alpha;
    return form.reduce((total, [weight, sum]) => total + Math.abs(weight) * own(sum), 0);
  }
}

/** (V x)ᵀ F (V z). */
function between(x: Float64Array, form: Form, z: Float64Array): Ball {
  let [value, bound] = [0, 0];
  for (const [weight, sum] of form) {
    value += weight * dot(x, sum.times(z));
    bound += Math.abs(weight) * sum.doubt(x, z);
  }
  return { value, bound };
}

function magnitude({ value, bound }: Ball): number {
  return Math.abs(value) + bound;
}
