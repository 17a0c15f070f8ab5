import { InputError, quote } from '@ritz/errors';
import { describePlace } from '../plane.ts';
import type { Mesh } from '../shape.ts';
import { edgeLength, rangeOf, signedSize } from '../simplex.ts';
import { TupleIndex } from '../tuple-index.ts';
import { checkJoined } from './check-joined.ts';
import { distinct } from './faces.ts';
import type { MeshFile } from './mesh-file.ts';
import { splitElement, splitFace } from './split.ts';

/** A cell whose size is under this share of its edge's square or cube is flat. */
const FLAT = 1e-12;
/** A plane mesh's z may vary by this share of its width. */
const LEVEL = 1e-8;
const MEND = 'mend the geometry there and mesh again';
/** By their number of corners. */
const SPLIT_SHAPES: Readonly<Record<number, string>> = {
  4: 'quadrilaterals',
  5: 'pyramids',
  6: 'prisms',
  8: 'hexahedra',
};

/** Simplices for the elements of a file's highest dimension, with its groups as regions and boundaries. */
export function buildMesh(
  file: MeshFile,
  label: string,
  mostCells: number,
): { mesh: Mesh; warnings: string[] } {
  const builder = new MeshBuilder(file, label);
  const mesh = builder.build(mostCells);
  return {
    mesh,
    warnings: [...builder.warnings, ...file.warnings].map((text) => `${label}: ${text}`),
  };
}

class MeshBuilder {
  readonly warnings: string[] = [];
  private readonly dimension: 2 | 3;
  private readonly filling: readonly number[];
  /** For each node of the file, its point in the mesh, or -1 if it is no cell's corner. */
  private readonly numbers: Int32Array;
  private readonly points: number[];
  private readonly cells: number[] = [];
  /** For each cell, the file's number for its element. */
  private readonly tags: number[] = [];

  constructor(
    private readonly file: MeshFile,
    private readonly label: string,
  ) {
    ({ dimension: this.dimension, filling: this.filling } = file.elements.filling());
    if (this.filling.length === 0) this.fail(file.advice.noCells);
    this.numbers = new Int32Array(file.coordinates.length / 3).fill(-1);
    this.points = this.keepPoints();
  }

  build(mostCells: number): Mesh {
    const { dimension, file } = this;
    const regions = this.addCells(mostCells);
    const { facets, outer } = this.indexFacets();
    const boundaries = this.findBoundaries(facets);
    const mesh = {
      dimension,
      points: Float64Array.from(this.points),
      cells: Int32Array.from(this.cells),
      regions,
      boundaries,
      aliases: { regions: file.aliases[dimension], boundaries: file.aliases[dimension - 1] },
      unusable: this.unusable(regions, boundaries),
    };
    const fail = (fault: string): never => this.fail(fault);
    for (const text of checkJoined(mesh, outer, this.tags, file.advice.join, fail)) {
      this.warnings.push(text);
    }
    return mesh;
  }

  private keepPoints(): number[] {
    const { numbers, dimension, file } = this;
    for (const element of this.filling) {
      for (const node of file.elements.cornersOf(element)) numbers[node] = 0;
    }
    let count = 0;
    numbers.forEach((mark, node) => (numbers[node] = mark < 0 ? -1 : count++));
    const kept = file.coordinates.filter((_, k) => numbers[Math.floor(k / 3)] >= 0);
    if (dimension === 3) return kept;
    const [x, y, z] = [0, 1, 2]
      .map((axis) => rangeOf(kept, 3, axis))
      .map(([low, high]) => high - low);
    if (z > LEVEL * Math.max(x, y)) this.fail(file.advice.noVolume);
    return kept.filter((_, k) => k % 3 < 2);
  }

