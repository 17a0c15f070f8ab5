// Maxima and minima on a moving shape, against finite elements that share no code with Ritz's.
import { TaylorBox } from '@ritz/expression';
import { bytesIn, encodeModelFile } from '@ritz/model';
import { checkModelFile } from '@ritz/online';
import { inverse, Matrix } from 'ml-matrix';
import { describe, expect, test } from 'vitest';
import { isHeld } from '../../../expression/test/forms.ts';
import { dualNorms, leastShare } from '../../src/extremes/dual-norms.ts';
import { verify } from '../../src/index.ts';
import { setUp } from '../../src/steady/set-up.ts';
import { assemble, movedMesh, solveDense } from '../physics/direct.ts';
import { build, outputsAt, trained } from '../physics/documents.ts';

const plate = (outputs, size = 0.34) => ({
  box: { b: [0.5, 2], k: [0.2, 5], edge: [-0.5, 0.5] },
  geometry: {
    regions: {
      hot: {
        outline: {
          rectangle: [
            [0, 0],
            [1, 1],
          ],
          boundary: { left: 'wall', top: 'roof' },
        },
      },
      fin: {
        outline: {
          rectangle: [
            [1, 0],
            ['1 + b', 1],
          ],
          boundary: { top: 'roof', right: 'tip' },
        },
      },
    },
  },
  mesh: { size, grading: 1 },
  physics: {
    type: 'diffusion',
    regions: { hot: { source: '1 + y' }, fin: { diffusion: 'k', source: 0.5 } },
    boundaries: { wall: { value: 'edge * y' }, otherwise: { transfer: 1 } },
  },
  outputs,
  training: { tolerance: 1e-4, samples: 60 },
});
const subject = trained(
  build(
    plate({
      peak: { max: 'u' },
      cold: { min: 'u', over: 'roof' },
      tilted: { max: 'k * u - x / 4 + b', over: 'fin' },
      far: { max: ['u', 'y * u - edge'], over: 'hot' },
    }),
  ),
);

function solveDirectly(point) {
  const [b, k, edge] = point;
  const mesh = movedMesh(subject.system, point);
  const u = solveDense(
    assemble(
      mesh,
      (name, [, y]) =>
        name === 'hot' ? { diffusion: 1, source: 1 + y } : { diffusion: k, source: 0.5 },
      (name, [, y]) => (name === 'wall' ? { value: edge * y } : { transfer: 1 }),
    ),
  );
  const best = (sign, of, isIn) =>
    mesh.points
      .flatMap((at, i) => (isIn(...at) ? { at, value: of(u[i], ...at) } : []))
      .reduce((a, b) => (sign * b.value > sign * a.value ? b : a));
  return {
    u,
    outputs: {
      peak: best(
        1,
        (own) => own,
        () => true,
      ),
      cold: best(
        -1,
        (own) => own,
        (_, y) => y > 1 - 1e-9,
      ),
      tilted: best(
        1,
        (own, x) => k * own - x / 4 + b,
        (x) => x > 1 - 1e-9,
      ),
      far: best(
        1,
        (own, _, y) => Math.hypot(own, y * own - edge),
        (x) => x < 1 + 1e-9,
      ),
    },
  };
}

test.each([[[1.9, 0.25, -0.4]], [[0.6, 4, 0.5]]])('values, places and slopes at %j', (point) => {
  const { answers, field } = subject;
  const parameters = { b: point[0], k: point[1], edge: point[2] };
  const { u, outputs: full } = solveDirectly(point);
  const [after, before] = [1e-5, -1e-5].map(
    (step) => solveDirectly(point.with(0, point[0] + step)).outputs,
  );
  for (const size of [1, 3, 6, undefined]) {
    const { outputs } = answers.gradient({ parameters, size });
    for (const [name, { value, at }] of Object.entries(full)) {
      const own = outputs[name];
      const slope = (after[name].value - before[name].value) / 2e-5;
      expect(own.lower - 1e-14 <= value && value <= own.upper + 1e-14, name).toBe(true);
      expect(Math.abs(own.gradient.b.value - slope), name).toBeLessThan(
        own.gradient.b.bound + 1e-8,
      );
      if (size !== undefined) continue;
      expect(own.bound).toBeLessThan(3e-3);
      at.forEach((x, i) => expect(own.at[i]).toBeCloseTo(x, 12));
    }
    const { values, bounds } = answers.field({ parameters, size }, field).fields.state;
    expect(u.every((x, i) => Math.abs(x - values[i]) <= bounds[i] + 1e-15)).toBe(true);
    expect(outputs.peak.value).toBeCloseTo(Math.max(...values), 12);
  }
});

