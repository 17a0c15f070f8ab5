import { boxCentre } from '@ritz/expression';
import { loadModel } from '@ritz/library';
import { encodeModelFile } from '@ritz/model';
import { cellsOf, checkModelFile, KINDS, openModelFile } from '@ritz/online';
import { simulate, stateSpace } from '@ritz/studies';
import { Matrix } from 'ml-matrix';
import { describe, expect, it, onTestFinished } from 'vitest';
import { train, verify } from '../src/index.ts';
import { planCells } from '../src/local/plan.ts';
import { REDUCTORS } from '../src/reductors.ts';
import * as oracle from './oracle.ts';
import * as documents from './physics/documents.ts';
import { dense, identity, range, springs, system, trained } from './systems.ts';
import { files, rodKeys, stepDensely } from './time/rod.ts';

const N = 30;
const wave = (k) => range(N).map((i) => Math.sin((k * (i + 1)) / N));
const drift = dense(N, (i, j) => (Math.abs(i - j) === 1 ? (j - i) / 8 : 0));
const TARGET = [0.02, 0.4, 1];
const channel = (training, keys) =>
  system({
    parameters: { a: [0.001, 0.1, 'log'], b: [-1, 1], f: [1, 2] },
    operator: [
      [1, springs(N)],
      ['a', identity(N)],
      ['b', drift],
    ],
    load: [['f', wave(2)]],
    outputs: {
      tail: { linear: [[1, wave(9)]] },
      gap: { quadratic: [[1, identity(N)]], target: TARGET },
    },
    training: { tolerance: 1e-3, maxSize: 6, maxCells: 64, samples: 30, ...training },
    ...keys,
  });
const subject = trained(channel());

/** Each cell's lowest and highest corner, the numbers just below those, and its centre. */
const probesOf = (model) =>
  cellsOf(model).tree.cells.flatMap((box) => [
    box.map(({ min }) => min),
    box.map(({ max }) => max),
    box.map(({ min, max }) => max - 1e-15 * (max - min)),
    boxCentre(box),
  ]);
const fileOf = ({ model, field }) =>
  encodeModelFile({ model, field, source: { document: {}, files: new Map() }, producer: '0' })
    .bytes;

/** The state's error and α, in the operator at the centre of the cell that answers. */
function expectTrueState({ system: given, model, field, answers }, point) {
  const parameters = oracle.named(given, point);
  const { tree } = cellsOf(model);
  const { free, x } = oracle.innerProduct({ ...given, parameters: tree.cells[tree.cellAt(point)] });
  const { values, normBound } = answers.field({ parameters }, field).fields.state;
  const u = oracle.solution(given, point)([]);
  const e = Matrix.sub(u, Matrix.columnVector(values)).selection(free, [0]);
  expect(Math.sqrt(e.dot(x.mmul(e)))).toBeLessThanOrEqual(normBound);
  const a = oracle.symmetricPart(oracle.matrixAt(given.operator, given.unknowns, point));
  const [alpha] = oracle.eigenvalues(a.selection(free, free), x);
  const { lower } = answers.errorBound({ parameters }).stability;
  expect(lower).toBeLessThanOrEqual(alpha);
  return lower / alpha;
}

