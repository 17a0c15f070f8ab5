import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { encodeModelFile } from '@ritz/model';
import { checkModelFile } from '@ritz/online';
import { fieldToVtu, openModel, toJson } from '@ritz/operations';
import { parseDocument } from '@ritz/problem/document';
import { simulate } from '@ritz/studies';
import { trainModel } from '@ritz/training';
import { FIXTURES, MODELS } from '../fixtures/cases.ts';
import { DOCUMENTS } from './documents.ts';
import { mutateData, mutateText, pick, repeat, spoiltFile } from './mutate.ts';

let originals;

/** The last release's files, and one of each kind as it is trained today. */
function readOriginals() {
  const released = Object.keys(MODELS).map((name) => readFileSync(`${FIXTURES}${name}.ritz`));
  const trained = DOCUMENTS.map((document) =>
    trainModel({ document: parseDocument(document), files: new Map() }, () => {}, { threads: 1 }),
  );
  return Promise.all(
    [...released, ...trained].map(async (bytes) => {
      const file = await checkModelFile(bytes, 'original');
      const [field, source] = [await file.readField(), await file.readSource()];
      return { bytes: Buffer.from(bytes), model: file.model, field, source };
    }),
  );
}

/** The file with another header, and the checksum that goes with it. */
function withHeader(bytes, change) {
  const end = 48 + bytes.readUInt32LE(12);
  const header = Buffer.from(change(bytes.toString('utf8', 48, end)));
  const preamble = Buffer.from(bytes.subarray(0, 48));
  preamble.writeUInt32LE(header.length, 12);
  createHash('sha256').update(header).digest().copy(preamble, 16);
  return Buffer.concat([preamble, header, bytes.subarray(end)]);
}

/** Most of these files have right checksums, as one written on purpose would. */
export async function modelFiles(random) {
  const { bytes, ...parts } = pick(random, await (originals ??= readOriginals()));
  const spoil = (data) => repeat(random, data, (before) => mutateData(random, before)) ?? null;
  const withSpoilt = (part) => () => {
    const data = spoil(parts[part]) ?? {};
    // The writer itself takes the cells' fields apart.
    const fit = part === 'field' && !Array.isArray(data.parts) ? { ...data, parts: [] } : data;
    return encodeModelFile({ producer: '0', ...parts, [part]: fit }).bytes;
  };
  const spoilt = pick(random, [
    () => spoiltFile(random, [bytes], []),
    () => withHeader(bytes, (text) => mutateText(random, text)),
    () => withHeader(bytes, (text) => JSON.stringify(spoil(JSON.parse(text)))),
    withSpoilt('field'),
    ...Array(4).fill(withSpoilt('model')),
  ])();
  const file = await checkModelFile(spoilt, 'spoilt');
  const { answers, summary } = openModel(file);
  const parameters = Object.fromEntries(summary.parameters.map(({ name, max }) => [name, max]));
  toJson(answers.errorBound({ parameters, tolerance: 1e-3 }));
  toJson(answers.gradient({ parameters, hessian: true }));
  toJson([...answers.sweep({ points: [parameters, parameters] })]);
  if (summary.time) toJson(simulate(answers, { parameters, steps: 3 }));
  const field = answers.field({ parameters }, await file.readField());
  toJson(field);
  if (field.mesh) fieldToVtu(field, parameters);
}
