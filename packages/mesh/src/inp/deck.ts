import { quote } from '@ritz/errors';
import { Elements, ITEMS_BY_CELL } from '../files/mesh-file.ts';
import type { Card, Row } from './cards.ts';
import { elementType, isLumped } from './element-types.ts';
import { pointIn, systemPlacement, type Placement } from './placement.ts';
import type { Scope } from './scopes.ts';

/** The members of all sets together, over the limit on cells. */
const MEMBERS_BY_CELL = 8;
/** Keywords that make or move nodes or elements, without which the mesh would be another. */
const GENERATORS =
  /^(NGEN|NFILL|NCOPY|NMAP|ELGEN|ELCOPY|IMPORT|IMPERFECTION|SYMMETRICMODELGENERATION)$/;

/** What a scope's numbers stand for. An element that was left out is -1. */
export interface Numbering {
  readonly nodes: Map<number, number>;
  readonly elements: Map<number, number>;
  /** The nodes or elements that each `*NODE` or `*ELEMENT` made. */
  readonly made: Map<Card, number[]>;
}

/** Gathers the nodes and elements of all scopes. */
export class Deck {
  readonly coordinates: number[] = [];
  readonly elements = new Elements();
  /** The names of the types of element that are used. */
  readonly types = new Set<string>();
  private readonly counts = { nodes: 0, elements: 0, 'members of sets': 0 };

  constructor(private readonly mostCells: number) {}

  read({ cards, place }: Scope): Numbering {
    const numbering: Numbering = { nodes: new Map(), elements: new Map(), made: new Map() };
    let local: Placement = (point) => point;
    for (const card of cards) {
      if (GENERATORS.test(card.keyword)) {
        card.head.fail(
          `*${card.keyword} is not read; export the mesh with every node and element written out`,
        );
      }
      if (card.keyword === 'SYSTEM') local = systemPlacement(card);
      if (card.keyword !== 'NODE') continue;
      const made = this.readNodes(card, numbering, (point) => place(local(point)));
      numbering.made.set(card, made);
    }
    for (const card of cards) {
      if (card.keyword === 'ELEMENT') numbering.made.set(card, this.readElements(card, numbering));
    }
    return numbering;
  }

  /** Counts items against their limit. */
  claim(items: keyof Deck['counts'], count: number, row: Row): void {
    const limit = this.mostCells * (items === 'members of sets' ? MEMBERS_BY_CELL : ITEMS_BY_CELL);
    this.counts[items] += count;
    if (this.counts[items] > limit) {
      row.fail(`the mesh has more than the limit of ${limit} ${items}; coarsen it`);
    }
  }

  private readNodes(card: Card, { nodes }: Numbering, place: Placement): number[] {
    const { coordinates } = this;
    if (!/^R?$/i.test(card.options.get('SYSTEM') ?? '')) {
      card.head.fail('only rectangular coordinates are read; export the nodes as x, y, z');
    }
    const made: number[] = [];
    for (const row of card.rows()) {
      this.claim('nodes', 1, row);
      const tag = row.integer(0, "a node's number");
      // The three fields that may follow the coordinates are a normal.
      if (![2, 3, 4, 7].includes(row.fields.length)) {
        row.fail(
          `node ${tag} has ${row.fields.length - 1} coordinates; write x, y, z with decimal points`,
        );
      }
      const point = place(pointIn(row, 1));
      if (!point.every(Number.isFinite))
        row.fail(`node ${tag} has a coordinate that is not finite`);
      if (!nodes.has(tag)) nodes.set(tag, coordinates.push(...point) / 3 - 1);
      const node = nodes.get(tag)!;
      if (point.some((x, axis) => x !== coordinates[3 * node + axis])) {
        row.fail(`node ${tag} is defined twice, at different places`);
      }
      made.push(node);
    }
    return made;
  }

  private readElements(card: Card, { nodes, elements }: Numbering): number[] {
    const name = card.option('TYPE').toUpperCase();
    const [first] = card.rows();
    const type = elementType(name, first?.fields.length ?? 0);
    if (!type && !isLumped(name)) {
      card.head.fail(
        `elements of type ${quote(name)} are not supported; use solid elements such as C3D10 ` +
          'and C3D8, or plane ones such as CPS3 and CPS4',
      );
    }
    this.types.add(name);
    const made: number[] = [];
    let numbers: number[] = [];
    let last: Row | undefined;
    for (const row of card.rows()) {
      last = row;
      // A beam may have one more node, which orients it.
      const count = !type ? 1 : type.dimension === 1 ? type.nodes + 1 : Infinity;
      for (let k = 0; k < Math.min(count, row.fields.length); k++) {
        numbers.push(row.integer(k, numbers.length ? "a node's number" : "an element's number"));
      }
      if (type && numbers.length <= type.nodes) continue;
      this.claim('elements', 1, row);
      const [tag, ...own] = numbers;
      numbers = [];
      if (elements.has(tag)) row.fail(`element ${tag} is defined twice`);
      if (!type) {
        elements.set(tag, -1);
        continue;
      }
      if (own.length > type.nodes) {
        row.fail(`element ${tag} does not have the ${type.nodes} nodes of type ${name}`);
      }
      // A line has its middle node between its ends.
      if (type.dimension === 1) own.splice(1, 0, own.pop()!);
      const places = own.map(
        (node, k) =>
          nodes.get(node) ??
          (node === 0 && k >= type.corners
            ? -1
            : row.fail(`element ${tag} has node ${node}, which no *NODE defines`)),
      );
      made.push(this.elements.add(type, tag, places));
      elements.set(tag, made.at(-1)!);
    }
    if (numbers.length > 0) {
      last!.fail(
        `element ${numbers[0]} has fewer than the ${type!.nodes} nodes of type ${name}; ` +
          'the file may be truncated',
      );
    }
    return made;
  }
}