describe('a box that is too wide for maxSize', () => {
  const { system: given, model, answers } = subject;

  it('is cut until it meets the tolerance, never along a parameter of the load', () => {
    expect(train(channel({ maxCells: 1 })).model.training.converged).toBe(false);
    expect(model.training.converged).toBe(true);
    expect(new Set(model.cuts.flatMap((cut) => cut?.axis ?? []))).toEqual(new Set([0, 1]));
    for (const point of oracle.somePoints(given, 50)) {
      const { state } = answers.errorBound({ parameters: oracle.named(given, point) });
      expect(state.bound / state.norm).toBeLessThan(3e-3);
    }
  });

  it('has true bounds on both sides of every face, at any size', () => {
    for (const [k, point] of probesOf(model).entries()) {
      expectTrueState(subject, point);
      const u = oracle.solution(given, point);
      const size = [2, answers.surrogate.size][k % 3 ? 1 : 0];
      const { outputs } = answers.gradient({ parameters: oracle.named(given, point), size });
      for (const output of given.outputs) {
        const truth = (...axes) => oracle.outputAt(given, output, point, u, axes);
        const { value, bound, gradient } = outputs[output.name];
        expect(Math.abs(value - truth())).toBeLessThanOrEqual(bound);
        expect(Math.abs(gradient.b.value - truth(1))).toBeLessThanOrEqual(gradient.b.bound);
      }
    }
  });

  it('bounds the misfit to the full solution at a target in any cell, and forgets that target', () => {
    const target = [0.002, -0.8, 1.5];
    const z = oracle.solution(given, target)([]);
    const points = probesOf(model).filter((_, k) => k % 4 === 3);
    const query = { points: points.map((point) => oracle.named(given, point)) };
    const before = [...answers.sweep(query)];
    const aimed = [...answers.sweep({ ...query, targets: { gap: oracle.named(given, target) } })];
    points.forEach((point, k) => {
      const truth = oracle.outputAt(
        given,
        given.outputs[1],
        point,
        oracle.solution(given, point),
        [],
        z,
      );
      const { outputs, targets } = aimed[k];
      expect(Math.abs(outputs.gap.value - truth)).toBeLessThanOrEqual(outputs.gap.bound);
      expect(targets.gap.normBound / targets.gap.norm).toBeLessThan(3e-3);
    });
    expect([...answers.sweep(query)]).toEqual(before);
  });

  it('is searched across its faces, from every cell', () => {
    for (const box of cellsOf(model).tree.cells) {
      const start = oracle.named(given, boxCentre(box));
      const best = answers.optimize({ minimize: 'gap', fixed: { f: 1 }, start });
      const distance = Math.hypot(best.parameters.a - TARGET[0], best.parameters.b - TARGET[1]);
      expect(distance).toBeLessThan(1e-5);
      expect(distance).toBeLessThanOrEqual(best.certificate.distance);
    }
  });

  it('certifies an optimum that lies on a face', () => {
    const face = model.cuts.find((cut) => cut?.axis === 1).at;
    const slope = (b) =>
      oracle.outputAt(
        given,
        given.outputs[0],
        [0.05, b, 1],
        oracle.solution(given, [0.05, b, 1]),
        [1],
      );
    // The full model's gradient vanishes on the face.
    const minimize = `tail - (${slope(face)}) * b + 1e4 * (b - (${face}))^2`;
    for (const b of [-0.7, 0.7]) {
      const best = answers.optimize({ minimize, fixed: { a: 0.05, f: 1 }, start: { b } });
      expect(best.status).toBe('converged');
      expect(Math.abs(best.parameters.b - face)).toBeLessThanOrEqual(best.certificate.distance);
      expect(best.certificate.distance).toBeLessThan(1e-3);
    }
  });

  it('meets a constraint whose bound jumps at the faces, as well as one large model does', () => {
    const whole = trained(channel({ maxCells: 1, maxSize: 30, tolerance: 1e-6 })).answers;
    for (const b of [-0.9, -0.3, 0.3, 0.9]) {
      const { value } = whole.solve({ parameters: { a: 0.01, b, f: 1 } }).outputs.tail;
      const request = {
        minimize: `(log(a / 0.003))^2 + (b - (${-b}))^2`,
        fixed: { f: 1 },
        start: { a: 0.09, b },
        subjectTo: [{ expression: 'tail', min: value - 1, max: value + 1 }],
      };
      const [own, best] = [answers, whole].map((one) => one.optimize(request));
      expect([own.status, own.feasible]).toEqual(['converged', true]);
      expect(own.objective.value).toBeLessThan(1.02 * best.objective.value + 1e-6);
    }
  });

  it('is verified', () => {
    expect(verify({ ...subject, id: 'id' }, { count: 6 }).withinBounds).toBe(true);
  });

  it('reports progress that never goes back, and counts its cells', () => {
    const reports = [];
    train(channel({ maxCells: 4 }), (progress) => reports.push(progress));
    const fractions = reports.map(({ fraction }) => fraction);
    expect(fractions).toEqual(fractions.toSorted((a, b) => a - b));
    expect(reports.at(-1)).toMatchObject({ phase: 'cells', cells: { done: 4, of: 4 } });
  });

  it('says so when cells run out', () => {
    const { cuts, training } = train(channel({ maxCells: 3, maxSize: 3 })).model;
    expect(cuts.filter((cut) => cut === null)).toHaveLength(3);
    expect(training.converged).toBe(false);
    expect(training.warnings).toEqual([
      expect.stringMatching(/^in 3 of 3 cells, training stopped at maxSize 3.*maxCells is 3$/),
    ]);
  });
});

