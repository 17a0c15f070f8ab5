// The MSH formats 2.2 and 4.1 of the Gmsh reference manual, as text or in binary.
import { quote } from '@ritz/errors';
import { ITEMS_BY_CELL, type MeshLimits } from '../files/mesh-file.ts';
import { Cursor } from './cursor.ts';
import { ELEMENT_TYPES, unsupportedType, type ElementType } from './element-types.ts';

export const SAVE_AS = 'save it as .msh, version 4.1 or 2.2';

/** Elements of one type that are in the same physical groups. */
export interface Block {
  readonly type: ElementType;
  readonly groups: readonly number[];
  readonly tags: number[];
  /** The node numbers of each element's corners. */
  readonly corners: number[];
}

export interface GmshFile {
  /** For each node number, its place in `coordinates`, which has x, y and z. */
  readonly nodes: ReadonlyMap<number, number>;
  readonly coordinates: readonly number[];
  readonly blocks: readonly Block[];
  /** By `${dimension} ${group}`. */
  readonly names: ReadonlyMap<string, string>;
  /** Whether `$Periodic` ties some parts of the mesh to others. */
  readonly isPeriodic: boolean;
}

const MOST_BLOCKS = 1_000_000;

/** `bytes` are unpacked. */
export function parseGmsh(bytes: Uint8Array, label: string, limits: MeshLimits): GmshFile {
  return new Parser(new Cursor(bytes, label), limits).file();
}

class Parser {
  private readonly nodes = new Map<number, number>();
  private readonly coordinates: number[] = [];
  private readonly blocks = new Map<string, Block>();
  private readonly names = new Map<string, string>();
  /** The groups of each entity, by `${dimension} ${entity}`. */
  private readonly entities = new Map<string, number[]>();
  private readonly counts = { nodes: 0, elements: 0, entities: 0 };
  private isPeriodic = false;

  constructor(
    private readonly cursor: Cursor,
    private readonly limits: MeshLimits,
  ) {}

  file(): GmshFile {
    const { cursor, nodes, coordinates, blocks, names } = this;
    let sections: Readonly<Record<string, () => void>> | undefined;
    for (let word = cursor.word(); word !== '' || !sections; word = cursor.word()) {
      if (!sections && word !== '$MeshFormat' && word !== '$Comments') {
        cursor.fail(
          'this is not a Gmsh mesh, which starts with $MeshFormat, nor an Abaqus one, which has ' +
            `*NODE; ${SAVE_AS}, or as .inp`,
        );
      }
      if (!word.startsWith('$')) cursor.fail(`expected a section but found ${quote(word)}`);
      cursor.section = word.slice(1);
      cursor.restOfLine();
      if (word === '$MeshFormat') sections = this.format();
      else if (sections?.[word]) sections[word]();
      else cursor.skipSection();
      cursor.endSection();
    }
    return { nodes, coordinates, blocks: [...blocks.values()], names, isPeriodic: this.isPeriodic };
  }

  /** Gives the readers of that version's sections. */
  private format(): Record<string, () => void> {
    const { cursor } = this;
    const version = cursor.real('the version');
    const old = version >= 2 && version <= 2.2;
    if (!old && version !== 4.1) {
      cursor.fail(`version ${version} is not supported; save the mesh as version 4.1 or 2.2`);
    }
    const [mode, width] = [
      cursor.textInteger('the file type'),
      cursor.textInteger('the data size'),
    ];
    if (mode === 1) {
      cursor.restOfLine();
      const sizeBytes = old ? 4 : width;
      cursor.binary = { littleEndian: true, sizeBytes };
      const one = cursor.integer('1');
      if ((one !== 1 && one !== 2 ** 24) || !(width === 8 || (width === 4 && !old))) {
        cursor.fail('the binary header is damaged; copy the file as binary, or save it as ASCII');
      }
      cursor.binary = { littleEndian: one === 1, sizeBytes };
    }
    const $PhysicalNames = (): void => this.physicalNames();
    const $Periodic = (): void => {
      const what = 'the number of periodic links';
      this.isPeriodic ||= (old ? cursor.textInteger(what) : cursor.size(what)) > 0;
      cursor.skipSection();
    };
    return old
      ? {
          $PhysicalNames,
          $Periodic,
          $Nodes: () => this.nodeList(false),
          $ParametricNodes: () => this.nodeList(true),
          $Elements: () => this.elementList(),
        }
      : {
          $PhysicalNames,
          $Periodic,
          $Entities: () => this.entityLists(false),
          $PartitionedEntities: () => this.entityLists(true),
          $Nodes: () => this.eachBlock('nodes', (dimension) => this.nodeBlock(dimension)),
          $Elements: () => this.eachBlock('elements', (_, entity) => this.elementBlock(entity)),
        };
  }

  private physicalNames(): void {
    const { cursor } = this;
    for (let left = this.claim('entities', this.textCount('names')); left > 0; left--) {
      const key = `${cursor.textInteger('a dimension')} ${cursor.textInteger("a group's number")}`;
      const name = cursor
        .restOfLine()
        .replace(/^"(.*)"$/, '$1')
        .normalize('NFC');
      if (name !== '') this.names.set(key, name);
    }
  }

