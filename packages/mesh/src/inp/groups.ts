// From a deck's sets and surfaces to groups of elements, which become regions and boundaries.
import { quote } from '@ritz/errors';
import { facesOf } from '../files/faces.ts';
import type { MeshFile } from '../files/mesh-file.ts';
import type { Row } from './cards.ts';
import type { Deck } from './deck.ts';
import { isShell } from './element-types.ts';
import { FaceIndex, type Face } from './face-index.ts';
import type { Sets, Surface } from './sets.ts';

const EMPTY = 'is a set with no element of the mesh in it';
const NO_FACES =
  'is a set of nodes that do not make up whole faces, and so neither a region nor a boundary; ' +
  'use a *SURFACE, or a set of all the nodes of some faces';
/** Trying a face is far less work than keeping a member of a set. */
const TRIES_BY_MEMBER = 32;

/** The elements of one name in one scope, by dimension, or the reason that there are none. */
interface Entry {
  readonly name: string;
  readonly lists: number[][];
  reason: string;
}

/**
 * An instance's set is `instance.set`, and plain `set` is that of all instances together, unless
 * the assembly has its own. Each instance is a region too. `scopes` has the assembly last.
 */
export function groupsOf(
  deck: Deck,
  scopes: readonly Sets[],
  start: Row,
): Pick<MeshFile, 'groups' | 'aliases' | 'unusable'> {
  const reader = new EntryReader(deck, start);
  const named = reader.entriesOf(scopes.at(-1)!);
  const shared = new Map<string, { full: string; entry: Entry }[]>();
  for (const scope of scopes.slice(0, -1)) {
    for (const [key, entry] of reader.entriesOf(scope)) {
      if (!shared.has(key)) shared.set(key, []);
      shared.get(key)!.push({ full: `${scope.name}.${entry.name}`, entry });
    }
  }
  const otherKeys = new Map<Entry, string>();
  const offer = (entry: Entry): boolean =>
    !named.has(entry.name.toUpperCase()) && Boolean(named.set(entry.name.toUpperCase(), entry));
  for (const copies of shared.values()) {
    const [{ entry, full }] = copies;
    const lists = entry.lists.map((_, k) => copies.flatMap((copy) => copy.entry.lists[k]));
    const whole = { ...entry, lists };
    if (offer(whole) && copies.length === 1) otherKeys.set(whole, full.toUpperCase());
    else for (const copy of copies) offer({ ...copy.entry, name: copy.full });
  }
  for (const { name, numbering } of scopes.slice(0, -1)) {
    offer({ name, lists: reader.byDimension(numbering.elements.values(), true), reason: EMPTY });
  }

  const groups = [0, 1, 2, 3].map(() => new Map<string, number[]>());
  const aliases = groups.map(() => new Map<string, string>());
  const unusable = new Map<string, string>();
  for (const [key, entry] of named) {
    const { name, lists, reason } = entry;
    const keys = [key, otherKeys.get(entry) ?? key];
    if (lists.every((list) => list.length === 0)) for (const own of keys) unusable.set(own, reason);
    lists.forEach((list, dimension) => {
      if (list.length === 0) return;
      groups[dimension].set(name, list);
      for (const own of keys) aliases[dimension].set(own, name);
    });
  }
  return { groups, aliases, unusable };
}

class EntryReader {
  private readonly dimension: number;
  private index?: FaceIndex;

  constructor(
    private readonly deck: Deck,
    private readonly start: Row,
  ) {
    this.dimension = deck.elements.filling().dimension;
  }

