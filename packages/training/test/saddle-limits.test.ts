// Saddle points at the edge of what has a proof.
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { audit } from './audit.ts';
import { box, solveFull, trainDocument } from './flows.ts';
import { dense, dice, range, system, trained } from './systems.ts';

/** A clamped solid in mixed form. Only its compressibility fixes the pressure's level. */
function solid(modulus, compressibility, more = []) {
  const { vector, semidefinite } = dice(1);
  const [V, N] = [8, 11];
  const [first, second, a] = [vector(V), vector(V), semidefinite(V)];
  const b = [first, second, first.map((entry, j) => -entry - second[j])];
  const constant = dense(N, (i, j) => {
    if (i < V !== j < V) return b[Math.max(i, j) - V][Math.min(i, j)];
    return i !== j ? 0 : i < V ? modulus : ((V - i - 1) * compressibility) / modulus;
  });
  return system({
    parameters: { a: [1, 2] },
    operator: [[1, constant], ['a', dense(N, (i, j) => modulus * (a[i]?.[j] ?? 0))], ...more],
    load: [[1, [...vector(V), 0, 0, 0]]],
    outputs: { first: { linear: [[1, range(N).map((i) => Number(i === V))]] } },
    pressure: [8, 9, 10],
  });
}

describe('the level of the pressure', () => {
  it.each([1e-14, 1, 1e11])('follows the compressibility when the modulus is %d', (modulus) => {
    const subject = trained(solid(modulus, 0.1));
    expect(subject.model.guarantee).toBe('rigorous');
    expect(audit(subject, { points: 2, state: false }).exceeded).toEqual([]);
  });

  it('follows the outlet of a stabilised flow, however small the viscosity', () => {
    const flow = (viscosity) =>
      box({
        physics: {
          ...{ type: 'stokes', element: 'P1-P1', viscosity, force: ['1 + y', 'x'] },
          boundaries: { right: 'no-stress', otherwise: 'no-slip' },
        },
        outputs: { inlet: { mean: 'p', over: 'left' } },
      });
    const [usual, thin] = [1, 1e-12].map((viscosity) => solveFull(flow(viscosity), [1.3]));
    expect(thin.inlet).toBeCloseTo(usual.inlet, 9);
  });

  it('is not taken as free if an outlet opens between the samples', () => {
    const outlet = dense(11, (i, j) => Number(i * j === 0 && i + j === 8));
    const given = solid(1, 0, [['exp(-1e6 * (a - 1.3)^2)', outlet]]);
    expect(() => trained(given)).toThrow(/singular/);
  });

  it('has no proof if it replaces that of a tiny regularisation', () => {
    const { model } = trained(solid(1, 1e-13));
    expect(model.guarantee).toBe('estimate');
    expect(model.training.warnings.join()).toMatch(/too small to fix the pressure’s level/);
  });
});

it('gives estimates, and not a refusal, where round-off outweighs the proof', () => {
  const { model, answers } = trainDocument(
    box({
      a: [1, 1.3],
      more: [{ name: 'alpha', min: 1e-11, max: 1e-10, scale: 'log' }],
      size: 0.7,
      physics: {
        ...{ type: 'stokes', element: 'P1-P1' },
        boundaries: { left: { inflow: 'y * (1 - y)' }, right: 'no-stress', otherwise: 'no-slip' },
        control: { type: 'distributed', penalty: 'alpha', cost: 'cost' },
      },
      outputs: { cost: { misfit: 'L2', target: ['y', 'x'] } },
      training: { samples: 10, maxSize: 2 },
    }),
  );
  expect(model.guarantee).toBe('estimate');
  expect(model.training.warnings.join()).toMatch(/too near to singular for a proof/);
  const { stability } = answers.errorBound({ parameters: { a: 1.3, alpha: 1e-11 } });
  expect(stability.lower).toBeGreaterThan(0);
});

it('refuses a flow whose factor will not fit, with its size', () => {
  const boundaries = { left: { inflow: 'y*(1 - y)' }, right: 'no-stress', otherwise: 'no-slip' };
  const channel = box({ physics: { type: 'stokes', viscosity: 1, boundaries } });
  vi.spyOn(process, 'constrainedMemory').mockReturnValue(2 ** 30);
  vi.spyOn(process.memoryUsage, 'rss').mockReturnValue(2 ** 30);
  onTestFinished(() => void vi.restoreAllMocks());
  expect(() => solveFull(channel, { a: 1 })).toThrow(
    /factorizing \d+ unknowns needs 1 MiB of memory, and this machine has 0 MiB left/,
  );
});
