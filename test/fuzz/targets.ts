// Each target makes an input from `random`, and uses it as Ritz would. It may throw an InputError.
import assert from 'node:assert/strict';
import { differentiate, enclose, evaluate, format, parse, Program } from '@ritz/expression';
import { readMesh } from '@ritz/mesh';
import { LIMITS } from '@ritz/problem/document';
import { FORMATS, SQUARE, writeGmsh } from '../../packages/mesh/test/gmsh-files.ts';
import { ASSEMBLY, PLATE } from '../../packages/mesh/test/inp-files.ts';
import { SystemFiles } from '../../packages/problem/src/system-files.ts';
import { documents } from './documents.ts';
import { modelFiles } from './model-files.ts';
import { below, mutateText, pick, spoiltFile } from './mutate.ts';
import { tables } from './tables.ts';

const FUNCTIONS = 'sin cos tan asin acos atan sinh cosh tanh exp log sqrt abs'.split(' ');
const OPERATORS = ['+', '-', '*', '/', '^', '**'];

function randomExpression(random, depth) {
  if (depth === 0) return pick(random, ['x', 'y', 'x', 'y', 'pi', '0', '2', '.5', '1e-3', '1e300']);
  const part = () => randomExpression(random, below(random, depth));
  return pick(random, [
    () => part() + pick(random, OPERATORS) + part(),
    () => `(${part()} ${pick(random, OPERATORS)} ${part()})`,
    () => `${pick(random, FUNCTIONS)}(${part()})`,
    () => `${pick(random, ['min', 'max'])}(${part()}, ${part()})`,
    () => `-${part()}`,
  ])();
}

function expressions(random) {
  const vocabulary = [...FUNCTIONS, ...OPERATORS, '(', ')', ',', 'max', 'é', '\ud800'];
  let text = randomExpression(random, 9);
  while (random() < 0.5) text = mutateText(random, text, vocabulary);
  const expression = parse(text, ['x', 'y']);
  const point = [4 * random() - 2, random()];
  const value = evaluate(expression, point);
  new Program([expression, differentiate(differentiate(expression, 0), 1)], 2).run(point);
  const box = point.map((x) => ({ lower: x - random() ** 4, upper: x + random() ** 4 }));
  const { lower, upper, defined } = enclose(expression, box);
  if (!defined) return;
  assert(lower <= value && value <= upper, `${text} at ${point} is outside ${lower}, ${upper}`);
  const written = parse(format(expression), ['x', 'y'], { length: Infinity, depth: 1000 });
  assert(evaluate(written, point) === value, `${text} is written as ${format(expression)}`);
}

const BANNER = '%%MatrixMarket matrix';
const MARKET_FILES = [
  `${BANNER} coordinate real general\n% note\n3 3 4\n1 1 2.5\n2 2 1e-3\n3 1 -1.0D+00\n3 1 4\n`,
  `${BANNER} coordinate integer symmetric\r\n3 3 3\r\n1 1 2\r\n3 2 -7\r\n3 3 1\r\n`,
  `${BANNER} coordinate pattern skew-symmetric\n3 3 2\n2 1\n3\t1\n`,
  `${BANNER} array real symmetric\n3 3\n1\n2\n3\n4\n5\n6\n`,
  `${BANNER} array real general\n3 2\n1\n2\n3\n4\n5\n6\n`,
  '%%MatrixMarket vector coordinate real general\n3 1\n2 0.5\n',
  '# a list\n1.5, 2\n3.5, 4\n5.5, 6\n',
];
const MARKET_WORDS = 'array coordinate vector complex pattern hermitian symmetric ; %'.split(' ');

function matrixMarket(random) {
  const spoilt = spoiltFile(random, MARKET_FILES, MARKET_WORDS);
  const files = new Map([
    ['good', Buffer.from(MARKET_FILES[0])],
    ['spoilt', spoilt],
  ]);
  if (random() < 0.5) {
    const vector = new SystemFiles(files, 'good').vector('spoilt', 1);
    return assert(vector.length === 3 && vector.every(Number.isFinite));
  }
  checkMatrix(new SystemFiles(files, 'spoilt').matrix('spoilt'));
}

