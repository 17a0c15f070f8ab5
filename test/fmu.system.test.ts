// FMPy validates and runs exported FMUs, with no Ritz behind them.
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { trainModel } from '@ritz/training';
import { describe, expect, it } from 'vitest';
import { loadModel } from '../dist/lib/library.js';
import { files, rodKeys, stepDensely } from '../packages/training/test/time/rod.ts';
import { condaHas, condaProgram } from './servers/conda.ts';
import { temporaryFolder } from './servers/folder.ts';
import { run } from './support/checkout.ts';

const DRIVER = `
import json, os, subprocess, sys
from fmpy import extract, read_model_description, simulate_fmu
from fmpy.fmi2 import FMU2Slave
from fmpy.validation import validate_fmu
job = json.load(open('job.json'))
assert validate_fmu('model.fmu') == [], validate_fmu('model.fmu')
simulate_fmu('model.fmu', stop_time=10 * job['step'], output_interval=2 * job['step'])
folder = extract('model.fmu', os.path.abspath('un packed'))
if job['rebuild']:
    subprocess.check_call('cc -std=c99 -Wall -Werror -shared -fPIC -o binaries/linux64/ritz.so sources/ritz.c -lm'.split(), cwd=folder)
model = read_model_description('model.fmu')
of = lambda causality: {v.name: v.valueReference for v in model.modelVariables if v.causality == causality}
fmu = FMU2Slave(guid=model.guid, unzipDirectory=folder, modelIdentifier='ritz')
fmu.instantiate(); fmu.setupExperiment(); fmu.enterInitializationMode(); fmu.exitInitializationMode()
rows = []
for k in range(job['steps']):
    fmu.setReal(list(of('input').values()), [job['parameters'][name][k] for name in of('input')])
    fmu.doStep(k * job['step'], job['step'])
    rows.append(dict(zip(of('output'), fmu.getReal(list(of('output').values())))))
for wrong in [lambda: fmu.setReal([0], [1e9]), lambda: fmu.doStep(0, 1.5 * job['step'])]:
    try: wrong()
    except Exception: continue
    sys.exit('it was not refused')
json.dump({'inputs': list(of('input')), 'rows': rows}, open('result.json', 'w'))
`;

async function drive(fmu, job) {
  const folder = await temporaryFolder();
  await writeFile(join(folder, 'model.fmu'), fmu);
  await writeFile(join(folder, 'job.json'), JSON.stringify(job));
  await run([condaProgram('python'), '-c', DRIVER], folder);
  return JSON.parse(await run(['cat', 'result.json'], folder));
}

function modelOf({ box, ...keys }) {
  const parameters = Object.entries(box).map(([name, [min, max]]) => ({ name, min, max }));
  const document = { version: 1, name: 'test', parameters, ...keys };
  return loadModel(trainModel({ document, files: new Map(Object.entries(files)) }, () => {}));
}

const STEPS = 200;
const wave = (rate, middle, height) =>
  Array.from({ length: STEPS }, (_, k) => middle + height * Math.sin(rate * k * k));

describe.skipIf(!condaHas('fmpy-base'))('an FMU', () => {
  it('encloses dense stepping at any size, as built and from its sources', async () => {
    const model = await modelOf(rodKeys(2));
    const constants = { k: 2, fan: 3, c: 1.2 };
    const job = {
      parameters: { ...constants, power: wave(0.01, 0, 3), air: wave(0.003, 1, 1) },
      step: 0.02,
      steps: STEPS,
    };
    const full = stepDensely(job, 2);
    expect(() => model.fmu()).toThrow(/square is quadratic/);
    for (const size of [3, undefined]) {
      const fmu = model.fmu({
        parameters: constants,
        step: job.step,
        outputs: ['probe', 'loss'],
        size,
      });
      const { inputs, rows } = await drive(fmu, { ...job, rebuild: size === 3 });
      expect(inputs).toEqual(['power', 'air']);
      const { outputs } = model.simulate({ ...job, size });
      for (const name of ['probe', 'loss']) {
        rows.forEach((row, k) => {
          expect(Math.abs(row[name] - full[name][k])).toBeLessThanOrEqual(row[`${name}.bound`]);
          expect(row[name]).toBeCloseTo(outputs[name].values[k], 9);
          expect(row[`${name}.bound`]).toBeGreaterThan(0.99 * outputs[name].bounds[k]);
        });
        expect(rows.at(-1)[`${name}.bound`]).toBeLessThan(2 * outputs[name].bounds.at(-1) + 1e-7);
      }
    }
  });

  it('follows a boundary value as `simulate` does, and holds what is not affine', async () => {
    const model = await modelOf({
      box: { face: [-1, 5], amps: [0, 2] },
      geometry: {
        regions: {
          slab: {
            outline: {
              rectangle: [
                [0, 0],
                [1, 1],
              ],
              boundary: { left: 'hot' },
            },
          },
        },
      },
      mesh: { size: 0.25 },
      physics: {
        type: 'diffusion',
        capacity: 3,
        source: 'amps^2',
        boundaries: { hot: { value: 'face' } },
      },
      time: { step: 0.05, initial: 'x' },
      // The unit leaves out all but the mean.
      outputs: {
        top: { max: 'u' },
        twice: { expression: '2 * top' },
        flow: { quantity: 'heat-flow', over: 'hot' },
        mean: { mean: 'u', over: 'slab' },
      },
      training: { samples: 50 },
    });
    const job = { parameters: { face: wave(0.01, 2, 3), amps: 1 }, step: 0.05, steps: STEPS };
    const { inputs, rows } = await drive(model.fmu(), { ...job, rebuild: false });
    expect(inputs).toEqual(['face']);
    expect(Object.keys(rows[0])).toEqual(['mean', 'mean.bound']);
    model
      .simulate(job)
      .outputs.mean.values.forEach((value, k) => expect(rows[k].mean).toBeCloseTo(value, 9));
  });
});
