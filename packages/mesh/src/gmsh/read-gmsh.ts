import { InputError, quote } from '@ritz/errors';
import { Groups } from '../groups.ts';
import { describePlace } from '../plane.ts';
import { edgeLength, rangeOf, signedSize } from '../simplex.ts';
import { TupleIndex } from '../tuple-index.ts';
import type { Mesh } from '../shape.ts';
import { checkJoined } from './check-joined.ts';
import { parseGmsh, type Block, type GmshFile, type GmshLimits } from './parse.ts';

/** A cell whose size is under this share of its edge's square or cube is flat. */
const FLAT = 1e-12;
/** A plane mesh's z may vary by this share of its width. */
const LEVEL = 1e-8;
const SAVE_ALL = 'Gmsh saves only what is in a physical group, if there is any';
const EMPTY =
  'is named in the mesh file but is empty, as -save_all (Mesh.SaveAll) leaves every group in ' +
  'version 2.2; save the mesh without that option or as version 4.1, and see that the group ' +
  'holds something';

/** The cells of a Gmsh file's highest dimension, with its physical groups by name and by number. */
export function readGmsh(
  bytes: Uint8Array,
  label: string,
  limits: GmshLimits,
): { mesh: Mesh; warnings: string[] } {
  const builder = new MeshBuilder(parseGmsh(bytes, label, limits), label);
  return { mesh: builder.build(limits.cells), warnings: builder.warnings };
}

class MeshBuilder {
  readonly warnings: string[] = [];
  private readonly dimension: 2 | 3;
  /** For each node of the file, its point in the mesh, or -1 if it is no cell's corner. */
  private readonly numbers: Int32Array;
  private readonly cells: number[] = [];
  /** For each cell, the file's number for its element. */
  private readonly tags: number[] = [];

  constructor(
    private readonly file: GmshFile,
    private readonly label: string,
  ) {
    this.dimension = this.blocks(3).length > 0 ? 3 : 2;
    this.numbers = new Int32Array(file.nodes.size).fill(-1);
  }

  build(mostCells: number): Mesh {
    const { dimension } = this;
    const blocks = this.blocks(dimension);
    if (blocks.length === 0) {
      this.fail(
        `there are no triangles or tetrahedra; ${SAVE_ALL}, so add a Physical Surface or Volume`,
      );
    }
    const points = this.keepPoints(blocks);
    const regions = this.addCells(blocks, points);
    if (this.tags.length > mostCells) {
      this.fail(
        `there are ${this.tags.length} cells, over the limit of ${mostCells}; coarsen the mesh`,
      );
    }
    const { facets, outer } = this.indexFacets();
    const boundaries = this.findBoundaries(facets);
    const mesh = {
      dimension,
      points,
      cells: Int32Array.from(this.cells),
      regions,
      boundaries,
      aliases: { regions: this.aliases(dimension), boundaries: this.aliases(dimension - 1) },
      unusable: this.unusable(regions, boundaries),
    };
    for (const text of checkJoined(mesh, outer, this.tags, (fault) => this.fail(fault))) {
      this.warn(text);
    }
    if (this.file.isPeriodic) {
      this.warn(
        '$Periodic is ignored: the solution is not made periodic, and each of those boundaries ' +
          'has only the condition that the document gives it',
      );
    }
    return mesh;
  }

  private keepPoints(blocks: readonly Block[]): Float64Array {
    const { numbers, dimension } = this;
    for (const block of blocks) {
      block.tags.forEach((_, k) => this.nodesOf(block, k).forEach((node) => (numbers[node] = 0)));
    }
    let count = 0;
    numbers.forEach((mark, node) => (numbers[node] = mark < 0 ? -1 : count++));
    const kept = this.file.coordinates.filter((_, k) => numbers[Math.floor(k / 3)] >= 0);
    if (dimension === 3) return Float64Array.from(kept);
    const [x, y, z] = [0, 1, 2]
      .map((axis) => rangeOf(kept, 3, axis))
      .map(([low, high]) => high - low);
    if (z > LEVEL * Math.max(x, y)) {
      this.fail(
        'there are no tetrahedra, and the triangles do not have one z; draw a 2D mesh in the x-y ' +
          `plane, or mesh in 3D with a Physical Volume (${SAVE_ALL})`,
      );
    }
    return Float64Array.from(kept.filter((_, k) => k % 3 < 2));
  }

