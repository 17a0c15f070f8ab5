import { expect, test } from 'vitest';
import { named } from '../oracle.ts';
import { build, outputsAt, trained } from '../physics/documents.ts';

const steel = { type: 'elasticity', modulus: 'modulus', poisson: 0.3 };
const strip = (to) => ({
  outline: { rectangle: [[0, 0], to], boundary: { left: 'wall', right: 'tip' } },
});
const cantilever = (isSolid, [length, thickness]) =>
  isSolid
    ? {
        geometry: { regions: { strip: strip([length, 0.02]) }, extrude: [{ thickness }] },
        physics: { ...steel, boundaries: { wall: 'clamped', tip: { force: [0, 0, -0.1] } } },
        outputs: { sag: { value: '-uz', at: [length, 0.01, 0] } },
      }
    : {
        geometry: { regions: { strip: strip([length, thickness]) } },
        physics: {
          ...steel,
          plane: 'stress',
          thickness: 0.02,
          boundaries: { wall: 'clamped', tip: { force: [0, -0.1] } },
        },
        outputs: { sag: { mean: '-uy', over: 'tip' } },
      };
const modulus = [190e9, 210e9];

test.each([
  [false, { modulus }, [0.2, 0.0005]],
  [true, { modulus }, [0.2, 0.0005]],
  [true, { modulus, length: [0.15, 0.25], thickness: [0.0004, 0.0008] }, ['length', 'thickness']],
])(
  'a steel cantilever sags a little less than a beam, with a bound under 1%% (%#)',
  (isSolid, box, sizes) => {
    const { system, answers } = trained(
      build({ box, ...cantilever(isSolid, sizes), training: { samples: 30, tolerance: 0.02 } }),
    );
    const point = [200e9, 0.2, 0.0005].slice(0, system.parameters.length);
    const { guarantee, outputs } = answers.solve({ parameters: named(system, point) });
    const { value, bound } = outputs.sag;
    expect(guarantee).toBe('rigorous');
    expect(value).toBeGreaterThan(0.0062);
    expect(value).toBeLessThan(0.0064);
    expect(bound).toBeLessThan(0.000064);
    expect(Math.abs(outputsAt(system.assembledAt(point), point).sag - value)).toBeLessThan(bound);
  },
);

test('a slender frame, whose members stretch apart, has true bounds at every corner of its box', () => {
  const { system, answers, model } = trained(
    build(`
box: { post: [1.6, 2.4], arm: [1.6, 2.4] }
geometry:
  regions:
    frame:
      outline:
        [[0, 0], { to: [post, 0], boundary: wall }, [post, 100], [100, 100], { to: [100, 100 + arm], boundary: tip }, [0, 100 + arm]]
mesh: { size: 4, grading: 2 }
physics:
  { type: elasticity, plane: stress, modulus: 210000, poisson: 0.3, boundaries: { wall: clamped, tip: { force: [0, -0.1] } } }
outputs: { sag: { mean: -uy, over: tip } }
training: { samples: 50, tolerance: 0.05, maxCells: 1 }`),
  );
  expect(model.stability).toMatchObject({ method: 'korn', withSlopes: true });
  for (const point of [
    [1.6, 1.6],
    [1.6, 2.4],
    [2.4, 1.6],
    [2.4, 2.4],
    [1.7, 2.2],
  ]) {
    const { value, bound } = answers.solve({ parameters: named(system, point) }).outputs.sag;
    const [post, arm] = point;
    // Castigliano's theorem, for the members' middle lines.
    const reach = 100 - post / 2;
    const beams =
      (1.2 / 210000) * (reach ** 3 / (3 * arm ** 3) + (reach ** 2 * (100 + arm / 2)) / post ** 3);
    expect(value / beams).toBeCloseTo(1, 1);
    expect(bound).toBeLessThan(0.01 * value);
    expect(Math.abs(outputsAt(system.assembledAt(point), point).sag - value)).toBeLessThan(bound);
  }
});
