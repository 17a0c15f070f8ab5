import { evaluate } from '@ritz/expression';
import { stressFields } from '@ritz/field';
import { answersOf } from '@ritz/operations';
import { EigenvalueDecomposition, inverse, Matrix } from 'ml-matrix';
import { expect, test } from 'vitest';
import { deformationOn } from '../../../online/src/fields/mesh-fields.ts';
import { named } from '../oracle.ts';
import { build, outputsAt, trained } from '../physics/documents.ts';
import { SHAPES } from './shapes.ts';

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
    outputs: { mises: { max: 'mises' }, along: { min: 'sxx' } },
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
  if (physics.axisymmetric) return;
  // A maximum's cap is for the worst site.
  [lengths.vonMises, (s) => [s[0]]].forEach((rows, k) => {
    const cap = evaluate(system.outputs[k].extremum.perEnergy, point);
    const most = Math.max(...Array.from(mesh.pieces, (_, node) => reach(node, rows)));
    expect(most / cap).toBeLessThan(1);
    expect(most / cap).toBeGreaterThan(share / 2);
  });
});

test("a peak's bound is true, and takes the narrower of the error's two norms", () => {
  const { system, model, answers } = trained(
    build({
      ...SHAPES['a slender ell'],
      physics: {
        ...SHAPES['a slender ell'].physics,
        boundaries: { root: 'clamped', tip: { force: [0, -1e-3] } },
      },
      outputs: { peak: { max: 'mises', over: 'arm' }, least: { min: 'syy', over: 'post' } },
      training: { maxSize: 16, samples: 30 },
    }),
  );
  const extremes = model.extremes.map((own) => ({ ...own, perEnergy: undefined }));
  const plain = answersOf('id', { ...model, extremes });
  for (const point of [
    [0.75, 0.8],
    [1.3, 1.35],
  ]) {
    const full = outputsAt(system, point);
    for (const size of [2, 8, undefined]) {
      const query = { parameters: named(system, point), size };
      for (const [name, { value, bound }] of Object.entries(answers.solve(query).outputs)) {
        expect(Math.abs(value - full[name])).toBeLessThan(bound);
        expect(bound).toBeLessThan(plain.solve(query).outputs[name].bound / 5);
      }
    }
  }
});
