import { buildSystem } from '@ritz/problem';
import { parseDocument } from '@ritz/problem/document';
import { expect, test } from 'vitest';
import { FullProblem } from '../../src/index.ts';
import { comparisonsOf } from '../../src/mesh/in-step.ts';

// With a source of 2, u = 1 + x (2a − x), which P2 elements hold exactly.
const DOCUMENT = `
version: 1
name: bar
parameters: [{ name: a, min: 1, max: 2 }]
geometry:
  regions:
    bar: { outline: { rectangle: [[0, 0], [a, 1]], boundary: { left: root, right: tip } } }
mesh: { size: 0.5 }
physics: { type: diffusion, source: 2, capacity: 3, boundaries: { root: { value: 1 } } }
time: { step: 0.1, initial: 5 }
outputs:
  tip: { mean: u, over: tip }
  flow: { quantity: heat-flow, over: root }
  ratio: { expression: flow / tip }
`;

test("a step's factor gives the steady state and its adjoint too", () => {
  const [steady] = comparisonsOf(
    buildSystem({ document: parseDocument(DOCUMENT), files: new Map() }),
  );
  const { outputs } = steady.at([1.5]).fine;
  for (const [name, exact] of Object.entries({ tip: 3.25, flow: 3, ratio: 3 / 3.25 }))
    expect(outputs[name], name).toBeCloseTo(exact, 10);

  const slope = new Float64Array(steady.fine.unknowns).fill(1);
  const [shared, own] = [steady.problems.fine, new FullProblem(steady.fine)].map((problem) =>
    problem.solveAdjoint([1.5], slope),
  );
  shared.forEach((value, i) => expect(value).toBeCloseTo(own[i], 8));
});
