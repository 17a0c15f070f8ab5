import { fileURLToPath } from 'node:url';
import { buildSystem } from '@ritz/problem';
import { readExample } from '@ritz/problem/document';
import { expect, test } from 'vitest';
import { hasPeers } from '../../../../test/servers/peers.ts';
import { verify } from '../../src/index.ts';
import { trained } from '../physics/documents.ts';
import { expectAsCalculix } from './calculix.ts';

const examples = fileURLToPath(new URL('../../../../examples', import.meta.url));

test.skipIf(!hasPeers('calculix'))(
  'shelf-bracket has true bounds, and agrees with CalculiX',
  async () => {
    const subject = trained(buildSystem(await readExample(examples, 'shelf-bracket')));
    expect(subject.system.unknowns).toBeGreaterThan(50_000);
    expect(subject.model).toMatchObject({
      guarantee: 'rigorous',
      training: { converged: true, warnings: [] },
    });
    await expectAsCalculix(subject, { shelf: 6.7, rib: 7.3, load: 500 }, 250);
    for (const [shelf, rib] of [
      [6, 4],
      [10, 4],
      [6, 8],
      [10, 8],
      [6.9, 4.3],
      [9.2, 7.7],
    ]) {
      const { value, bound } = subject.answers.solve({ parameters: { shelf, rib } }).outputs
        .hole_stress;
      expect(bound).toBeLessThan(0.02 * value);
    }
    const points = [{ shelf: 10, rib: 4, load: 600 }];
    expect(verify(subject, { points }).withinBounds).toBe(true);
  },
  1_800_000,
);