test('the forms over a box hold the full values inside it', () => {
  const { boxes, size } = subject.answers.surrogate;
  const centre = [1.2, 2, 0.1];
  for (const radius of [0.3, 0.01]) {
    const box = new TaylorBox(centre.map((x) => ({ lower: x - radius, upper: x + radius })));
    for (const corner of [
      [1, -1, 1],
      [-1, -1, -1],
    ]) {
      const point = centre.map((x, i) => x + 0.999 * radius * corner[i]);
      const over = boxes.over(box, size);
      for (const [name, value] of Object.entries(outputsAt(subject.system, point))) {
        expect(isHeld(box, over(name), point, value), name).toBe(true);
        if (radius < 0.1) expect(over(name).remainder).toBeLessThan(0.01);
      }
    }
  }
});

test('a derivative is exact where the elements are, and is not averaged across regions', () => {
  // The flux is 1 throughout, so the slope is 1 in one region and 1 / k in the other.
  const keys = plate({
    steep: { max: 'u_x' },
    flat: { min: ['u_x', 'u_y'] },
    out: { min: 'u_x * n_x', over: 'wall' },
  });
  keys.physics = {
    type: 'diffusion',
    regions: { fin: { diffusion: 'k' } },
    boundaries: { wall: { value: 0 }, tip: { flux: 1 } },
  };
  const { steep, flat, out } = outputsAt(build(keys), [1.7, 0.25, 0]);
  [steep - 4, flat - 1, out + 1].forEach((gap) => expect(gap).toBeCloseTo(0, 10));
});

test('in time, a peak goes beside a heat flow, which has hidden outputs', () => {
  const keys = plate(
    { peak: { max: 'u' }, loss: { quantity: 'heat-flow', over: 'wall' }, low: { min: 'u' } },
    0.5,
  );
  const box = { b: [0.9, 1], k: [1, 1.1], edge: [0, 0.5] };
  const both = trained(
    build({ ...keys, box, physics: { ...keys.physics, capacity: 1 }, time: { step: 0.1 } }),
  );
  const { withinBounds, run } = verify(both, { count: 1 });
  expect([withinBounds, Object.keys(run.outputs)]).toEqual([true, ['peak', 'loss', 'low']]);
  expect(run.outputs.peak.bound).toBeLessThan(0.01);
});

test('a fine mesh keeps only the sites that can win, and gives the maximum of its field', () => {
  const fine = trained(
    build({
      ...plate({ peak: { max: 'u' } }, 0.05),
      box: { b: [0.9, 1], k: [1, 2], edge: [0, 0.1] },
    }),
  );
  const [{ groups }] = fine.model.extremes;
  expect(groups[0].sites.nodes.length).toBeLessThan(fine.model.unknowns / 4);
  expect(bytesIn(groups)).toBeLessThan(bytesIn(fine.field.basis) / 2);
  const parameters = { b: 0.93, k: 1.3, edge: 0.07 };
  const { values } = fine.answers.field({ parameters }, fine.field).fields.state;
  expect(fine.answers.solve({ parameters }).outputs.peak.value).toBeCloseTo(
    Math.max(...values),
    12,
  );
  for (const size of [1, undefined])
    expect(verify(fine, { count: 1, size }).withinBounds).toBe(true);
});

