import { readFileSync } from 'node:fs';
import { buildSystem } from '@ritz/problem';
import { parseDocument } from '@ritz/problem/document';
import { test } from 'vitest';
import { hasPeers } from '../../../../test/servers/peers.ts';
import { trained } from '../physics/documents.ts';
import { expectAsCalculix } from './calculix.ts';

test.skipIf(!hasPeers('calculix'))("the manual's coarse bracket agrees with CalculiX", async () => {
  const page = readFileSync(
    new URL('../../../../docs/learn/size-a-bracket.md', import.meta.url),
    'utf8',
  );
  const document = parseDocument(/```yaml half.yaml\n(.*?)```/s.exec(page)[1]);
  const subject = trained(buildSystem({ document, files: new Map() }));
  await expectAsCalculix(subject, { shelf: 6.7, rib: 7.3 }, 200);
});