  /** Version 2.2 repeats an element for each of its groups. */
  private addCells(blocks: readonly Block[], points: Float64Array): Map<string, Int32Array> {
    const { cells, tags, dimension } = this;
    const total = blocks.reduce((sum, block) => sum + block.tags.length, 0);
    const elements = new TupleIndex(4, total);
    const firstCells = [0];
    const regions = new Groups();
    let [quadrilaterals, curved] = [0, 0];
    for (const block of blocks) {
      const names = this.namesOf(block);
      block.tags.forEach((tag, k) => {
        const corners = this.nodesOf(block, k).map((node) => this.numbers[node]);
        const element = elements.add([...corners, -1]);
        if (element === firstCells.length - 1) {
          const split = corners.length > dimension + 1;
          for (const cell of split ? halves(corners, points) : [corners]) {
            cells.push(...this.upright(cell, points, tag));
            tags.push(tag);
          }
          firstCells.push(tags.length);
          quadrilaterals += Number(split);
          curved += Number(block.type.nodes > corners.length);
        }
        for (let cell = firstCells[element]; cell < firstCells[element + 1]; cell++) {
          for (const name of names) regions.add(name, [cell]);
        }
      });
    }
    if (quadrilaterals > 0) this.warn(`${quadrilaterals} quadrilaterals were split into triangles`);
    if (curved > 0) {
      this.warn(
        `${curved} cells are of order 2 or more; only their corners are used, so curved sides become straight`,
      );
    }
    return new Map(
      [...regions.finish()].map(([name, list]) => [name, Int32Array.from(new Set(list)).sort()]),
    );
  }

  private upright(cell: number[], points: Float64Array, tag: number): number[] {
    const { dimension } = this;
    const size = signedSize(points, cell);
    const longest = Math.max(...cell.map((point) => edgeLength(points, dimension, cell[0], point)));
    if (!(Math.abs(size) > FLAT * longest ** dimension)) {
      const place = describePlace(points.subarray(dimension * cell[0], dimension * (cell[0] + 1)));
      const measure = dimension === 2 ? 'area' : 'volume';
      this.fail(
        `element ${tag}, at ${place}, has zero ${measure}; mend the geometry there and mesh again`,
      );
    }
    return size > 0 ? cell : [cell[1], cell[0], ...cell.slice(2)];
  }

  /** Two cells on the same side of a facet overlap. `outer` has the sides with no cell beyond them. */
  private indexFacets(): { facets: TupleIndex; outer: Int32Array } {
    const { cells, tags, dimension } = this;
    const facets = new TupleIndex(dimension, cells.length);
    const owners = new Int32Array(2 * cells.length).fill(-1);
    tags.forEach((tag, cell) => {
      const corners = cells.slice((dimension + 1) * cell, (dimension + 1) * (cell + 1));
      corners.forEach((_, opposite) => {
        const facet = corners.toSpliced(opposite, 1);
        let swaps = opposite;
        facet.forEach((a, i) => facet.forEach((b, j) => (swaps += Number(i < j && a > b))));
        const side = 2 * facets.add(facet) + (swaps % 2);
        if (owners[side] >= 0) {
          const other = tags[Math.floor(owners[side] / (dimension + 1))];
          this.fail(`elements ${other} and ${tag} overlap; mend the geometry there and mesh again`);
        }
        owners[side] = (dimension + 1) * cell + opposite;
      });
    });
    const outer = owners.filter((owner, side) => owner >= 0 && owners[side ^ 1] < 0);
    return { facets, outer };
  }

