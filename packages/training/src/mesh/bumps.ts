// A Gaussian process through scattered data, for what no short polynomial fits: a plane, and a bump
// at each point. The bumps' widths and the data's noise are those of the greatest likelihood.
import { dot } from '@ritz/linalg';
import { bump } from '@ritz/model';
import type { Regression } from './regression.ts';

/** The plane's coefficients may be this much larger than a bump, in variance. */
const PLANE = 2;
/** The ranges of a bump's sharpness along an axis, and of the noise's variance. */
const SHARPNESS = { min: 1 / 32, first: 0.5, max: 2 };
const NOISE = { min: 1e-5, first: 0.01, max: 1 };
const SWEEPS = 3;

export function fitBumps(
  xs: readonly Float64Array[],
  ys: Float64Array,
  weights: Float64Array,
): Regression {
  const [count, axes] = [xs.length, xs[0].length];
  const centres = Float64Array.from(xs.flatMap((x) => [...x]));
  const mean = dot(ys, weights) / weights.reduce((sum, weight) => sum + weight);
  const heaviest = Math.max(...weights);
  const data = ys.map((y) => y - mean);
  /** `shape` has the sharpness along each axis, and then the noise. */
  const factorFor = (shape: Float64Array): Float64Array[] =>
    cholesky(count, (i, j) => {
      const noise = i === j ? shape[axes] * (heaviest / weights[i]) ** 2 : 0;
      return PLANE * (1 + dot(xs[i], xs[j])) + bump(xs[i], centres, j * axes, shape, axes) + noise;
    });
  const unlikelihood = (shape: Float64Array): number => {
    const rows = factorFor(shape);
    const whitened = forward(rows, data);
    const half = (count / 2) * Math.log(dot(whitened, whitened));
    return rows.reduce((sum, row, i) => sum + Math.log(row[i]), half);
  };

  let shape = new Float64Array(axes + 1).map((_, i) => (i < axes ? SHARPNESS : NOISE).first);
  let least = unlikelihood(shape);
  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    for (const i of shape.keys()) {
      const [{ min, max }, step] = i < axes ? [SHARPNESS, 2] : [NOISE, 10];
      for (const value of [shape[i] * step, shape[i] / step]) {
        const tried = shape.map((own, k) => (k === i ? value : own));
        const own = value > max || value < min / 2 ? Infinity : unlikelihood(tried);
        if (!(own < least)) continue;
        [shape, least] = [tried, own];
        break;
      }
    }
  }

  const rows = factorFor(shape);
  const whitened = forward(rows, data);
  const columns = xs.map((_, k) =>
    forward(
      rows,
      data.map((_, i) => Number(i === k)),
    ),
  );
  const heights = Float64Array.from(columns, (column) => dot(column, whitened));
  const planeAlong = (at: (x: Float64Array) => number): number =>
    PLANE * xs.reduce((sum, x, k) => sum + heights[k] * at(x), 0);
  const terms = [
    { weight: mean + planeAlong(() => 1), axes: [] },
    ...Array.from(xs[0], (_, axis) => ({ weight: planeAlong((x) => x[axis]), axes: [axis] })),
  ];
  return {
    smooth: { terms, bumps: { centres, heights, sharpness: shape.slice(0, axes) } },
    unseen: ys.map((y, k) => y - heights[k] / dot(columns[k], columns[k])),
  };
}

/** The rows of a lower triangular factor. */
function cholesky(count: number, entry: (i: number, j: number) => number): Float64Array[] {
  const rows: Float64Array[] = [];
  for (let i = 0; i < count; i++) {
    const row = (rows[i] = new Float64Array(i + 1));
    for (let j = 0; j <= i; j++) {
      let sum = entry(i, j);
      for (let k = 0, other = rows[j]; k < j; k++) sum -= row[k] * other[k];
      row[j] = j < i ? sum / rows[j][j] : Math.sqrt(sum);
    }
  }
  return rows;
}

function forward(rows: readonly Float64Array[], b: Float64Array): Float64Array {
  const x = b.slice();
  rows.forEach((row, i) => {
    for (let k = 0; k < i; k++) x[i] -= row[k] * x[k];
    x[i] /= row[i];
  });
  return x;
}
