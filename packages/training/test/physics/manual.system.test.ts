import { readFileSync } from 'node:fs';
import { buildSystem } from '@ritz/problem';
import { parseDocument } from '@ritz/problem/document';
import { expect, test } from 'vitest';
import { FORMATS, writeGmsh } from '../../../mesh/test/gmsh-files.ts';
import { verify } from '../../src/index.ts';
import { trained } from './documents.ts';

const ROD = {
  nodes: { 1: [0, 0, 0], 2: [1, 0, 0], 3: [3, 0, 0], 4: [0, 1, 0], 5: [1, 1, 0], 6: [3, 1, 0] },
  names: [
    [1, 1, 'hot end'],
    [2, 2, 'handle'],
    [2, 3, 'shaft'],
  ],
  entities: [
    { dimension: 1, type: 1, groups: [1], elements: [[3, 6]] },
    { dimension: 2, type: 3, groups: [2], elements: [[1, 2, 5, 4]] },
    { dimension: 2, type: 3, groups: [3], elements: [[2, 3, 6, 5]] },
  ],
};
const files = new Map([['rod.msh', writeGmsh(ROD, FORMATS[0])]]);

const documents = ['geometry', 'physics'].flatMap((page) => {
  const text = readFileSync(
    new URL(`../../../../docs/reference/${page}.md`, import.meta.url),
    'utf8',
  );
  return Array.from(text.matchAll(/```yaml.*\n([^`]*)```/g), ([, yaml]) => parseDocument(yaml));
});

test.each(documents)("the manual's $name trains, with true bounds", (document) => {
  const subject = trained(buildSystem({ document, files }));
  expect(subject.model).toMatchObject({ guarantee: 'rigorous', training: { converged: true } });
  expect(subject.model.training.warnings.filter((text) => !text.includes('split'))).toEqual([]);
  expect(verify(subject, { count: 2 }).withinBounds).toBe(true);
});