  /** Gives the regions. An element may come again, as in Gmsh 2.2 it does for each of its groups. */
  private addCells(mostCells: number): Map<string, Int32Array> {
    const { cells, tags, dimension, filling, points } = this;
    const { elements, groups } = this.file;
    const width = filling.reduce((most, k) => Math.max(most, elements.cornersOf(k).length), 0);
    const known = new TupleIndex(width, filling.length);
    const placeOf = new Int32Array(elements.tags.length);
    const firstCells = [0];
    const split = new Map<string, number>();
    let curved = 0;
    for (const element of filling) {
      const corners = this.cornersOf(element);
      placeOf[element] = known.add([...corners, -1, -1, -1, -1]);
      if (placeOf[element] < firstCells.length - 1) continue;
      const tag = elements.tags[element];
      const simplices = splitElement(dimension, corners, points);
      if (simplices.length === 0)
        this.failAt(tag, corners[0], 'is flat, tangled or too warped to split');
      for (const cell of simplices) {
        cells.push(...this.upright(cell, tag));
        tags.push(tag);
      }
      if (tags.length > mostCells) {
        this.fail(`there are more cells than the limit of ${mostCells}; coarsen the mesh`);
      }
      firstCells.push(tags.length);
      const shape = SPLIT_SHAPES[corners.length];
      if (simplices.length > 1) split.set(shape, (split.get(shape) ?? 0) + 1);
      curved += Number(elements.isCurved(element));
    }
    if (split.size > 0) {
      const list = [...split].map(([shape, count]) => `${count} ${shape}`).join(' and ');
      this.warnings.push(`${list} were split into ${dimension === 2 ? 'triangles' : 'tetrahedra'}`);
    }
    if (curved > 0) {
      this.warnings.push(
        `${curved} cells are of order 2 or more; only their corners are used, so curved sides become straight`,
      );
    }
    const cellsOf = (members: readonly number[]): Int32Array => {
      const own: number[] = [];
      for (const place of new Set(members.map((element) => placeOf[element]))) {
        for (let cell = firstCells[place]; cell < firstCells[place + 1]; cell++) own.push(cell);
      }
      return Int32Array.from(own).sort();
    };
    return new Map([...groups[dimension]].map(([name, members]) => [name, cellsOf(members)]));
  }

  private upright(cell: number[], tag: number): number[] {
    const { dimension, points } = this;
    const size = signedSize(points, cell);
    const longest = Math.max(...cell.map((point) => edgeLength(points, dimension, cell[0], point)));
    if (!(Math.abs(size) > FLAT * longest ** dimension)) {
      this.failAt(tag, cell[0], `has zero ${dimension === 2 ? 'area' : 'volume'}`);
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
          this.fail(`elements ${other} and ${tag} overlap; ${MEND}`);
        }
        owners[side] = (dimension + 1) * cell + opposite;
      });
    });
    const outer = owners.filter((owner, side) => owner >= 0 && owners[side ^ 1] < 0);
    return { facets, outer };
  }

  private findBoundaries(facets: TupleIndex): Map<string, Int32Array> {
    const { dimension, points } = this;
    const boundaries = new Map<string, Int32Array>();
    for (const [name, members] of this.file.groups[dimension - 1]) {
      const found = new Set<number>();
      let strays = 0;
      for (const element of members) {
        const corners = this.cornersOf(element);
        const parts = dimension === 2 ? [corners] : splitFace(distinct(corners), points);
        const own = parts.map((part) => facets.find(part));
        if (own.length === 0 || own.includes(-1)) strays++;
        else for (const facet of own) found.add(facet);
      }
      if (strays > 0) {
        this.warnings.push(
          `${strays} elements of ${quote(name)} are not sides of any cell, and were left out`,
        );
      }
      const list = [...found].flatMap((facet) => [...facets.points(facet)]);
      if (list.length > 0) boundaries.set(name, Int32Array.from(list));
    }
    return boundaries;
  }

  /** Why each of the file's other groups is neither a region nor a boundary. */
  private unusable(regions: Mesh['regions'], boundaries: Mesh['boundaries']): Map<string, string> {
    const { groups, aliases, advice, unusable } = this.file;
    const reasons = new Map(unusable);
    for (let dimension = 0; dimension < this.dimension; dimension++) {
      const reason =
        dimension === this.dimension - 1
          ? `has no element that is a side of a cell; ${advice.embed}`
          : `is a ${['point', 'curve'][dimension]} in a ${this.dimension}D mesh, and so neither a ` +
            `region nor a boundary; ${advice.boundary}`;
      for (const name of groups[dimension].keys()) reasons.set(name, reason);
      for (const [alias, name] of aliases[dimension]) {
        if (!boundaries.has(name)) reasons.set(alias, reason);
      }
    }
    return new Map([...reasons].filter(([name]) => !regions.has(name) && !boundaries.has(name)));
  }

  private cornersOf(element: number): number[] {
    return this.file.elements.cornersOf(element).map((node) => this.numbers[node]);
  }

  private failAt(tag: number, point: number, fault: string): never {
    const { dimension, points } = this;
    const place = describePlace(points.slice(dimension * point, dimension * (point + 1)));
    this.fail(`element ${tag}, at ${place}, ${fault}; ${MEND}`);
  }

  private fail(fault: string): never {
    throw new InputError(`${this.label}: ${fault}`);
  }
}