test("a flow's top speed is bounded, as is its velocity at each node", () => {
  const flow = (outputs, tip) => {
    const keys = plate(outputs);
    const inflow = { velocity: ['k * y * (1 - y)', 0] };
    const boundaries = { wall: inflow, tip: tip ?? inflow, otherwise: 'no-slip' };
    return build({
      ...keys,
      box: { b: [0.9, 1.1], k: [1, 2] },
      physics: { type: 'stokes', boundaries },
    });
  };
  const { answers, field } = trained(
    flow({ speed: { max: ['u', 'v'] }, push: { max: 'p' } }, 'no-stress'),
  );
  // Poiseuille's flow is in the space.
  const parameters = { b: 1.07, k: 1.2 };
  for (const size of [1, undefined]) {
    const { push } = answers.solve({ parameters, size }).outputs;
    expect(Math.abs(push.value - 2 * 1.2 * 2.07)).toBeLessThanOrEqual(push.bound);
    const { fields, mesh } = answers.field({ parameters, size }, field);
    const { values, bounds } = fields.velocity;
    const exact = (node) => 1.2 * mesh.points[2 * node + 1] * (1 - mesh.points[2 * node + 1]);
    const errors = bounds.map((_, node) =>
      Math.hypot(values[2 * node] - exact(node), values[2 * node + 1]),
    );
    expect(errors.every((error, node) => error <= bounds[node] + 1e-15)).toBe(true);
    const { speed } = answers.solve({ parameters, size }).outputs;
    expect(
      Math.abs(speed.value - Math.max(...bounds.map((_, node) => exact(node)))),
    ).toBeLessThanOrEqual(speed.bound);
  }
  expect(() => flow({ push: { max: 'p' } })).toThrow(/level is arbitrary/);
});

describe('the weights', () => {
  const { full } = setUp(build(plate({}, 0.2)));
  const { rows, rowStart, column, values } = full.innerProduct.matrix;
  const X = Matrix.zeros(rows, rows);
  for (let i = 0; i < rows; i++)
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) X.set(i, column[k], values[k]);
  const exact = inverse(X).diag().map(Math.sqrt);

  test.each([
    [24, 2, 12],
    [108, 1.3, 2.7],
    [rows, 1, 1 + 1e-6],
  ])('from %i probes bound the inverse', (probes, least, most) => {
    const { ofUnknowns } = dualNorms(full, [], probes);
    const ratios = exact.map((own, i) => ofUnknowns[full.system.kept[i]] / own);
    expect(Math.min(...ratios)).toBeGreaterThanOrEqual(least);
    expect(Math.max(...ratios)).toBeLessThan(most);
  });

  test('allow for the lower tail of χ²', () => {
    // With two degrees of freedom, the chance of a share t is 1 − e^(−t).
    for (const chance of [1e-3, 1e-12]) {
      const tail = -Math.expm1(-leastShare(2, chance));
      expect([tail <= chance, tail > chance / 3]).toEqual([true, true]);
    }
  });
});

test('a file whose tree or rows do not fit is refused', async () => {
  const { model, field } = subject;
  const open = (change) => {
    const [first, ...others] = structuredClone(model.extremes);
    change(first, first.groups[0]);
    const parts = { model: { ...model, extremes: [first, ...others] }, field };
    const source = { document: {}, files: new Map() };
    return checkModelFile(encodeModelFile({ ...parts, source, producer: '1' }).bytes, 'it');
  };
  expect((await open(() => {})).summary.extremes).toEqual(['peak', 'cold', 'tilted', 'far']);
  for (const change of [
    (own) => (own.place = 3),
    (own) => (own.frame.given = []),
    (own) => (own.places.pieces[0] = 99),
    (_, group) => (group.clusterStart[1] = 1),
    (_, group) => group.siteStart[group.siteStart.length - 1]++,
    (_, group) => (group.sites.nodes[0] = 1e6),
    (_, group) => (group.clusters.radii[0] = -1),
    (_, group) => (group.readings[0] = 1),
    (_, group) => (group.components[0] = 1),
    (_, group) => (group.sites.rows = group.sites.rows.slice(1)),
  ])
    await expect(open(change), String(change)).rejects.toThrow(/damaged/);
});

test.each([
  [{ max: 'u^2' }, /peak.max.*linear in the solution/],
  [{ max: 'k * x' }, /does not depend on the solution/],
  [{ max: 'u', over: 'attic' }, /peak.over.*attic/],
  [{ max: 'u', mean: 'u' }, /does not go with "max"/],
  [{ max: 'u', unknowns: { first: 1, last: 2 } }, /write "over"/],
])('%j is refused', (peak, message) => {
  expect(() => build(plate({ peak }))).toThrow(message);
});