  /** A boundary is the surface of its name, or else the set of elements, or else the set of nodes. */
  entriesOf(scope: Sets): Map<string, Entry> {
    const { dimension } = this;
    const { elements } = this.deck;
    const entries = new Map<string, Entry>();
    const entryOf = (key: string, name: string): Entry =>
      entries.get(key) ??
      entries.set(key, { name, lists: [[], [], [], []], reason: EMPTY }).get(key)!;
    for (const [key, { name, members, isInternal, hasSection }] of scope.elements) {
      if (isInternal && !hasSection) continue;
      entries.set(key, { name, lists: this.byDimension(members), reason: EMPTY });
    }
    for (const [key, { name, members }] of scope.nodes) {
      const entry = entryOf(key, name);
      const { lists } = entry;
      if (lists[dimension - 1].length > 0 || scope.surfaces.has(key)) continue;
      // Abaqus/CAE and Gmsh write a body as both kinds of set.
      const body = lists[dimension];
      const isHeld = (k: number): boolean => elements.cornersOf(k).every((n) => members.has(n));
      if (body.length > 0 && body.every(isHeld)) continue;
      const faces = this.spannedBy(members);
      lists[dimension - 1] = this.asElements(faces);
      entry.reason = NO_FACES;
      // Abaqus/CAE also writes a face as both: its nodes, and the elements behind it.
      const owners = new Set(faces.map(({ element }) => element));
      const isBehind = owners.size === body.length && body.every((k) => owners.has(k));
      if (isBehind && !scope.elements.get(key)?.hasSection) lists[dimension] = [];
    }
    for (const [key, surface] of scope.surfaces) {
      const entry = entryOf(key, surface.name);
      const sides = this.sidesOf(surface);
      entry.lists[dimension - 1] = surface.fault ? [] : sides;
      entry.reason = surface.fault ?? (surface.nodes.size > 0 ? NO_FACES : EMPTY);
    }
    return entries;
  }

  byDimension(members: Iterable<number>, onlyFilling = false): number[][] {
    const lists: number[][] = [[], [], [], []];
    for (const element of members) {
      const own = this.deck.elements.dimensions[element];
      if (element >= 0 && (!onlyFilling || own === this.dimension)) lists[own].push(element);
    }
    return lists;
  }

  private sidesOf(surface: Surface): number[] {
    const { dimension } = this;
    const { elements } = this.deck;
    const faces = surface.nodes.size > 0 ? this.spannedBy(surface.nodes) : [];
    const sides: number[] = [];
    // CalculiX counts a shell's edges from S3, and Abaqus from E1.
    const hasShells = dimension === 2 && [...this.deck.types].some(isShell);
    for (const { elements: members, label, row } of surface.faces) {
      const number = Number(/^S(\d)$/.exec(label)?.[1]);
      for (const element of members) {
        const own = elements.dimensions[element];
        if (own === dimension - 1 && /^(SPOS|SNEG|SP|SN|S1|S2|)$/.test(label)) sides.push(element);
        else if (own !== dimension || (label !== '' && (!number || hasShells))) {
          surface.fault = `is a surface with the face ${quote(label)} of element ${elements.tags[element]}, which is no side of a cell`;
        } else {
          const all = facesOf(dimension, elements.cornersOf(element));
          if (number > all.length)
            row.fail(`element ${elements.tags[element]} has no face ${label}`);
          const chosen = label ? [all[number - 1]] : all.filter((face) => this.faces.isOuter(face));
          for (const corners of chosen) faces.push({ element, corners });
        }
      }
    }
    return [...sides, ...this.asElements(faces)];
  }

  private spannedBy(nodes: ReadonlySet<number>): Face[] {
    return this.faces.spannedBy(nodes, (count) =>
      this.deck.claim('members of sets', count / TRIES_BY_MEMBER, this.start),
    );
  }

  private asElements(faces: readonly Face[]): number[] {
    const { elements } = this.deck;
    this.deck.claim('members of sets', faces.length, this.start);
    return faces
      .filter(({ corners }) => corners.length >= this.dimension)
      .map(({ element, corners }) => {
        const type = { dimension: this.dimension - 1, corners: corners.length, nodes: 0 };
        return elements.add(type, elements.tags[element], corners);
      });
  }

  private get faces(): FaceIndex {
    return (this.index ??= new FaceIndex(this.deck.elements, this.deck.coordinates.length / 3));
  }
}
