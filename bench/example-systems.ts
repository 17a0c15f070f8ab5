import { join } from 'node:path';
import type { ProblemSource } from '@ritz/problem';
import { readExample } from '@ritz/problem/document';

export function exampleSource(name: string): Promise<ProblemSource> {
  return readExample(join(import.meta.dirname, '../examples'), name);
}