  private nodeList(parametric: boolean): void {
    const { cursor } = this;
    for (let left = this.claim('nodes', this.textCount('nodes')); left > 0; left--) {
      this.node(cursor.integer("a node's number"));
      if (!parametric) continue;
      const [dimension] = this.integers(2);
      this.skipReals(dimension === 3 ? 0 : dimension);
    }
  }

  private elementList(): void {
    const { cursor } = this;
    let left = this.claim('elements', this.textCount('elements'));
    while (left > 0) {
      const header = cursor.binary && this.integers(3);
      const run = header ? header[1] : 1;
      if (run < 0 || run > left) cursor.fail(`a run of ${run} elements does not fit their count`);
      for (let k = 0; k < run; k++, left--) {
        const tag = cursor.integer("an element's number");
        const type = header ? header[0] : cursor.integer("an element's type");
        const [group = 0] = this.integers(cursor.count('tags', header?.[2]));
        this.element(this.block(type, group === 0 ? [] : [Math.abs(group)]), tag);
      }
    }
  }

  private entityLists(partitioned: boolean): void {
    const { cursor } = this;
    if (partitioned) {
      cursor.size('the number of partitions');
      this.integers(2 * cursor.count('ghost entities'));
    }
    const counts = [0, 1, 2, 3].map(() => this.claim('entities', cursor.count('entities')));
    counts.forEach((count, dimension) => {
      for (let k = 0; k < count; k++) {
        const [tag, parentDimension = dimension] = this.integers(partitioned ? 3 : 1);
        if (partitioned) this.integers(cursor.count('partitions'));
        this.skipReals(dimension === 0 ? 3 : 6);
        const groups = this.integers(cursor.count('groups')).map(Math.abs);
        // A cut between partitions is not in the groups of what it cuts.
        if (parentDimension === dimension) this.entities.set(`${dimension} ${tag}`, groups);
        if (dimension > 0) this.integers(cursor.count('bounding entities'));
      }
    });
  }

  private eachBlock(items: string, read: (dimension: number, entity: string) => void): void {
    const { cursor } = this;
    const blocks = cursor.count('blocks');
    cursor.count(items);
    cursor.size('the least number');
    cursor.size('the greatest number');
    for (let k = 0; k < blocks; k++) {
      const [dimension, tag] = this.integers(2);
      read(dimension, `${dimension} ${tag}`);
    }
  }

  private nodeBlock(dimension: number): void {
    const { cursor } = this;
    const parametric = cursor.integer('0 or 1') !== 0;
    const length = this.claim('nodes', cursor.count('nodes'));
    for (const tag of Array.from({ length }, () => cursor.size("a node's number"))) {
      this.node(tag);
      if (parametric) this.skipReals(dimension);
    }
  }

  private elementBlock(entity: string): void {
    const { cursor } = this;
    const block = this.block(cursor.integer("the elements' type"), this.entities.get(entity) ?? []);
    for (let left = this.claim('elements', cursor.count('elements')); left > 0; left--) {
      this.element(block, cursor.size("an element's number"));
    }
  }

  private node(tag: number): void {
    const { cursor, nodes, coordinates } = this;
    if (nodes.has(tag)) cursor.fail(`node ${tag} is defined twice; write the mesh again`);
    nodes.set(tag, nodes.size);
    for (let axis = 0; axis < 3; axis++) {
      const value = cursor.real('a coordinate');
      if (!Number.isFinite(value)) cursor.fail(`node ${tag} has a coordinate that is not finite`);
      coordinates.push(value);
    }
  }

  private element({ type, tags, corners }: Block, tag: number): void {
    tags.push(tag);
    for (let k = 0; k < type.nodes; k++) {
      const node = this.cursor.size("a node's number");
      if (k < type.corners) corners.push(node);
    }
  }

  private block(code: number, groups: readonly number[]): Block {
    const { blocks, cursor } = this;
    const key = `${code} ${groups}`;
    const type = ELEMENT_TYPES.get(code) ?? cursor.fail(unsupportedType(code));
    if (!blocks.has(key)) blocks.set(key, { type, groups, tags: [], corners: [] });
    if (blocks.size > MOST_BLOCKS) cursor.fail(`there are over ${MOST_BLOCKS} groups; use fewer`);
    return blocks.get(key)!;
  }

  /** Counts items against the limit before they are read. */
  private claim(items: keyof Parser['counts'], count: number): number {
    const limit = ITEMS_BY_CELL * this.limits.cells;
    this.counts[items] += count;
    if (this.counts[items] <= limit) return count;
    return this.cursor.fail(`the mesh has more than the limit of ${limit} ${items}; coarsen it`);
  }

  private textCount(items: string): number {
    const count = this.cursor.count(items, this.cursor.textInteger(`the number of ${items}`));
    if (this.cursor.binary) this.cursor.restOfLine();
    return count;
  }

  private integers(length: number): number[] {
    if (length > MOST_BLOCKS) this.cursor.fail(`a list of ${length} tags is too long to be right`);
    const values = [];
    for (let k = 0; k < length; k++) values.push(this.cursor.integer('a whole number'));
    return values;
  }

  private skipReals(count: number): void {
    for (let k = 0; k < count; k++) this.cursor.real('a coordinate');
  }
}
