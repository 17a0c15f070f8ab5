import { InputError } from '@ritz/errors';
import { decodeText, withoutJsonComments } from '@ritz/text';
import { readInput } from './files.ts';

/** A file, or standard input for `-`. It has `json` if it opens with a bracket. */
export async function readDataFile(
  path: string,
): Promise<{ bytes: Uint8Array; label: string; json?: object }> {
  const bytes = await readInput(path);
  const label = path === '-' ? 'standard input' : path;
  const text = withoutJsonComments(decodeText(bytes, label));
  try {
    return { bytes, label, json: /^\s*[[{]/.test(text) ? (JSON.parse(text) as object) : undefined };
  } catch (error) {
    throw new InputError(`${label}: not valid JSON: ${(error as Error).message}`);
  }
}

export async function readJson(path: string): Promise<object> {
  const { label, json } = await readDataFile(path);
  if (json === undefined) throw new InputError(`${label}: not JSON, which opens with a bracket`);
  return json;
}
