import { describe } from 'vitest';
import { startFakeS3 } from './servers/fake-s3.ts';
import { redisAvailable } from './servers/redis.ts';
import { useDeployment, useEmbedded } from './support/deployment.ts';
import { itKeepsModels, itRunsStudies } from './support/scenarios.ts';

describe('the embedded mode', () => {
  const parts = useEmbedded();
  itKeepsModels(() => parts.api);
  itRunsStudies(() => parts.api);
});

describe.skipIf(!redisAvailable)('the distributed mode', () => {
  const parts = useDeployment(startFakeS3);
  itKeepsModels(() => parts.api);
  itRunsStudies(() => parts.api);
});
