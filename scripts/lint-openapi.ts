// Runs Redocly with no calls home. An npm script cannot set variables in a way that every shell reads.
import { spawnSync } from 'node:child_process';

const env = { ...process.env, REDOCLY_TELEMETRY: 'off', REDOCLY_SUPPRESS_UPDATE_NOTICE: 'true' };
process.exitCode = spawnSync('redocly lint', { env, shell: true, stdio: 'inherit' }).status ?? 1;
