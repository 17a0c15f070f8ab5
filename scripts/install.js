// Installs the dependencies if any is missing. It runs before they exist, so it imports none.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';

const readJson = (path) => JSON.parse(readFileSync(path, 'utf8'));

/** Whether the lockfile's entry for `path` is in place. Optional ones may be for other systems. */
function isInstalled([path, { version, link, optional, devOptional }]) {
  if (!path.startsWith('node_modules/') || optional || devOptional) return true;
  const manifest = `${path}/package.json`;
  return existsSync(manifest) && (link || readJson(manifest).version === version);
}

// npm writes this last, so an install that was interrupted lacks it, and perhaps its commands too.
const isFinished = existsSync('node_modules/.package-lock.json');

if (!(isFinished && Object.entries(readJson('package-lock.json').packages).every(isInstalled))) {
  // `ci` begins by emptying node_modules, which would break whatever is running from it.
  const command = existsSync('node_modules') ? 'install' : 'ci';
  // No dependency needs its install script, and the caller builds next.
  const flags = '--include=dev --ignore-scripts --no-audit --no-fund';
  const { status } = spawnSync(`npm ${command} ${flags}`, { shell: true, stdio: 'inherit' });
  process.exitCode = status ?? 1;
}
