import { InputError } from '@ritz/errors';
import { seededRandom } from '@ritz/linalg';
import { encodeModelFile } from '@ritz/model';
import { checkModelFile } from '@ritz/online';
import { answersOf } from '@ritz/operations';
import { expect, test } from 'vitest';
import { mutateData } from '../../../../test/fuzz/mutate.ts';
import { range, trained } from '../systems.ts';
import { randomVibration } from './dense-modes.ts';

test('a file whose modes are spoilt is refused or answers, and nothing else happens', async () => {
  const { model, field } = trained(
    randomVibration(1, { n: 6, count: 2, training: { samples: 5 } }),
  );
  const source = { document: {}, files: new Map() };
  const query = { parameters: { a: 4, b: 0.5 } };
  let refused = 0;
  for (const seed of range(60 * Number(process.env.RITZ_SEEDS ?? 4))) {
    const spoilt = (part) => ({ ...part, modes: mutateData(seededRandom(seed), part.modes) });
    const parts = seed % 8 ? { model: spoilt(model), field } : { model, field: spoilt(field) };
    const { bytes } = encodeModelFile({ ...parts, source, producer: 'test' });
    try {
      const file = await checkModelFile(bytes, 'spoilt');
      const answers = answersOf('id', file.model);
      answers.gradient({ ...query, hessian: true, tolerance: 1e-3 });
      answers.field(query, await file.readField());
    } catch (error) {
      expect(error, `seed ${seed}`).toBeInstanceOf(InputError);
      refused++;
    }
  }
  expect(refused).toBeGreaterThan(100);
});
