// The coordinates in which an extreme's rows are stored: the principal axes of the states at the samples,
// so that few of them are large, and a box round some rows is a tight one.
import { constant, evaluate, format, ONE, times } from '@ritz/expression';
import {
  addScaled,
  divideBy,
  dot,
  largestMagnitude,
  magnitudesOf,
  multiply,
  norm,
  scatter,
} from '@ritz/linalg';
import type { StoredExtreme } from '@ritz/online';
import type { Sites } from '@ritz/problem';
import { dense } from '@ritz/studies';
import type { PreparedSystem } from '../prepare/prepared-system.ts';
import type { Basis } from '../reduction/basis.ts';
import type { Point } from '../sampling.ts';

/** The reduced state at a sample. */
export interface Sample {
  readonly point: Point;
  readonly coordinates: Float64Array;
  readonly error: number;
}

export interface BuiltFrame {
  readonly stored: StoredExtreme['frame'];
  /** The usual magnitude of each coordinate, for a state of unit length. */
  readonly usual: readonly number[];
  /** For each group, its readings' rows, and the size of each reading. */
  readonly groups: readonly { rows: Float64Array; sizes: Float64Array }[];
}

export function buildFrame(
  groups: readonly Sites[],
  { kept, unknowns, lifting }: PreparedSystem,
  basis: Basis,
  samples: readonly Sample[],
): BuiltFrame {
  const nothing = new Float64Array(unknowns);
  const hasOffsets = groups.some(({ offsets }) => offsets);
  const typical = largestMagnitude(samples.map(({ coordinates }) => norm(coordinates))) || 1;
  // The readings' offsets are one more thing that is prescribed. Each is scaled to the size of the state.
  const given = [
    ...lifting.map((term) => ({ ...term, offset: 0 })),
    ...(hasOffsets || lifting.length + basis.size === 0
      ? [{ coefficient: ONE, vector: nothing, magnitude: nothing, offset: 1 }]
      : []),
  ].map((term) => {
    const values = samples.map(({ point }) => evaluate(term.coefficient, point));
    const scale = powerOfTwo(typical / (largestMagnitude(values) || typical));
    return { ...term, scale, values };
  });
  const length = given.length + basis.size;
  const states = samples.map(({ coordinates }, k) =>
    Float64Array.of(...given.map(({ scale, values }) => scale * values[k]), ...coordinates),
  );
  const { axes, usual, skew } = principalAxes(states, length);

  const all = groups.map(({ readings }) => new Float64Array(readings.rows * length));
  const whole = new Float64Array(unknowns);
  axes.forEach((axis, i) => {
    const own = basis.addCombination(new Float64Array(kept.length), axis.subarray(given.length));
    scatter(whole.fill(0), kept, own);
    given.forEach(({ vector, scale }, l) => addScaled(whole, axis[l] / scale, vector));
    const level = given.reduce((sum, { offset, scale }, l) => sum + (offset * axis[l]) / scale, 0);
    groups.forEach(({ readings, offsets }, g) => {
      const column = multiply(readings, whole);
      if (offsets) addScaled(column, level, offsets);
      for (let row = 0; row < column.length; row++) all[g][row * length + i] = column[row];
    });
  });

  const magnitude = new Float64Array(unknowns);
  for (let j = 0; j < basis.size; j++)
    basis.column(j).forEach((entry, i) => (magnitude[kept[i]] += Math.abs(entry)));
  for (const term of given) addScaled(magnitude, 1 / term.scale, term.magnitude);
  const level = given.reduce((sum, { offset, scale }) => sum + offset / scale, 0);
  let longest = 0;
  const sizesOf = ({ readings, offsets, nodes }: Sites): Float64Array => {
    const sizes = new Float64Array(readings.rows / nodes.length);
    multiply(magnitudesOf(readings), magnitude).forEach((size, row) => {
      const j = row % sizes.length;
      sizes[j] = Math.max(sizes[j], size + level * Math.abs(offsets?.[row] ?? 0));
      longest = Math.max(longest, readings.rowStart[row + 1] - readings.rowStart[row]);
    });
    return sizes;
  };
  const built = groups.map((group, g) => ({ rows: all[g], sizes: sizesOf(group) }));
  return {
    stored: {
      given: given.map(({ coefficient, scale }) => format(times(constant(scale), coefficient))),
      rotation: Float64Array.from(axes.flatMap((axis) => [...axis])),
      rounding: skew + (4 * (length + longest) * Math.sqrt(length) + 128) * Number.EPSILON,
    },
    usual,
    groups: built,
  };
}

/** `skew` bounds how far the axes are from orthonormal. */
function principalAxes(
  states: readonly Float64Array[],
  length: number,
): { axes: Float64Array[]; usual: number[]; skew: number } {
  const { Matrix, EigenvalueDecomposition } = dense();
  const directions = states.filter((x) => norm(x) > 0).map((x) => divideBy(x, norm(x)));
  const spread = new Matrix([new Float64Array(length), ...directions].map((x) => [...x]));
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(
    spread.transpose().mmul(spread),
    { assumeSymmetric: true },
  );
  const axes = eigenvectorMatrix
    .transpose()
    .to2DArray()
    .map((axis) => Float64Array.from(axis));
  const gaps = axes.flatMap((a, i) => axes.map((b, j) => dot(a, b) - Number(i === j)));
  return {
    axes: axes.reverse(),
    usual: realEigenvalues.map((square) => Math.sqrt(Math.max(square, 0))).reverse(),
    skew: norm(gaps) + length ** 2 * Number.EPSILON,
  };
}

/** Scaling by it rounds nothing. */
function powerOfTwo(near: number): number {
  return 2 ** Math.max(-500, Math.min(Math.round(Math.log2(near)), 500));
}
