import { describe } from 'vitest';
import { startFakeS3 } from '../../../test/servers/fake-s3.ts';
import { seaweedAvailable, startSeaweed } from '../../../test/servers/seaweedfs.ts';
import { behavesAsStore, newBucketOn } from './store-contract.ts';

describe('a store in emulated S3', () => {
  // The emulator sorts by locale, unlike S3. The catalog's keys come out the same either way.
  behavesAsStore(newBucketOn(startFakeS3), { sortsOtherwise: true });
});
describe.skipIf(!seaweedAvailable)('a store in SeaweedFS', () => {
  // It lists a folder's keys before a key that extends the folder's name. The catalog has no such pair.
  behavesAsStore(newBucketOn(startSeaweed), { sortsOtherwise: true });
});
