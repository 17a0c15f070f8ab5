import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { evaluate, parse } from '@ritz/expression';
import { MeshErrors } from '@ritz/model';
import { buildSystem } from '@ritz/problem';
import { listExamples, readExample } from '@ritz/problem/document';
import { expect, test } from 'vitest';
import { FullProblem } from '../../src/index.ts';
import { estimateMeshError } from '../../src/mesh/estimate.ts';

const root = new URL('../../../../', import.meta.url);
const folder = fileURLToPath(new URL('examples', root));
const REFERENCES = JSON.parse(
  readFileSync(new URL('test/fixtures/example-references.json', root), 'utf8'),
);
/** A flow's reference is from two meshes that may differ by this share, and the others' have six or seven digits. */
const DOUBT = { stokes: 1e-4, other: 1e-6 };

test('every drawn example asks for the estimate', async () => {
  for (const { name } of await listExamples(folder)) {
    const { geometry, mesh } = (await readExample(folder, name)).document;
    if (geometry) expect(mesh?.estimateError ?? mesh?.tolerance, name).toBeTruthy();
  }
});

test.each(Object.keys(REFERENCES))('%s has estimates within three of its errors', async (name) => {
  const source = await readExample(folder, name);
  const system = buildSystem(source);
  const { data, findings } = estimateMeshError(system);
  expect(findings.filter(({ singular }) => singular)).toEqual([]);
  const [errors, problem] = [new MeshErrors(data, system.parameters), new FullProblem(system)];
  for (const row of REFERENCES[name].rows) {
    const read = (key) => evaluate(parse(String(row[key]), []), []);
    const point = system.parameters.map((own) => read(own.name));
    for (const [output, value] of Object.entries(problem.solve(point).outputs)) {
      // A misfit is zero at its target, on any mesh.
      if (!row[output]) continue;
      const answer = { value, meshError: NaN };
      errors.addTo({ [output]: answer }, point);
      const error = Math.abs(value - read(output));
      const doubt = Math.abs(value) * (DOUBT[source.document.physics.type] ?? DOUBT.other);
      expect.soft(answer.meshError, `${output} at ${point}`).toBeGreaterThan((error - doubt) / 3);
      expect.soft(answer.meshError, `${output} at ${point}`).toBeLessThan(3 * (error + doubt));
    }
  }
});
