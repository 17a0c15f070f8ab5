import { expect, it } from 'vitest';
import { named, outputAt, solution, somePoints } from '../../training/test/oracle.ts';
import { dice } from '../../training/test/systems.ts';
import { subject } from './full-optimum.ts';

it.each([1, 2])('has no dense answer below its bound on random system %d', (seed) => {
  const { system: given, answers } = subject(seed);
  const valuesAt = (point) => {
    const u = solution(given, point);
    const outputs = given.outputs.map((s) => [s.name, outputAt(given, s, point, u, [])]);
    return { ...named(given, point), ...Object.fromEntries(outputs) };
  };
  const samples = somePoints(given, 150, seed).map(valuesAt);
  const { vector } = dice(seed);
  for (const [k, size] of [5, undefined].entries()) {
    const [p, q] = vector(2);
    const cost = ({ linear, work, a }) => p * linear + q * Math.sin(3 * work) + 0.1 * a;
    const max = samples[5 + k].quadratic;
    const minimize = `${p} * linear + ${q} * sin(3 * work) + 0.1 * a`;
    const request = { minimize, subjectTo: [{ expression: 'quadratic', max }], size };
    const { optimum, parameters, gapMet } = answers.optimize({ ...request, global: true });
    const there = valuesAt([parameters.a, parameters.b]);
    const feasible = [there, ...samples].filter(({ quadratic }) => quadratic <= max);
    expect(feasible[0]).toBe(there);
    expect(cost(there)).toBeLessThanOrEqual(optimum.upper);
    expect(Math.min(...feasible.map(cost))).toBeGreaterThanOrEqual(optimum.lower);
    if (size === undefined) expect(gapMet).toBe(true);
  }
});
