import { quote, unknownName } from '@ritz/errors';
import { isNumber, type Card, type Row } from './cards.ts';
import type { Deck, Numbering } from './deck.ts';

type Kind = 'nodes' | 'elements';

export interface NamedSet {
  /** As it was first written. */
  readonly name: string;
  readonly members: Set<number>;
  /** Abaqus/CAE made it for its own use. */
  isInternal?: boolean;
  hasSection?: boolean;
}

export interface Surface {
  readonly name: string;
  readonly nodes: Set<number>;
  /** Elements with the label of a face, such as `S1`, or with none. */
  readonly faces: { elements: readonly number[]; label: string; row: Row }[];
  /** Why it cannot be read. */
  fault?: string;
}

/** The sets and surfaces of one scope, by their names in capitals. */
export class Sets {
  readonly nodes = new Map<string, NamedSet>();
  readonly elements = new Map<string, NamedSet>();
  readonly surfaces = new Map<string, Surface>();
  /** The sets that list numbers which the file does not define. */
  readonly incomplete = new Set<NamedSet | Surface>();

  constructor(
    readonly name: string,
    readonly numbering: Numbering,
    private readonly deck: Deck,
    private readonly instances: ReadonlyMap<string, Sets>,
  ) {}

  read(cards: readonly Card[]): void {
    for (const card of cards) {
      const { keyword, options } = card;
      const kind = keyword === 'NODE' || keyword === 'NSET' ? 'nodes' : 'elements';
      const option = kind === 'nodes' ? 'NSET' : 'ELSET';
      const made = this.numbering.made.get(card);
      if (made && options.get(option)) this.add(this.named(kind, card, option), made, card.head);
      if (keyword === option) this.readSet(kind, this.named(kind, card, option), card);
    }
    for (const card of cards) {
      if (card.keyword === 'SURFACE') this.readSurface(card);
      const set = this.elements.get(card.options.get('ELSET')?.toUpperCase() ?? '');
      if (set && card.keyword.endsWith('SECTION')) set.hasSection = true;
    }
  }

  private named(kind: Kind, card: Card, option: string): NamedSet {
    const name = card.option(option);
    const set = this[kind].get(name.toUpperCase()) ?? { name, members: new Set() };
    this[kind].set(name.toUpperCase(), set);
    set.isInternal ||= card.options.has('INTERNAL');
    return set;
  }

  private readSet(kind: Kind, set: NamedSet, card: Card): void {
    const { options, head } = card;
    const instance = options.get('INSTANCE')?.toUpperCase();
    const owner = instance
      ? (this.instances.get(instance) ??
        head.fail(unknownName('instance', instance, [...this.instances.keys()])))
      : this;
    const ofElements = kind === 'nodes' && options.get('ELSET');
    if (ofElements) {
      for (const element of owner.find('elements', ofElements, head, set)) {
        this.add(set, this.deck.elements.nodesOf(element), head);
      }
    }
    for (const row of card.rows()) {
      if (options.has('GENERATE')) this.add(set, owner.range(kind, row), row);
      else for (const field of row.fields) this.add(set, owner.find(kind, field, row, set), row);
    }
  }

  private readSurface(card: Card): void {
    const name = card.option('NAME');
    const key = name.toUpperCase();
    const surface = this.surfaces.get(key) ?? { name, nodes: new Set<number>(), faces: [] };
    this.surfaces.set(key, surface);
    const type = card.options.get('TYPE')?.toUpperCase() ?? 'ELEMENT';
    const way = ['COMBINE', 'CROP'].find((option) => card.options.has(option));
    if (way || (type !== 'ELEMENT' && type !== 'NODE')) {
      surface.fault = `is a surface made by ${way ?? `TYPE=${type}`}, which is not read; list its faces`;
      return;
    }
    for (const row of card.rows()) {
      const [member, label = ''] = row.fields;
      const members = this.find(type === 'NODE' ? 'nodes' : 'elements', member, row, surface);
      this.deck.claim('members of sets', members.length, row);
      if (type === 'NODE') for (const node of members) surface.nodes.add(node);
      else surface.faces.push({ elements: members, label: label.toUpperCase(), row });
    }
  }

  private add({ members }: NamedSet, more: readonly number[], row: Row): void {
    this.deck.claim('members of sets', more.length, row);
    for (const member of more) if (member >= 0) members.add(member);
  }

  /** What a field stands for: a number or a set, here or after an instance's name and a dot. */
  private find(kind: Kind, field: string, row: Row, user: NamedSet | Surface): number[] {
    if (field === '') return [];
    if (isNumber(field)) {
      const member = this.numbering[kind].get(Number(field));
      if (member === undefined) this.incomplete.add(user);
      return member === undefined || member < 0 ? [] : [member];
    }
    const key = field.normalize('NFC').toUpperCase();
    const set = this[kind].get(key);
    if (set) return [...set.members];
    const dot = key.lastIndexOf('.');
    const instance = dot > 0 ? this.instances.get(key.slice(0, dot)) : undefined;
    if (instance) return instance.find(kind, field.slice(field.lastIndexOf('.') + 1), row, user);
    const noun = kind === 'nodes' ? 'a node set' : 'an element set';
    return row.fail(`${quote(field)} is neither a number nor ${noun} that is defined above`);
  }

  /** A range may pass over numbers that are not used, and may be far longer than the mesh. */
  private range(kind: Kind, row: Row): number[] {
    const [first, last] = [row.integer(0, 'the first number'), row.integer(1, 'the last number')];
    const step = row.fields.length > 2 ? row.integer(2, 'the step') : 1;
    if (last < first || step === 0 || row.fields.length > 3) {
      row.fail('GENERATE takes a first number, a last that is no less, and a positive step');
    }
    const known = this.numbering[kind];
    const length = Math.floor((last - first) / step) + 1;
    const tags =
      length <= known.size ? Array.from({ length }, (_, k) => first + k * step) : [...known.keys()];
    return tags.map((tag) =>
      tag >= first && tag <= last && (tag - first) % step === 0 ? (known.get(tag) ?? -1) : -1,
    );
  }
}
