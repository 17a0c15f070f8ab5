// Every study of a nonlinear model, through the API and the library, beside a closed form.
import { beforeAll, describe, expect, it } from 'vitest';
import { loadModel } from '../packages/library/src/index.ts';
import { useEmbedded } from './support/deployment.ts';

const document = `
version: 1
name: slab
parameters:
  - { name: power, min: 1000, max: 5000 }
  - { name: black, min: 0.4, max: 1 }
geometry:
  regions:
    slab: { outline: { rectangle: [[0, 0], [1, 0.25]], boundary: { right: face } } }
mesh: { size: 0.25, grading: 1, estimateError: false }
physics:
  type: diffusion
  conductivity: 9000 / u
  capacity: 1000 + u
  source: power
  boundaries:
    face: { flux: 5e-8 * black * (300^4 - u^4) }
time: { step: 20, initial: 400 }
training: { tolerance: 1e-3, samples: 30 }
outputs:
  front: { mean: u, over: face }
  peak: { max: u }
`;

/** All the power leaves through the face, and the temperature's logarithm is a parabola. */
const front = ({ power, black }) => (300 ** 4 + power / (5e-8 * black)) ** 0.25;
const peak = (point) => front(point) * Math.exp(point.power / 18_000);
/** The power that keeps the face at 500 K. */
const allowed = (black) => 5e-8 * black * (500 ** 4 - 300 ** 4);

describe('a nonlinear model', () => {
  const parts = useEmbedded();
  let model;
  beforeAll(async () => {
    await parts.api.train({ document, files: {} });
    const file = await parts.api.send('GET', '/v1/models/slab/file');
    model = await loadModel(new Uint8Array(await file.arrayBuffer()));
  });
  const ask = async (route, body) => {
    const answer = await parts.api.call('POST', `/v1/models/slab/${route}`, body);
    expect(await model[route](body)).toEqual(answer);
    return answer;
  };
  const parameters = { power: 3000, black: 0.7 };

  it('is calibrated', async () => {
    const observations = [{ readings: { front: front(parameters), peak: peak(parameters) } }];
    const noise = { front: 0.5, peak: 0.5 };
    const fit = await ask('calibrate', { unknown: ['power', 'black'], noise, observations });
    expect(fit.parameters.power.value / 3000).toBeCloseTo(1, 3);
    expect(fit.parameters.black.value).toBeCloseTo(0.7, 3);
  });

  it('gives the chance of an event', async () => {
    const { events } = await ask('uncertainty', {
      parameters: { power: { uniform: { min: 1000, max: 5000 } }, black: 0.7 },
      events: { hot: { expression: 'front', min: 500 } },
      samples: 256,
    });
    const chance = (5000 - allowed(0.7)) / 4000;
    expect(events.hot.lower).toBeLessThan(chance);
    expect(events.hot.upper).toBeGreaterThan(chance);
    expect(events.hot.probability).toBeCloseTo(chance, 1);
  });

  it('is optimized under a constraint, and has a Pareto front', async () => {
    const subjectTo = [{ expression: 'front', max: 500 }];
    const best = await ask('optimize', { maximize: 'power', subjectTo });
    expect(best.parameters.power).toBeLessThan(allowed(1));
    expect(best.parameters.power / allowed(1)).toBeCloseTo(1, 2);

    const objectives = [{ maximize: 'power' }, { minimize: 'peak' }];
    const designs = (await ask('pareto', { objectives, count: 3, starts: 1 })).front;
    expect(designs).toHaveLength(3);
    for (const design of designs) {
      expect(design.parameters.black).toBeCloseTo(1, 3);
      expect(design.outputs.peak.value / peak(design.parameters)).toBeCloseTo(1, 3);
    }
  });

  it('restarts a run, gives its field, and is calibrated from the restart', async () => {
    const run = (power, state) =>
      ask('simulate', { parameters: { power, black: 0.7 }, step: 50, state });
    const { state } = await run([5000, 5000]);
    const rest = await run([1000, 3000], state);
    const whole = await run([5000, 5000, 1000, 3000]);
    expect(rest.outputs.peak.values).toEqual(whole.outputs.peak.values.slice(2));
    const { fields } = await ask('field', { state: rest.state });
    expect(Math.max(...fields.state.values)).toBeCloseTo(rest.outputs.peak.values[1], 6);

    const readings = { front: rest.outputs.front.values };
    const fit = await ask('calibrate', {
      ...{ unknown: ['black'], noise: { front: 0.1 } },
      observations: [{ parameters: { power: [1000, 3000] }, step: 50, state, readings }],
    });
    expect(fit.parameters.black.value).toBeCloseTo(0.7, 1);
  });

  it('has a steady field, and is verified', async () => {
    const { api } = parts;
    const { fields } = await ask('field', { parameters });
    expect(Math.min(...fields.state.values)).toBeCloseTo(front(parameters), 1);
    const job = await api.call('POST', '/v1/models/slab/verifications', { count: 3 }, 202);
    const { verification } = (await api.follow(job)).at(-1);
    expect(verification).toMatchObject({ withinBounds: true, run: { withinBounds: true } });
  });
});
