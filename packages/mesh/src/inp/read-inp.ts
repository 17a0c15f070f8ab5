import { InputError, quote } from '@ritz/errors';
import type { MeshFile, MeshLimits } from '../files/mesh-file.ts';
import { readCards, type Card, type Includer } from './cards.ts';
import { Deck } from './deck.ts';
import { isAxisymmetric, isLumped, isShell } from './element-types.ts';
import { groupsOf } from './groups.ts';
import { scopesOf } from './scopes.ts';
import { Sets } from './sets.ts';

/** Keywords that tie parts of a mesh together, which a document has no way to say again. */
const TIES =
  /^(TIE|CONTACT|CONTACTPAIR|EQUATION|MPC|(KINEMATIC|DISTRIBUTING)?COUPLING|RIGIDBODY|EMBEDDEDELEMENT|CYCLICSYMMETRYMODEL)$/;

const ADVICE = {
  noCells:
    'there are no solid or plane elements; export the mesh with its *NODE and *ELEMENT lines',
  noVolume:
    'there are no solid elements, and the others do not have one z; shells are not supported, ' +
    'so mesh the volume, or draw a 2D mesh in the x-y plane',
  join: 'merge the bodies so that they share nodes, and mesh again',
  boundary: 'use a *SURFACE',
  embed: 'use a *SURFACE',
};

/** The mesh and the named sets of an unpacked Abaqus or CalculiX input file. */
export function readInp(
  bytes: Uint8Array,
  label: string,
  limits: MeshLimits,
  include: Includer,
): MeshFile {
  const cards = readCards(bytes, label, limits.fileBytes, include);
  if (cards.length === 0) throw new InputError(`${label}: ${ADVICE.noCells}`);
  const deck = new Deck(limits.cells);
  const instances = new Map<string, Sets>();
  const scopes = scopesOf(cards, limits.fileBytes).map((scope) => {
    const sets = new Sets(scope.name, deck.read(scope), deck, instances);
    sets.read(scope.cards);
    if (scope.name) instances.set(scope.name.toUpperCase(), sets);
    return sets;
  });
  return {
    coordinates: deck.coordinates,
    elements: deck.elements,
    ...groupsOf(deck, scopes, cards[0].head),
    warnings: warningsOf(cards, deck, scopes),
    isAxisymmetric: [...deck.types].some(isAxisymmetric),
    advice: ADVICE,
  };
}

function warningsOf(cards: readonly Card[], deck: Deck, scopes: readonly Sets[]): string[] {
  const warnings: string[] = [];
  const warn = (names: string[], sentence: (list: string) => string): void => {
    const list = [...new Set(names)];
    const more = list.splice(5).length;
    if (list.length > 0)
      warnings.push(sentence(list.join(', ') + (more ? ` and ${more} more` : '')));
  };
  warn(
    cards.filter(({ keyword }) => TIES.test(keyword)).map(({ keyword }) => `*${keyword}`),
    (list) => `what ${list} says is ignored: bodies are joined only where they share nodes`,
  );
  warn(
    [...deck.types].filter((type) => isLumped(type) || isShell(type)).map((type) => quote(type)),
    (list) =>
      `beams, shells, springs and masses are not modelled, so elements of type ${list} ` +
      'count only as plane cells or as names for the sides of cells',
  );
  // Trusses and membranes have the types that name a boundary too, and only a section tells them apart.
  const { dimension } = deck.elements.filling();
  const isThin = (element: number): boolean => deck.elements.dimensions[element] < dimension;
  warn(
    scopes
      .flatMap(({ elements }) => [...elements.values()])
      .filter(({ hasSection, members }) => hasSection && [...members].some(isThin))
      .map(({ name }) => quote(name)),
    (list) => `only ${dimension}D elements are material, so the others in ${list} add none`,
  );
  warn(
    scopes
      .flatMap(({ incomplete }) => [...incomplete])
      .filter((set) => ('members' in set ? set.members.size : set.nodes.size + set.faces.length))
      .map(({ name }) => quote(name)),
    (list) => `numbers that the file does not define were left out of ${list}`,
  );
  return warnings;
}
