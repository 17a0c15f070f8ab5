import { expect, test } from 'vitest';
import { build, refusal, toDense } from './problems.ts';

const MORSE = '# Sparse Matrix (Morse)\n# first line: n m (is symmetic) nbcoef\n';
const COO =
  '#  HashMatrix Matrix (COO) 0x1\n#    n       m        nnz     half     fortran   state\n';
const STI = '1 1  2.0000000000000e+00\n1 2 -1.0000000000000e+00\n2 2  3.0000000000000e+00\n';

const systemOf = (matrix, text, load = {}) =>
  build(
    { [matrix]: text, f: '1 1', 'job.dof': '7.1\n12.3\n' },
    {
      system: {
        operator: [{ coefficient: 'k', matrix }],
        load: [{ coefficient: 1, vector: 'f', ...load }],
      },
    },
  );

test.each([
  ['a', `${MORSE}2 2 1  3\n1 1 2\n2 1 -1\n2 2 3\n`],
  ['a', `${COO}2 2 3 1 0 0 0\n1 1 3\n1 0 -1\n0 0 2\n`],
  ['a', `${COO}2 2 4 0 1 0 0\n2 2 3\n2 1 -1\n1 2 -1\n1 1 2\n`],
  ['renamed.txt', STI],
  ['JOB.MAS', '1 1 2\n1 2 -1\n2 2 3'],
])('reads matrix %#', (name, text) => {
  const { operator, warnings } = systemOf(name, text);
  expect(toDense(operator[0].matrix).flat()).toEqual([2, -1, -1, 3]);
  expect(warnings).toEqual([]);
});

test.each([
  ['a', `${COO}2 2 2 0 0 0 0\n0 0 1\n2 2 1\n`, /line 5: .*range of 0 to 1/],
  ['a', `${MORSE}2 2 0 3\n1 1 1\n2 2 1\n`, /truncated/],
  ['a', `${MORSE}2 2 0 1\n1 1 (1,0)\n`, /line 4: .*\(1,0\)/],
  ['a', `${COO}2 2 2000000000 0 0 0 0\n`, /the limit is/],
  ['a.sti', '1 1 2\n2 1 -1\n2 2 3', /line 2: .*below the diagonal/],
  ['a.sti', '1 1 2\n1 2 -1\n', /truncated/],
  ['a.sti', '1 1 2\n99999999 99999999 1\n', /over the limit/],
  ['a.txt', '1 1 2\n1 2 -1\n2 2 3', /must be a Matrix Market file/],
])('refuses matrix %#', (name, text, message) => {
  expect(refusal(() => systemOf(name, text))).toMatch(message);
});

test("a .dof file gives the vector of some nodes' unknowns, and is never taken for numbers", () => {
  const picked = (keys) => [...systemOf('a', STI, { vector: 'job.dof', ...keys }).load[0].vector];
  expect(picked({ direction: 3, nodes: [12] })).toEqual([0, 1]);
  expect(picked({ direction: 1 })).toEqual([1, 0]);
  expect(refusal(() => picked({ direction: 3, nodes: [12, 7] }))).toContain(
    'direction 3 at node 7',
  );
  expect(refusal(() => picked({}))).toContain('add "direction"');
  expect(refusal(() => picked({ nodes: [7] }))).toContain('needs a "direction"');
  expect(refusal(() => picked({ vector: 'f', direction: 1 }))).toContain('node.direction');
});
