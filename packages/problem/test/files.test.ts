import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import {
  listExamples,
  matchFiles,
  readExample,
  readProblem,
  referencedFiles,
} from '../src/document/index.ts';
import { load, operator, refusal, smallDocument } from './problems.ts';

const naming = (matrix, vector) => ({
  ...smallDocument,
  system: { operator: [{ coefficient: 1, matrix }], load: [{ coefficient: 1, vector }] },
});

test('referencedFiles lists every file once', () => {
  const document = {
    ...smallDocument,
    system: { operator, load, innerProduct: 'x.mtx' },
    outputs: { s: { linear: load, quadratic: [{ coefficient: 1, matrix: 'm/s.mtx' }] } },
  };
  expect(referencedFiles(document)).toEqual(['a.mtx', 'f.mtx', 'm/s.mtx', 'x.mtx']);
});

describe('matchFiles', () => {
  test.each([
    ['m/a f', 'f a unused', 'a f'],
    ['a ./f', 'C:\\work\\a work/f', 'C:\\work\\a work/f'],
    ['../m/a m\\f', 'm/a f', 'm/a f'],
    ['x/a a', 'a x/a', 'x/a a'],
    ['a ./a', 'a', 'a a'],
    ['é f', 'e\u0301 f', 'e\u0301 f'],
  ])('finds %j among %j', (written, uploaded, found) => {
    const names = written.split(' ');
    const matches = matchFiles(naming(...names), uploaded.split(' '));
    expect(names.map((name) => matches.get(name))).toEqual(found.split(' '));
  });

  test.each([
    ['a0.mtx f', ['f', 'A0.mtx.gz'], /"a0.mtx", which was not uploaded.*mean "A0.mtx.gz"/],
    ['a f', [], /"a", which was not uploaded; send/],
    ['x/a f', ['y/a', 'f'], /"x\/a", which was not/],
    ['ba f', ['a', 'f'], /"ba", which was not/],
    ['x/a y/a', ['a'], /the upload "a" could be "x\/a" or "y\/a"/],
    ['a f', ['x/a', 'y/a', 'f'], /"a" could be the upload "x\/a" or "y\/a"/],
    ['x/a y/a', ['a', 'a'], /a name of its own/],
  ])('refuses %j with %j', (written, uploaded, message) => {
    expect(refusal(() => matchFiles(naming(...written.split(' ')), uploaded))).toMatch(message);
  });
});

describe('on disk', () => {
  const folder = mkdtempSync(join(tmpdir(), 'ritz-problem-'));
  afterAll(() => rmSync(folder, { recursive: true }));
  const contents = {
    'rod/problem.yaml': JSON.stringify({ ...naming('m\\a', '../f'), description: 'A rod.' }),
    'rod/m/a': 'matrix',
    f: 'vector',
    'broken/problem.yaml': JSON.stringify(naming('a.mtx', '../f')),
    'broken/a.mtx.gz': '',
    'notes/readme': '',
  };
  for (const [name, content] of Object.entries(contents)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }

  test('files are read relative to their document, and keyed as written', async () => {
    const { files } = await readProblem(join(folder, 'rod/problem.yaml'));
    expect([...files].map((entry) => entry.join('='))).toEqual(['m\\a=matrix', '../f=vector']);
  });

  test.each([
    ['broken/problem.yaml', /problem.yaml: a.mtx: not found .*did you mean "a.mtx.gz"/],
    ['rod/problem.yml', /did you mean "problem.yaml"/],
    ['nowhere/problem.yaml', /not found/],
    ['rod', /is a folder/],
  ])('%s is refused', async (path, message) => {
    await expect(readProblem(join(folder, path))).rejects.toThrow(message);
  });

  test('an example is a folder with a problem.yaml', async () => {
    expect(await listExamples(folder)).toMatchObject([
      { name: 'broken' },
      { name: 'rod', description: 'A rod.', document: { name: 'small' } },
    ]);
    expect((await readExample(folder, 'rod')).files.size).toBe(2);
    await expect(readExample(folder, 'rods')).rejects.toThrow('did you mean "rod"?');
    await expect(readExample(folder, 'notes/../rod')).rejects.toThrow('unknown example');
  });
});
