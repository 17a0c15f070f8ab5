// What users run: the bundle in dist/, and not the source.
import { fileURLToPath } from 'node:url';
import type * as Library from '@ritz/library';

export const RITZ = fileURLToPath(new URL('../dist/lib/ritz.js', import.meta.url));

export const loadBuiltModel: typeof Library.loadModel = async (file) => {
  const path = new URL('../dist/lib/library.js', import.meta.url).href;
  return ((await import(path)) as typeof Library).loadModel(file);
};
