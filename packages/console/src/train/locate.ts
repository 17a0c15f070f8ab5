import { InputError, type FieldPath } from '@ritz/errors';
import { readYaml } from '@ritz/problem/document';
import { DOCUMENT } from './check.ts';

/** One step of a path as `formatPath` writes it. Sticky, so the steps follow each other. */
const STEP = /(?:^|\.)([\w-]+)|\[(\d+)\]|\[("(?:[^"\\]|\\.)*")\]/gy;

/**
 * The line, from 1, that an error is about. Its message names that line, or starts with a field's
 * path, or else may name a file that the document does.
 */
export function lineOfFault(text: string, message: string): number | undefined {
  const line = new RegExp(`^${DOCUMENT}, line (\\d+)`).exec(message)?.[1];
  if (line !== undefined) return Number(line);

  const file = /the file "([^"]+)"|^([^\s,:]+\.\w+)[,:]/.exec(message)?.slice(1).join('');
  const index = text.split('\n').findIndex((line) => file && line.split('#')[0].includes(file));
  const stray = /^\S+ unknown [a-z ]+ "([^"\\]+)"/.exec(message)?.slice(1) ?? [];
  const path = [...leadingPath(message), ...stray];
  try {
    const { value, lineOf } = readYaml(text, DOCUMENT);
    // A file called mesh.msh reads like a path too.
    const isField = Object.hasOwn(Object(value) as object, path[0] ?? '');
    if (isField && index < 0) return lineOf(path);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
  }
  return index < 0 ? undefined : index + 1;
}

function leadingPath(message: string): FieldPath {
  return [...message.matchAll(STEP)].map(
    ([, key, index, quoted]) => key ?? (index ? Number(index) : (JSON.parse(quoted) as string)),
  );
}
