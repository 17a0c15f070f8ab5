import { cellGradients } from '@ritz/field';
import type { FieldSection, Surrogate } from '@ritz/model';

/** At a structure's present point: the most that any cell turns on average, in radians, and is strained. */
export function largestDeformation(
  surrogate: Surrogate,
  data: FieldSection,
): { rotation: number; strain: number } {
  const { fields, mesh } = surrogate.describeFields({ fields: ['displacement'] }, data);
  const { dimension, degree, points, cells } = mesh!;
  const moved = { dimension, degree, cells: cells as Int32Array };
  const values = fields.displacement.values as Float64Array;
  const slopes = Array.from({ length: dimension }, (_, i) => {
    const component = values.filter((_, k) => k % dimension === i);
    return cellGradients(moved, points as Float64Array, component).means;
  });
  let [rotation, strain] = [0, 0];
  for (let first = 0; first < slopes[0].length; first += dimension) {
    let square = 0;
    for (let i = 0; i < dimension; i++) {
      for (let j = 0; j <= i; j++) {
        const [a, b] = [slopes[i][first + j], slopes[j][first + i]];
        square += ((a - b) / 2) ** 2;
        strain = Math.max(strain, Math.abs(a + b) / 2);
      }
    }
    rotation = Math.max(rotation, Math.sqrt(square));
  }
  return { rotation, strain };
}
