/** Points in barycentric coordinates, with positive weights that sum to 1. */
export interface Rule {
  readonly points: readonly (readonly number[])[];
  readonly weights: readonly number[];
}

/** Exact to `degree` on a simplex: Gauss's rule on a cube, whose far faces are collapsed. */
export function simplexRule(dimension: number, degree: number): Rule {
  if (dimension === 0) return { points: [[1]], weights: [1] };
  if (degree <= 1) {
    return { points: [new Array<number>(dimension + 1).fill(1 / (dimension + 1))], weights: [1] };
  }
  const base = simplexRule(dimension - 1, degree);
  const line = gaussLegendre(Math.ceil((degree + dimension) / 2));
  return {
    points: line.flatMap(([t]) => base.points.map((point) => [...point.map((l) => l * t), 1 - t])),
    weights: line.flatMap(([t, w]) =>
      base.weights.map((weight) => weight * w * dimension * t ** (dimension - 1)),
    ),
  };
}

/** On (0, 1), by Newton's method on the Legendre polynomial. */
function gaussLegendre(count: number): [point: number, weight: number][] {
  return Array.from({ length: count }, (_, i) => {
    let x = Math.cos((Math.PI * (i + 0.75)) / (count + 0.5));
    let slope = 0;
    for (let step = 0; step < 8; step++) {
      let [previous, value] = [1, x];
      for (let n = 2; n <= count; n++) {
        [previous, value] = [value, ((2 * n - 1) * x * value - (n - 1) * previous) / n];
      }
      slope = (count * (x * value - previous)) / (x * x - 1);
      x -= value / slope;
    }
    return [(1 + x) / 2, 1 / ((1 - x * x) * slope * slope)];
  });
}