const EXPORTED_FILES = [
  '# Sparse Matrix (Morse)\n3 3 1 4\n1 1 1e30\n2 1 -1\n2 2 2\n3 3 1\n',
  '#  HashMatrix Matrix (COO) 0x1\n# n m nnz half\n3 3 3 0 0 0 0\n0 0 2\n2 1 -1\n2 2 1\n',
  '1 1  2.0000000000000e+00\n1 2 -1.0000000000000e+00\n2 2  3.0000000000000e+00\n3 3 1\n',
];

function exportedMatrices(random) {
  const files = new Map([
    ['good', Buffer.from(EXPORTED_FILES[0])],
    ['a.sti', spoiltFile(random, EXPORTED_FILES, ['(Morse)', '(COO)', '#'])],
    ['a.dof', spoiltFile(random, ['1.1\n1.3\n20.1\n'], [])],
  ]);
  if (random() < 0.8) return checkMatrix(new SystemFiles(files, 'a.sti').matrix('a.sti'));
  assert.equal(new SystemFiles(files, 'good').picked('a.dof', 1, [20]).length, 3);
}

function checkMatrix({ columns, rowStart, column, values }) {
  assert.equal(rowStart.at(-1), values.length);
  assert(column.every((j) => j >= 0 && j < columns) && values.every(Number.isFinite));
}

const TETRAHEDRA = {
  nodes: { 1: [0, 0, 0], 2: [1, 0, 0], 3: [0, 1, 0], 4: [0, 0, 1], 5: [1, 1, 1] },
  entities: [
    { dimension: 2, type: 2, groups: [1, 2], elements: [[1, 2, 3]] },
    {
      dimension: 3,
      type: 4,
      groups: [1],
      elements: [
        [1, 2, 3, 4],
        [2, 3, 4, 5],
      ],
    },
  ],
};
const QUADRILATERAL = {
  ...SQUARE,
  parametric: true,
  entities: [{ dimension: 2, type: 3, groups: [], elements: [[3, 10, 11, 700]] }],
};
const GMSH_FILES = [SQUARE, TETRAHEDRA, QUADRILATERAL].flatMap((mesh) =>
  FORMATS.map((format) => writeGmsh(mesh, format)),
);
const GMSH_WORDS = ['$MeshFormat', '$Nodes', '$Elements', '$PartitionedEntities', '2.2', '4.1'];

const INP_WORDS = [
  ...'*SYSTEM|*INCLUDE, INPUT=a|*End Part|*NSET, NSET=N, ELSET=BOTH|*Part, name=P'
    .split('|')
    .map((line) => `\n${line}\n`),
  ...', generate|C3D6|C3D5|B31|S4|MASS|SPOS|Bar-1.|"|**'.split('|'),
];

const gmsh = (random) => checkMesh(spoiltFile(random, GMSH_FILES, GMSH_WORDS));
const inp = (random) => checkMesh(spoiltFile(random, [ASSEMBLY, PLATE], INP_WORDS));

function checkMesh(bytes) {
  const limits = { ...LIMITS, cells: LIMITS.cells.P1 };
  const { mesh } = readMesh(bytes, 'spoilt', limits, () => Buffer.from(PLATE));
  const { dimension, points, cells } = mesh;
  assert(points.every(Number.isFinite) && cells.length % (dimension + 1) === 0);
  assert(cells.every((point) => point >= 0 && point < points.length / dimension));
}

export const TARGETS = {
  expressions,
  'matrix-market': matrixMarket,
  'exported-matrices': exportedMatrices,
  gmsh,
  inp,
  tables,
  documents,
  'model-files': modelFiles,
};
