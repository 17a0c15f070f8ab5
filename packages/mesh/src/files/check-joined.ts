import { quote } from '@ritz/errors';
import { findContacts, type Contact } from '../contact/contacts.ts';
import { describePlace } from '../plane.ts';
import { Surface } from '../contact/surface.ts';
import type { Mesh } from '../shape.ts';

/**
 * Refuses bodies that overlap, and gives a warning for each two regions that touch and are not joined.
 * `outer` has the sides with no cell beyond them, and `tags` each cell's number in the file.
 * `join` says how the user can join bodies.
 */
export function checkJoined(
  mesh: Mesh,
  outer: Int32Array,
  tags: readonly number[],
  join: string,
  fail: (fault: string) => never,
): string[] {
  const names = [...mesh.regions.keys()];
  const regionOf = new Int32Array(tags.length).fill(-1);
  // A cell in several regions goes by the smallest, which tells the bodies apart best.
  const bySize = [...mesh.regions.values()].map((cells, region) => ({ cells, region }));
  for (const { cells, region } of bySize.sort((a, b) => b.cells.length - a.cells.length)) {
    for (const cell of cells) regionOf[cell] = region;
  }
  const regionsOf = ({ cells }: Contact): number[] =>
    cells.map((cell) => regionOf[cell]).sort((a, b) => a - b);
  const bodies = (contact: Contact): string => {
    const [a, b] = regionsOf(contact);
    if (b < 0) return 'two parts of the mesh';
    if (a === b) return `two parts of ${quote(names[a])}`;
    return `${a < 0 ? 'a part in no region' : quote(names[a])} and ${quote(names[b])}`;
  };

  const touching = new Map<string, Contact>();
  const isComplete = findContacts(new Surface(mesh, outer), (contact) => {
    if (contact.overlaps) {
      const elements = contact.cells.map((cell) => tags[cell]).join(' and ');
      fail(
        `${bodies(contact)} overlap near ${describePlace(contact.place)}, in elements ${elements}; ` +
          `to cut one out of the other, ${join}`,
      );
    }
    const key = regionsOf(contact).join();
    if (!touching.has(key)) touching.set(key, contact);
  });
  const warnings = [...touching.values()].map(
    (contact) =>
      `${bodies(contact)} touch near ${describePlace(contact.place)} but are not joined: they do ` +
      `not share their nodes there, so nothing passes between them; unless that is a crack, ${join}`,
  );
  if (isComplete) return warnings;
  return [
    ...warnings,
    'the cells are too long and thin to check them all for bodies that overlap, or that touch and ' +
      'are not joined; make sure that there are none',
  ];
}
