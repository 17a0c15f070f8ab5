// With the whole basis the floors are all that is left of an estimate, so these tests ask for all of it.
import { answersOf } from '@ritz/operations';
import { beforeAll, describe, expect, test } from 'vitest';
import { FullProblem, verify } from '../../src/index.ts';
import { trained } from '../physics/documents.ts';
import { bar } from './problems.ts';

function withWholeBasis(subject) {
  const model = { ...subject.model, size: subject.model.basis };
  return { ...subject, model, answers: answersOf('id', model) };
}

test('slopes are within their estimates, though the error is steep at one end of a range', () => {
  const physics = {
    conductivity: 'k',
    boundaries: { left: { value: 'hot' }, top: { flux: '5e-8 * (300^4 - u^4)' } },
  };
  const outputs = {
    mean: { mean: 'u' },
    coldest: { min: 'u' },
    lost: { quantity: 'heat-flow', over: 'left' },
  };
  const { system, answers } = withWholeBasis(
    trained(
      bar({ hot: [600, 1200], k: [1, 1000] }, physics, outputs, {
        mesh: { size: 0.125, grading: 1 },
      }),
    ),
  );
  const full = new FullProblem(system);
  for (const point of [600, 870, 1200].flatMap((hot) => [1, 1.3, 4, 60].map((k) => [hot, k]))) {
    const reduced = answers.gradient({ parameters: { hot: point[0], k: point[1] } }).outputs;
    system.parameters.forEach(({ name }, i) => {
      const step = 1e-4 * point[i];
      const [below, above] = [-step, step].map(
        (by) => full.solve(point.with(i, point[i] + by)).outputs,
      );
      for (const output of Object.keys(outputs)) {
        const { value, bound } = reduced[output].gradient[name];
        const slope = (above[output] - below[output]) / (2 * step);
        expect(Math.abs(value - slope)).toBeLessThan(bound);
        expect(bound).toBeLessThan(0.1 * Math.abs(slope));
      }
    });
  }
});

describe('a run that training has not seen is within its estimates', () => {
  let subject;
  beforeAll(() => {
    const physics = {
      conductivity: '10 + 0.02 * u',
      capacity: 1e4,
      source: 'power',
      boundaries: {
        right: { transfer: 'h', ambient: 'air' },
        top: { flux: '3e-8 * (300^4 - u^4)' },
      },
    };
    const outputs = {
      mean: { mean: 'u' },
      peak: { max: 'u' },
      edge: { value: 'u', at: [1, 0] },
      lost: { quantity: 'heat-flow', over: 'right' },
    };
    subject = trained(
      bar({ power: [0, 2e4], h: [5, 500], air: [300, 600] }, physics, outputs, {
        time: { step: 2, initial: 500 },
        training: { tolerance: 1e-3, samples: 20, seed: 2 },
      }),
    );
  });

  const [cold, hot] = [
    { power: 0, h: 5, air: 300 },
    { power: 2e4, h: 5, air: 600 },
  ];
  const gusts = Array.from({ length: 24 }, (_, k) => (k % 4 < 2 ? 500 : 5));
  const blast = { from: cold, parameters: { ...hot, h: 500 } };
  const worst = (own, run) => verify(own, { run: { step: 2, steps: 24, ...run } }).run.outputs;
  const expectWithin = (outputs) =>
    outputs.forEach(({ error, bound }) => expect(error).toBeLessThan(bound));

  test.each([
    ['a quench', { from: hot, parameters: { ...cold, h: 500 } }],
    ['a hot blast', blast],
    ['cold gusts', { from: hot, parameters: { ...hot, air: 300, h: gusts } }],
  ])('%s', (_, run) => expectWithin(Object.values(worst(withWholeBasis(subject), run))));

  test('steps far shorter than any that were checked', () => {
    const run = { ...blast, step: 0.02 };
    expectWithin(Object.values(worst(subject, run)));
    // A heat flow's floor does not grow enough for such steps, so it needs the two solves' difference.
    const { mean, peak, edge } = worst(withWholeBasis(subject), run);
    expectWithin([mean, peak, edge]);
  });
});
