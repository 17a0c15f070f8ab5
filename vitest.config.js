import { configDefaults, defineConfig } from 'vitest/config';

const TIERS = { system: '**/*.system.test.ts', slow: '**/*.slow.test.ts' };
/** A second pass of the console's tests, in the other browser and the other mode. */
const FIREFOX = {
  include: [`packages/console/test/${TIERS.system}`],
  env: { AWS_EC2_METADATA_DISABLED: 'true', TEST_BROWSER: 'firefox', TEST_MODE: 'distributed' },
};

// `npm test` runs the tests of no tier, and `npm run test:system` and `test:slow` each run one.
// A bare `npx vitest run PATH` runs what it is given, of any tier.
export default defineConfig(({ mode }) => ({
  test: {
    include: ['{packages,services}/*/test', 'test'].map(
      (folder) => `${folder}/${TIERS[mode] ?? '**/*.test.ts'}`,
    ),
    exclude: [...configDefaults.exclude, ...(mode === 'quick' ? Object.values(TIERS) : [])],
    env: { AWS_EC2_METADATA_DISABLED: 'true' },
    // Limits for a hang, not for speed: no test is timed.
    testTimeout: mode === 'quick' ? 180_000 : 600_000,
    hookTimeout: mode === 'quick' ? 180_000 : 600_000,
    // The system tests spend a quarter of their time waiting for servers.
    maxWorkers: mode === 'system' ? 3 : 2,
    // Importing afresh for each file took longer than most files' tests. So undo any spy or stub.
    isolate: false,
    ...(mode === 'firefox' && FIREFOX),
  },
}));
