import { fileURLToPath } from 'node:url';
import { buildSystem } from '@ritz/problem';
import { readExample } from '@ritz/problem/document';
import { expect, test } from 'vitest';
import { trained } from '../physics/documents.ts';
import { expectSharpEstimates } from './problems.ts';

const EXAMPLES = fileURLToPath(new URL('../../../../examples', import.meta.url));
const REFERENCES = {
  radiator: [],
  cylinder: [
    [
      { speed: 0.3, radius: 0.05 },
      { drag: 0.0111586, lift: 2.123e-5, pressure_drop: 0.069428 },
    ],
    [
      { speed: 0.6, radius: 0.06 },
      { drag: 0.0407864, lift: -1.9e-5, pressure_drop: 0.189556 },
    ],
  ],
};

test.each(Object.entries(REFERENCES))(
  '%s has sharp estimates at 100 fresh points, and meets its references',
  async (name, rows) => {
    const subject = trained(buildSystem(await readExample(EXAMPLES, name)));
    expectSharpEstimates(subject, 100);
    for (const [parameters, references] of rows) {
      const { outputs } = subject.answers.solve({ parameters });
      for (const [output, value] of Object.entries(references))
        expect(Math.abs(outputs[output].value - value)).toBeLessThan(Math.max(0.005 * value, 1e-6));
    }
  },
  900_000,
);