describe('its file', () => {
  const bytes = fileOf(subject);
  const parameters = { a: 0.05, b: -0.2, f: 1 };

  it('answers alike, also without its source', async () => {
    const model = await loadModel(bytes);
    const cells = cellsOf(subject.model).models.length;
    expect(model.summary).toMatchObject({ kind: 'steady', cells, guarantee: 'rigorous' });
    const { outputs } = subject.answers.solve({ parameters });
    expect(model.solve({ parameters }).outputs).toEqual(outputs);
    expect((await loadModel(model.withoutSource())).solve({ parameters }).outputs).toEqual(outputs);
    for (const b of [-0.9, 0.9]) {
      const query = { parameters: { ...parameters, b } };
      const { fields } = subject.answers.field(query, subject.field);
      expect((await model.field(query)).fields).toEqual(fields);
    }
  });

  it("gives one cell's basis without reading the others", async () => {
    let read = 0;
    const file = await openModelFile(async (start, end) => {
      read += end - start;
      return bytes.subarray(start, end);
    }, 'file');
    read = 0;
    await file.readField(1);
    expect(read).toBeLessThanOrEqual(8 * N * (cellsOf(subject.model).models[1].state.size + 1));
  });

  it('is refused by a release that has no local models', async () => {
    const kind = KINDS.get('local');
    onTestFinished(() => KINDS.set('local', kind));
    KINDS.delete('local');
    await expect(loadModel(bytes)).rejects.toThrow('a model of the kind "local"');
  });

  const { cuts, parts } = subject.model;
  it.each([
    [{ cuts: cuts.slice(0, -1) }, /incomplete/],
    [{ cuts: [...cuts, null] }, /too long/],
    [{ cuts: [{ axis: 0, at: 7 }, ...cuts.slice(1)] }, /outside its box/],
    [{ cuts: [{ axis: 9, at: 0 }, ...cuts.slice(1)] }, /damaged/],
    [{ parts: parts.slice(1) }, /do not agree/],
    [{ parts: [{ ...parts[0], guarantee: 'estimate' }, ...parts.slice(1)] }, /do not agree/],
    [{ parts: [{ ...parts[0], state: 1 }, ...parts.slice(1)] }, /damaged/],
    [{ of: 'local' }, /does not know/],
  ])('is refused if its data are wrong (%#)', async (change, message) => {
    const spoilt = fileOf({ ...subject, model: { ...subject.model, ...change } });
    await expect(checkModelFile(spoilt, 'file')).rejects.toThrow(message);
  });
});

describe('a box is not cut', () => {
  const loads = range(6).map((k) => [`f^${k}`, wave(3 * k + 1)]);
  it.each([
    ['where round-off limits the bound', channel({ maxSize: 100, tolerance: 1e-18 })],
    [
      'for a tolerance that nobody asked for',
      channel({ tolerance: 1e-6, maxSize: 9, cutAbove: 0.01 }),
    ],
    ['for targets that may lie anywhere', channel({ targets: 'varying' })],
    [
      'if its parameters only scale the operator',
      channel({ maxSize: 3 }, { operator: [['a', springs(N)]], load: loads, outputs: {} }),
    ],
  ])('%s', (_, given) => {
    const { kind, training } = train(given).model;
    expect([kind, training.converged]).toEqual(['steady', false]);
    expect(training.warnings.join()).not.toContain('maxCells');
  });
});

it('cuts a box whose stability is not proved, and says why when cells run out', () => {
  const steady = REDUCTORS.get('steady');
  onTestFinished(() => REDUCTORS.set('steady', steady));
  const trainedWidths = [];
  REDUCTORS.set('steady', {
    ...steady,
    start(problem) {
      const reduction = steady.start(problem);
      const width = problem.parameters[1].max - problem.parameters[1].min;
      const goals = () => trainedWidths.push(width) && reduction.goals();
      if (width <= 0.5) return { ...reduction, goals };
      const facts = { ...reduction.facts, guarantee: 'estimate' };
      return { ...reduction, goals, facts, unproved: 'b is too wide' };
    },
  });
  const operator = [
    [1, springs(N)],
    ['b', drift],
  ];
  const modelOf = (maxCells) =>
    train(channel({ maxSize: 30, maxCells }, { operator, outputs: {} })).model;
  expect(modelOf(8)).toMatchObject({ guarantee: 'rigorous', training: { warnings: [] } });
  expect(trainedWidths).toEqual([0.5, 0.5, 0.5, 0.5]);
  const { guarantee, training } = modelOf(3);
  expect(guarantee).toBe('estimate');
  expect(training.warnings).toEqual([expect.stringMatching(/^in 1 of 3 cells.*b is too wide/)]);
});

it('gives up early on a box that will plainly fail', () => {
  const n = 80;
  const blocks = range(8).map((k) => [`k${k}`, springs(n, 10 * k, 10 * k + 11)]);
  const given = system({
    parameters: Object.fromEntries(range(8).map((k) => [`k${k}`, [0.01, 100, 'log']])),
    operator: [...blocks, [1, identity(n)]],
    load: [[1, range(n).map((i) => 1 + Math.sin(i))]],
    training: { maxSize: 24, maxCells: 2, tolerance: 1e-6 },
  });
  const sizes = [];
  train(given, ({ size }) => size && sizes.push(size));
  expect(Math.max(...sizes)).toBe(12);
});

