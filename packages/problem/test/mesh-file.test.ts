import { mkdirSync, writeFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { temporaryFolder } from '../../../test/servers/folder.ts';
import { PLATE } from '../../mesh/test/inp-files.ts';
import { parseDocument, readProblem, uploadedFiles } from '../src/document/index.ts';
import { shapeOf } from '../src/index.ts';
import { refusal } from './problems.ts';

const documentOf = (mesh, unit = undefined) =>
  parseDocument({
    version: 1,
    name: 'plate',
    parameters: [{ name: 'k', min: 1, max: 2, ...(unit && { unit }) }],
    mesh,
    physics: { type: 'diffusion', reaction: 'k' },
  });

describe('mesh.scale', () => {
  const shape = (mesh, unit, text = PLATE.replace('2.0D+00', '200')) =>
    shapeOf({
      document: documentOf({ file: 'a.inp', ...mesh }, unit),
      files: new Map([['a.inp', Buffer.from(text)]]),
    });

  test('comes before the maps', () => {
    const maps = { nose: ['0.001 + k * (x - 0.001)', 'y'] };
    expect(Math.max(...shape({ scale: 0.001, maps }).mesh.points)).toBe(0.2);
    expect(refusal(() => shape({ maps }))).toContain('comes apart');
  });

  test('is asked for if the units say metres and the mesh is large', () => {
    const isAsked = (...given) => shape(...given).warnings[0].includes('200 metres across');
    expect(isAsked({}, 'W/(m K)')).toBe(true);
    expect(isAsked({ scale: 1 }, 'W/(m K)')).toBe(false);
    for (const unit of ['W/(mm K)', 'mW', 'MPa', undefined]) expect(isAsked({}, unit)).toBe(false);
    expect(shape({}, 'm', PLATE).warnings.join()).not.toContain('metres');
  });

  test('does not go with a drawing', () => {
    const geometry = { regions: { a: { outline: { circle: { centre: [0, 0], radius: 1 } } } } };
    const document = { ...documentOf({ file: 'a' }), geometry, mesh: { scale: 2 } };
    expect(refusal(() => parseDocument(document))).toContain('applies to a mesh file');
  });

  test('warns of axisymmetric elements in a plane problem', () => {
    expect(shape({}, '', PLATE.replaceAll('CPS', 'CAX')).warnings[0]).toContain('axisymmetric');
  });
});

describe('included files', () => {
  const document = documentOf({ file: 'mesh/job.inp' });
  const FILES = {
    'mesh/job.inp': gzipSync(
      '** *INCLUDE, INPUT=old.inp\r\n*Include,\r\n Input = "parts\\all, é.inp"',
    ),
    'mesh/parts/all, é.inp': Buffer.from('\ufeff*NODE, NSET=ALL, INPUT=nodes\n', 'utf16le'),
    'mesh/nodes': Buffer.from(PLATE.slice(PLATE.indexOf('\n'))),
  };
  const onDisk = async (files) => {
    const folder = `${await temporaryFolder()}/problem`;
    mkdirSync(`${folder}/mesh/parts`, { recursive: true });
    const all = { ...files, 'a.json': JSON.stringify(document), '../outside': PLATE };
    for (const [name, bytes] of Object.entries(all)) writeFileSync(`${folder}/${name}`, bytes);
    return readProblem(`${folder}/a.json`);
  };

  test('are read from disk, but only within the folders of the document and the mesh', async () => {
    expect(shapeOf(await onDisk(FILES)).pieces).toHaveLength(3);
    const outside = { 'mesh/job.inp': '*INCLUDE, INPUT=../../outside' };
    await expect(onDisk(outside)).rejects.toThrow('outside its own folder');
  });

  test('are found among uploads that have lost their folders', async () => {
    const uploads = new Map(
      Object.entries(FILES).map(([name, bytes]) => [name.split('/').at(-1), bytes]),
    );
    const gather = (names) => uploadedFiles(document, names, (name) => uploads.get(name));
    const files = await gather([...uploads.keys(), 'spare']);
    expect(files.size).toBe(3);
    expect(shapeOf({ document, files }).pieces).toHaveLength(3);
    await expect(gather([...uploads.keys()].slice(0, 2))).rejects.toThrow(
      'the mesh needs the file "mesh/nodes", which was not uploaded',
    );
  });
});
