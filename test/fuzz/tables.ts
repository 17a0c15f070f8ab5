import assert from 'node:assert/strict';
import { readCalibration, readPoints, readSignals } from '@ritz/operations';
import { pick, spoiltFile } from './mutate.ts';

const MODEL = {
  id: 'model',
  parameters: [
    { name: 'k', min: 0, max: 9, scale: 'linear' },
    { name: 'power', min: 0, max: 9, scale: 'linear', default: 1 },
  ],
  outputs: ['hot'],
  time: { step: 1, signals: ['power'] },
};
const TABLES = [
  'time,k,power,hot\n0,1,0,20.0\n1,1,2.5,25.62\n2,1,1e-3,\n4,1,3,NaN\n',
  'sep=;\r\ntime;k;power;hot;note\r\n0;1,5;0;20;"a;""b"""\r\n0,5;1,5;2;21,5;\r\n',
  'Timestamp\tk\tpower\thot\n2024-01-31 23:59:30\t2\t1\t5\n2024-02-01 00:00:30\t2\t3\t6\n',
];
const WORDS = ['"', ',', ';', '\t', '\r', '#N/A', 'time (ms)', 'hot.bound', 'Z', '+25:00', '%'];

const numbersIn = (data) =>
  typeof data === 'object'
    ? Object.values(data ?? {}).flatMap(numbersIn)
    : typeof data === 'number'
      ? [data]
      : [];

/** A spoilt CSV file, read as points, as signals or as readings. */
export function tables(random) {
  const bytes = spoiltFile(random, TABLES, WORDS);
  const read = pick(random, [
    () => readPoints(bytes, 'spoilt', MODEL).points,
    () => readSignals(bytes, 'spoilt', MODEL, {}),
    () => readCalibration(bytes, 'spoilt', MODEL, { ignore: [] }),
  ]);
  assert(numbersIn(read()).every(Number.isFinite));
}