it('plans the same cells whatever the order of the verdicts, the greatest needs first', () => {
  const box = [{ name: 'a', min: 0, max: 1, scale: 'linear' }];
  const planBy = (pick) => {
    const verdicts = new Map();
    for (;;) {
      const plan = planCells(box, 6, verdicts);
      if (plan.open.length === 0) return plan.cells.map((cell) => cell.box[0].max);
      const { key, box: own, mayCut } = plan.open.at(pick);
      const at = (own[0].min + own[0].max) / 2;
      verdicts.set(key, { seconds: 1, cut: mayCut ? { axis: 0, at, need: at } : undefined });
    }
  };
  expect(planBy(0)).toEqual([0.25, 0.5, 0.625, 0.75, 0.875, 1]);
  expect(planBy(-1)).toEqual(planBy(0));
});

describe('a drawn shape', () => {
  const keys = (training) => `
box: { w: [0.2, 5], k: [0.5, 2] }
geometry:
  regions:
    left: { outline: { rectangle: [[0, 0], [1, 1]], boundary: { left: cold } } }
    right: { outline: { rectangle: [[1, 0], [1 + w, 1]], boundary: { top: air } } }
mesh: { size: 0.6 }
physics:
  type: diffusion
  element: P1
  source: 1
  regions: { right: { diffusion: k } }
  boundaries: { cold: { value: 0 }, air: { transfer: 1 } }
outputs: { heat: { integral: u } }
training: ${JSON.stringify({ samples: 30, tolerance: 1e-3, ...training })}`;

  it('gets cells by default, unless the document sets maxSize', () => {
    const cellsFor = (training) => documents.build(keys(training)).training.maxCells;
    expect([{}, { maxSize: 5 }, { maxSize: 5, maxCells: 7 }].map(cellsFor)).toEqual([32, 1, 7]);
  });

  it('bounds α against each cell’s own centre, and stores its mesh once', () => {
    const shape = documents.trained(documents.build(keys({ maxSize: 4, maxCells: 4 })));
    const { model, field } = shape;
    for (const cell of cellsOf(model).models)
      expect(cell.stability.method).toBe('subdomain-tensors');
    const sharpness = probesOf(model).map((point) => expectTrueState(shape, point));
    expect(Math.min(...sharpness.filter((_, k) => k % 4 === 3))).toBeGreaterThan(0.9);
    expect(field.mesh).toBe(shape.system.mesh);
    expect(field.parts.map(Object.keys)).toEqual(range(4).map(() => ['basis', 'weights']));
    expect(verify(shape, { count: 4 }).withinBounds).toBe(true);
  });
});

describe('a model in time', () => {
  const training = { tolerance: 1e-5, samples: 40, maxSize: 6, maxCells: 3 };
  const rod = documents.trained(documents.build({ ...rodKeys(), training }, { files }));
  const { model, answers, field } = rod;

  it('is never cut along a signal, and a file that is gets refused', async () => {
    expect(model.cuts.flatMap((cut) => cut?.axis ?? [])).toEqual([2, 2]);
    const cuts = [{ axis: 0, at: 1 }, null, { axis: 0, at: 2 }, null, null];
    const spoilt = fileOf({ ...rod, model: { ...model, cuts } });
    await expect(checkModelFile(spoilt, 'file')).rejects.toThrow('do not agree');
  });

  it.each([0.5, 1.25, 2])('runs, resumes and exports at c = %s', async (c) => {
    const fan = range(10).map((k) => 0.5 + 7.5 * (k % 2));
    const point = { k: 2, fan: 3, c, power: 2, air: 1 };
    const first = simulate(answers, { parameters: { ...point, fan }, step: 0.01 });
    const { state } = first;
    const second = simulate(answers, { parameters: { ...point, fan }, step: 0.01, state });
    const full = stepDensely({ parameters: { ...point, fan: [...fan, ...fan] }, step: 0.01 }).probe;
    [first, second].forEach(({ outputs: { probe } }, part) =>
      probe.values.forEach((value, k) =>
        expect(Math.abs(value - full[10 * part + k])).toBeLessThanOrEqual(probe.bounds[k]),
      ),
    );
    const loaded = await loadModel(fileOf(rod));
    const own = loaded.simulate({ parameters: { ...point, fan }, step: 0.01 }).state;
    expect((await loaded.field({ state: own })).fields).toEqual(
      answers.field({ state }, field).fields,
    );
    expect(stateSpace(answers, { parameters: point, size: 3 }).A).toHaveLength(3);
    expect(loaded.fmu({ parameters: { c }, outputs: ['probe'] }).length).toBeGreaterThan(1000);
  });
});
