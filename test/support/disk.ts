import fs from 'node:fs/promises';
import { syncBuiltinESMExports } from 'node:module';
import { onTestFinished, vi } from 'vitest';

/** Makes this process's writes of files fail with `code`. Gives the function that ends that. */
export function breakDisk(code: string, affects = /./) {
  const { writeFile } = fs;
  const spy = vi.spyOn(fs, 'writeFile').mockImplementation(async (path, ...rest) => {
    if (!affects.test(String(path))) return writeFile(path, ...rest);
    throw Object.assign(new Error(`${code}: write '${path}'`), { code });
  });
  syncBuiltinESMExports();
  const mend = () => {
    spy.mockRestore();
    syncBuiltinESMExports();
  };
  onTestFinished(mend);
  return mend;
}
