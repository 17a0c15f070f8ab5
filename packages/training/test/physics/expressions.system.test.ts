import { freeze, simulate } from '@ritz/studies';
import { expect, test } from 'vitest';
import { files, rodKeys, stepDensely } from '../time/rod.ts';
import { build, trained } from './documents.ts';

test("expressions of a user's matrices enclose dense solves, at a point and through a run", () => {
  const { outputs: own, ...keys } = rodKeys();
  const outputs = {
    top: { max: 'u' },
    probe: own.probe,
    gain: { expression: 'abs(probe - air) * k' },
    loss: own.loss,
    worst: { expression: 'max(gain, loss^2)' },
  };
  const training = { samples: 30, maxSize: 8, maxCells: 1 };
  const { answers } = trained(build({ ...keys, outputs, training }, { files }));
  const constants = { k: 2, fan: 3, c: 1.2, air: 0.5 };
  const truthOf = (run) => {
    const { probe, loss } = stepDensely(run);
    const gain = probe.map((x) => 2 * Math.abs(x - 0.5));
    return { gain, worst: gain.map((x, k) => Math.max(x, loss[k] ** 2)) };
  };
  const power = Array.from({ length: 20 }, (_, k) => 3 * Math.sin(k));
  const run = { parameters: { ...constants, power }, step: 0.05 };
  const parameters = { ...constants, power: 2 };
  const [stepped, steady] = [run, { parameters, step: Infinity, steps: 1 }].map(truthOf);
  for (const size of [2, 4, undefined]) {
    const series = simulate(answers, { ...run, size }).outputs;
    const solved = answers.solve({ parameters, size }).outputs;
    for (const name of ['gain', 'worst']) {
      const { values, bounds } = series[name];
      stepped[name].forEach((x, k) => expect(Math.abs(values[k] - x)).toBeLessThan(bounds[k]));
      expect(solved[name].lower).toBeLessThan(steady[name][0]);
      expect(solved[name].upper).toBeGreaterThan(steady[name][0]);
    }
  }
  // An FMU's numbers are the same whether the outputs that it cannot carry were asked for or not.
  const [all, some] = [{}, { outputs: ['probe', 'loss'] }].map((own) => freeze(answers, own));
  expect(all.outputs).toEqual([1, 3]);
  expect(all.numbers).toEqual(some.numbers);
});
