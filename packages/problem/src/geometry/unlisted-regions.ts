import { quote } from '@ritz/errors';
import { findGroup, type Mesh } from '@ritz/mesh';

/** A region that sets only these has the default material on purpose. */
const LOADS = ['source', 'force'];
const MOST_NAMED = 5;

/**
 * Where materials differ by region, warns of the parts of a mesh file that `physics.regions` leaves
 * out. The document does not show them, so they are easily forgotten.
 */
export function unlistedRegions(
  mesh: Mesh,
  listed: Readonly<Record<string, object>> = {},
): string[] {
  const keys = Object.values(listed).flatMap((own) => Object.keys(own));
  if (keys.every((key) => LOADS.includes(key))) return [];
  const isCovered = new Uint8Array(mesh.cells.length / (mesh.dimension + 1));
  const cover = (cells?: Int32Array): void => cells?.forEach((cell) => (isCovered[cell] = 1));
  for (const name of Object.keys(listed)) cover(findGroup(mesh, 'regions', name));
  const unlisted = [...mesh.regions].filter(([, cells]) => cells.some((cell) => !isCovered[cell]));
  for (const [, cells] of unlisted) cover(cells);

  const warnings: string[] = [];
  const names = unlisted.map(([name]) => quote(name));
  if (names.length > 0) {
    const more = names.splice(MOST_NAMED).length;
    const list = names.join(', ') + (more > 0 ? ` and ${more} more` : '');
    const subject = names.length > 1 ? `regions ${list} are` : `region ${list} is`;
    warnings.push(
      `physics.regions: the mesh's ${subject} not listed, so the default material holds there; ` +
        `if that is meant, add ${names[0]}: {}${names.length > 1 ? ' and so on' : ''}`,
    );
  }
  const loose = isCovered.length - isCovered.reduce((sum, flag) => sum + flag, 0);
  if (loose > 0) {
    warnings.push(
      `physics.regions: ${loose} of the mesh's cells are in no region, so the default material ` +
        'holds there; put them in a physical group or a set, and list it',
    );
  }
  return warnings;
}
