import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, onTestFinished, test } from 'vitest';

const script = fileURLToPath(new URL('../scripts/install.js', import.meta.url));

test('an install that was interrupted is taken up, and a finished one is left alone', () => {
  const cwd = mkdtempSync(join(tmpdir(), 'ritz-install-'));
  onTestFinished(() => rmSync(cwd, { recursive: true }));
  const write = (path, text) => writeFileSync(join(cwd, path), text, { mode: 0o755 });
  // The only npm on the path says what it was asked.
  write('npm', '#!/bin/sh\necho "$1"');
  const asked = () =>
    execFileSync(process.execPath, [script], { cwd, env: { PATH: cwd }, encoding: 'utf8' }).trim();

  mkdirSync(join(cwd, 'node_modules/a'), { recursive: true });
  write('package-lock.json', '{ "packages": { "node_modules/a": { "version": "1.0.0" } } }');
  write('node_modules/a/package.json', '{ "version": "1.0.0" }');
  expect(asked()).toBe('install');
  write('node_modules/.package-lock.json', '{}');
  expect(asked()).toBe('');
});
