import { encodeModelFile } from '@ritz/model';
import { checkModelFile, openModelFile } from '@ritz/online';
import { answersOf } from '@ritz/operations';
import { expect, it } from 'vitest';
import { randomSystem, trained } from '../../training/test/systems.ts';

const { model, field, answers } = trained(randomSystem(5, { n: 6, signChanging: true }));
const source = { document: { name: 'é' }, files: new Map([['a.mtx', Uint8Array.of(1, 2, 3)]]) };
const { id, bytes } = encodeModelFile({ producer: '0', model, field, source });
const query = { parameters: { a: 0.3, b: 0.1 }, hessian: true };
const opening = (given) => expect(checkModelFile(given, 'm.ritz')).rejects;

it('gives back the same model, field and source', async () => {
  const file = await checkModelFile(Buffer.concat([Buffer.alloc(3), bytes]).subarray(3), 'm.ritz');
  expect(file.id).toBe(id);
  expect(answersOf('id', file.model).gradient(query)).toEqual(answers.gradient(query));
  expect(await file.readField()).toEqual(field);
  expect(await file.readSource()).toEqual(source);
});

it('opens without reading the full-size basis', async () => {
  let end = 0;
  await openModelFile(
    async (start, stop) => bytes.subarray(start, (end = Math.max(end, stop))),
    '',
  );
  expect(bytes.length - end).toBeGreaterThanOrEqual(8 * model.unknowns * model.state.size);
});

it('refuses a change of any byte, and any truncation, by name', async () => {
  for (let at = 0; at < bytes.length; at += at < 60 ? 1 : 211) {
    await opening(Uint8Array.from(bytes).with(at, bytes[at] ^ 4)).toThrow(/^m\.ritz /);
    await opening(bytes.subarray(0, at)).toThrow(/^m\.ritz /);
  }
  await opening(Buffer.concat([bytes, Buffer.alloc(1)])).toThrow(/other data follow/);
});

it('refuses a newer format with the remedy', async () => {
  await opening(Uint8Array.from(bytes).with(8, 200)).toThrow(/format 200.*upgrade/);
});

it.each([
  ['a basis longer than its data', { state: { ...model.state, size: model.state.size + 1 } }],
  [
    'a step past the basis',
    { state: { ...model.state, steps: Int32Array.of(99, model.state.size) } },
  ],
  [
    'a negative norm',
    { operator: { ...model.operator, norms: model.operator.norms.map(() => -1) } },
  ],
  ['a coefficient that is code', { load: { coefficients: ['process.exit()', '1'] } }],
  [
    'a constant that is not finite',
    { stability: { ...model.stability, lower: model.stability.lower.map(() => NaN) } },
  ],
])('refuses %s, whatever the checksums', async (_, change) => {
  const forged = encodeModelFile({ producer: '0', model: { ...model, ...change }, field, source });
  await opening(forged.bytes).toThrow(/m\.ritz is damaged/);
});
