import { configDefaults, defineConfig } from 'vitest/config';

const SYSTEM = '**/*.system.test.ts';

// `npm test` leaves the system tests out, and `npm run test:system` runs only them.
// A bare `npx vitest run PATH` runs what it is given, of either kind.
export default defineConfig(({ mode }) => ({
  test: {
    include: ['{packages,services}/*/test', 'test'].map(
      (folder) => `${folder}/${mode === 'system' ? SYSTEM : '**/*.test.ts'}`,
    ),
    exclude: [...configDefaults.exclude, ...(mode === 'quick' ? [SYSTEM] : [])],
    env: { AWS_EC2_METADATA_DISABLED: 'true' },
    // Limits for a hang, not for speed: no test is timed.
    testTimeout: mode === 'quick' ? 180_000 : 600_000,
    hookTimeout: 120_000,
    maxWorkers: 2,
    // Importing afresh for each file took longer than most files' tests. So undo any spy or stub.
    isolate: false,
  },
}));
