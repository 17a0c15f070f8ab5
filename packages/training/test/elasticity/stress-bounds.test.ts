import { evaluate } from '@ritz/expression';
import { stressFields } from '@ritz/field';
import { EigenvalueDecomposition, inverse, Matrix } from 'ml-matrix';
import { expect, test } from 'vitest';
import { deformationOn } from '../../../online/src/fields/mesh-fields.ts';
import { build } from '../physics/documents.ts';

// The largest stress that any error of unit energy has at a corner is a generalised eigenvalue.
test.each([
  [{ plane: 'stress', thickness: 0.1 }, 0.5],
  [{ plane: 'strain', element: 'P1' }, 0.5],
  [{ axisymmetric: true }, 0.2],
  [{ axisymmetric: true, element: 'P1' }, 0.2],
  [{}, 0.3],
])('the stress at a node of %j has a bound that some error nearly reaches', (physics, share) => {
  const system = build({
    geometry: {
      regions: {
        body: {
          outline: [
            [0, 0],
            ['a', 0],
            [0, 1],
          ],
        },
      },
      ...(Object.keys(physics).length === 0 && { extrude: [{ thickness: 1, cells: 1 }] }),
    },
    mesh: { size: 9, grading: 1 },
    physics: {
      type: 'elasticity',
      modulus: 7,
      poisson: 0.4,
      boundaries: { otherwise: { spring: 1e-6 } },
      ...physics,
    },
  });
  const { unknowns, mesh, parameters } = system;
  const point = [1.9];
  const stiffness = Matrix.zeros(unknowns, unknowns);
  for (const { coefficient, matrix } of system.operator) {
    for (let i = 0; i < unknowns; i++) {
      for (let k = matrix.rowStart[i]; k < matrix.rowStart[i + 1]; k++)
        stiffness.data[i][matrix.column[k]] += evaluate(coefficient, point) * matrix.values[k];
    }
  }
  const fields = Matrix.eye(unknowns)
    .to2DArray()
    .map((unit) =>
      stressFields(deformationOn(mesh, { parameters, point, values: Float64Array.from(unit) }), 1),
    );
  const compliance = inverse(stiffness);
  const reach = (node, rows) => {
    const map = new Matrix(
      fields.map(({ stress }) => rows(stress.values.slice(6 * node, 6 * node + 6))),
    );
    const gram = map.transpose().mmul(compliance).mmul(map);
    return Math.sqrt(
      Math.max(...new EigenvalueDecomposition(gram, { assumeSymmetric: true }).realEigenvalues),
    );
  };
  const lengths = {
    stress: (s) => [...s, ...s.slice(3)],
    vonMises: (s) =>
      [0, 1, 2].flatMap((i) => [(s[i] - s[(i + 1) % 3]) / Math.SQRT2, Math.sqrt(3) * s[3 + i]]),
  };
  for (const [name, rows] of Object.entries(lengths)) {
    const ratios = Array.from(fields[0][name].bounds, (bound, node) => reach(node, rows) / bound);
    expect(Math.max(...ratios), name).toBeLessThan(1 + 1e-6);
    expect(Math.max(...ratios), name).toBeGreaterThan(share);
  }
});
