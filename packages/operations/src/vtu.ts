import { InputError } from '@ritz/errors';
import { writeVtu } from '@ritz/field';
import type { FieldArrays, Point } from '@ritz/model';

export const NO_MESH = 'VTU needs a mesh, and a model trained from matrices has none';

/** The VTU file of an answer that holds its whole mesh. */
export function fieldToVtu(answer: FieldArrays, parameters: Point): string {
  return [...vtuPieces(answer, parameters)].join('');
}

/** The same file, in pieces that are made on demand. */
export function vtuPieces({ mesh, fields }: FieldArrays, parameters: Point): Iterable<string> {
  if (mesh?.cells === undefined) throw new InputError(NO_MESH);
  const placed = Object.entries<(typeof fields)[string]>(fields).flatMap(
    ([name, { location, components = 1, ...rest }]) =>
      location ? [[name, { location, components, ...rest }] as const] : [],
  );
  const { cells, regions = [] } = mesh;
  return writeVtu({ ...mesh, cells, regions }, Object.fromEntries(placed), parameters);
}
