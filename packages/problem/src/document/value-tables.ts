// Data sheets give a material's values as a table against temperature, which a document cannot hold.
import { FieldError, type FieldPath } from '@ritz/errors';

/** Two pairs of numbers under these keys are a tensor. */
const TENSORS: readonly unknown[] = ['diffusion', 'conductivity'];
const ADVICE =
  'Ritz reads no tables of values, so write a formula through the points. For ' +
  '[[300, 50], [600, 38], [900, 29]] that is "50 - 0.04 * (u - 300) + 0.01 * max(u - 600, 0)", ' +
  'where u is the temperature in "type: diffusion"; in other physics, use a parameter';

/** Refuses a table anywhere in a document's physics, which the schema would take for a faulty tensor. */
export function refuseTables(document: unknown): void {
  search((document as { physics?: unknown } | null | undefined)?.physics, ['physics']);
}

function search(value: unknown, path: FieldPath): void {
  if (typeof value !== 'object' || value === null) return;
  const rows: unknown[] = Array.isArray(value)
    ? value
    : Object.entries(value).map(([key, own]: [string, unknown]) => [Number(key), own]);
  const isPair = (row: unknown): boolean =>
    Array.isArray(row) && row.length === 2 && row.every(Number.isFinite);
  const fewest = Array.isArray(value) && TENSORS.includes(path.at(-1)) ? 3 : 2;
  if (rows.length >= fewest && rows.every(isPair)) throw new FieldError('', path, ADVICE);
  if (!Array.isArray(value))
    for (const [key, own] of Object.entries(value)) search(own, [...path, key]);
}