  private findBoundaries(facets: TupleIndex): Map<string, Int32Array> {
    const found = new Groups();
    const strays = new Map<string, number>();
    for (const block of this.blocks(this.dimension - 1)) {
      for (const name of this.namesOf(block)) {
        block.tags.forEach((_, k) => {
          const corners = this.nodesOf(block, k).map((node) => this.numbers[node]);
          const facet = corners.length === this.dimension ? facets.find(corners) : -1;
          if (facet >= 0) found.add(name, [facet]);
          else strays.set(name, (strays.get(name) ?? 0) + 1);
        });
      }
    }
    for (const [name, count] of strays) {
      this.warn(`${count} elements of ${quote(name)} are not sides of any cell, and were left out`);
    }
    const spell = (list: Int32Array): Int32Array =>
      Int32Array.from([...new Set(list)].flatMap((facet) => [...facets.points(facet)]));
    return new Map([...found.finish()].map(([name, list]) => [name, spell(list)]));
  }

  /** Why each of the file's other groups is neither a region nor a boundary. */
  private unusable(regions: Mesh['regions'], boundaries: Mesh['boundaries']): Map<string, string> {
    const reasons = new Map<string, string>();
    for (const name of this.file.names.values()) reasons.set(name, EMPTY);
    const [side, sides] = this.dimension === 2 ? ['Curve', 'curves'] : ['Surface', 'surfaces'];
    for (let dimension = 0; dimension < this.dimension; dimension++) {
      const reason =
        dimension === this.dimension - 1
          ? `has no element that is a side of a cell; embed its ${sides} in the mesh`
          : `is a ${['point', 'curve'][dimension]} in a ${this.dimension}D mesh, and so neither a ` +
            `region nor a boundary; use a Physical ${side}`;
      for (const group of this.blocks(dimension).flatMap((block) => block.groups)) {
        reasons.set(String(group), reason).set(this.nameOf(dimension, group), reason);
      }
    }
    return new Map([...reasons].filter(([name]) => !regions.has(name) && !boundaries.has(name)));
  }

  private aliases(dimension: number): Map<string, string> {
    const groups = this.blocks(dimension).flatMap((block) => block.groups);
    const pairs = groups.map((group) => [String(group), this.nameOf(dimension, group)] as const);
    const names = new Set(pairs.map(([, name]) => name));
    return new Map(pairs.filter(([number]) => !names.has(number)));
  }

  private blocks(dimension: number): Block[] {
    return this.file.blocks.filter(
      ({ type, tags }) => type.dimension === dimension && tags.length > 0,
    );
  }

  private nodesOf({ type, corners, tags }: Block, k: number): number[] {
    return corners
      .slice(type.corners * k, type.corners * (k + 1))
      .map(
        (tag) =>
          this.file.nodes.get(tag) ??
          this.fail(`element ${tags[k]} has node ${tag}, which is not in $Nodes`),
      );
  }

  private namesOf({ type, groups }: Block): string[] {
    return [...new Set(groups.map((group) => this.nameOf(type.dimension, group)))];
  }

  private nameOf(dimension: number, group: number): string {
    return this.file.names.get(`${dimension} ${group}`) ?? String(group);
  }

  private warn(text: string): void {
    this.warnings.push(`${this.label}: ${text}`);
  }

  private fail(fault: string): never {
    throw new InputError(`${this.label}: ${fault}`);
  }
}

/** Cut along the diagonal that leaves the larger small half, which is inside a dart too. */
function halves([a, b, c, d]: number[], points: Float64Array): number[][] {
  const [first, second] = [
    [
      [a, b, c],
      [a, c, d],
    ],
    [
      [b, c, d],
      [b, d, a],
    ],
  ];
  const merit = ([p, q]: number[][]): number => signedSize(points, p) * signedSize(points, q);
  return merit(first) >= merit(second) ? first : second;
}
