import { expect, it } from 'vitest';
import { audit, expectTrue } from './audit.ts';
import { range, springs, system, trained } from './systems.ts';

const N = 39;
const unit = (k) => range(N).map((i) => Number(i === k));
/** Each spring's length depends on the parameters in its own way, as a piece of a mesh does. */
const length = (q) => `(1 + ${(0.5 * Math.sin(q)).toFixed(6)} * a)`;
const stiffness = (q) => `1 / ${length(q)}`;
const chain = (changes) =>
  system({
    parameters: { a: [0, 1], b: [0, 1] },
    operator: range(N + 1).map((q) => [stiffness(q), springs(N, q, q + 1)]),
    load: range(N).map((q) => [`${length(q)} * (1 + b)`, unit(q)]),
    outputs: {
      probe: { linear: range(N).map((q) => [`cos(${q / N} * b)`, unit(q)]) },
      energy: { quadratic: range(20).map((q) => [stiffness(q), springs(N, q, q + 1)]) },
    },
    training: { tolerance: 1e-4 },
    ...changes,
  });
const subdomains = {
  tensors: range(N + 1).map((q) => [
    [stiffness(q), 0],
    [0, stiffness(q)],
  ]),
  diffusion: range(N + 1)
    .map((q) =>
      springs(N, q, q + 1).map((row) =>
        row.map((x) => x / (1 + 0.5 * Number((0.5 * Math.sin(q)).toFixed(6)))),
      ),
    )
    .reduce((sum, rows) => sum.map((row, i) => row.map((x, j) => x + rows[i][j]))),
  others: [],
};

it('merges nearly dependent terms of every sum, and bounds what that leaves', () => {
  const subject = trained(chain({ subdomains }));
  const { operator, load, outputs, stability } = subject.model;
  expect(stability.method).toBe('subdomain-tensors');
  expect(operator.coefficients.length).toBeLessThan(16);
  expect(load.coefficients).toHaveLength(2);
  expect(outputs[0].form.linear.coefficients.length).toBeLessThan(8);
  expect(outputs[1].form.quadratic.merged).toBeDefined();
  expectTrue(subject, { points: 2 });
});

it('stays true where a coefficient leaves the pattern that the samples showed', () => {
  // The audit's third point has a = 0.0117…, where no sample is.
  const plain = chain();
  const bump = `${stiffness(3)} + 0.2 * exp(-1e12 * (a - 0.011704753153026104)^2)`;
  const operator = range(N + 1).map((q) => [q === 3 ? bump : stiffness(q), springs(N, q, q + 1)]);
  const subject = trained(chain({ operator, outputs: { probe: { linear: [[1, unit(2)]] } } }));
  const boundAt = (a) => subject.answers.solve({ parameters: { a, b: 0 } }).outputs.probe.bound;
  expect(subject.model.operator.coefficients.length).toBeLessThan(plain.operator.length / 2);
  expect(boundAt(0.011704753153026104)).toBeGreaterThan(1e3 * boundAt(0.012));
  expect(audit(subject, { points: 3 }).exceeded).toEqual([]);
});

it('does not trust subdomains that are not the operator’s', () => {
  const { model } = trained(
    chain({
      subdomains: {
        ...subdomains,
        tensors: [
          [
            ['1 + 3 * a', 0],
            [0, '1 + 3 * a'],
          ],
        ],
      },
      outputs: {},
    }),
  );
  expect(model.stability.method).toBe('scm');
});

it('keeps a term that covers the whole chain, so that the others stay small', () => {
  const ground = ['1', range(N).map(unit)];
  const { coefficients } = trained(
    chain({
      operator: [...range(N + 1).map((q) => [stiffness(q), springs(N, q, q + 1)]), ground],
      outputs: {},
      training: { maxSize: 1, samples: 5 },
    }),
  ).model.operator;
  expect(coefficients.length).toBeLessThan(16);
  expect(coefficients[0]).toBe('1');
});
