// Displacements of one block, cut free from the rest, in a Lagrange space of any degree.
import { norm, submatrix, type SparseMatrix } from '@ritz/linalg';
import { TupleIndex, type Mesh } from '@ritz/mesh';
import { simplexRule } from '../../elements/quadrature.ts';
import { Pattern } from '../../forms/pattern.ts';
import { CellGeometry } from '../../space/cell-geometry.ts';

type Vector = readonly number[];

export interface BlockForms {
  readonly volume: number;
  /** ∫ |sym ∇w|² and ∫ |skew ∇w|². */
  readonly strain: SparseMatrix;
  readonly rotation: SparseMatrix;
  /** Entry (i, j) gives the mean of skew ∇w there. */
  readonly meanRotation: readonly (readonly Float64Array[])[];
}

export class BlockSpace {
  /** Component i at node k is entry `i · nodes + k`. */
  readonly nodes: number;
  /** All entries but a few, which if they are zero leave no rigid motion, and hold nothing else. */
  readonly kept: Int32Array;
  readonly geometry: CellGeometry;
  /** Each node of a cell, as how many times each corner counts in it. */
  private readonly local: Vector[];
  private readonly ofCells: Int32Array;
  private readonly axes: number[];

  /** The mesh's `cells` are the block's alone. `weight` is affine, and multiplies every integrand. */
  constructor(
    private readonly mesh: Mesh,
    private readonly degree: number,
    private readonly weight?: (x: Vector) => number,
  ) {
    const { dimension, cells } = mesh;
    this.axes = [...Array(dimension).keys()];
    this.geometry = new CellGeometry(mesh);
    const local = (this.local = compositions(degree, dimension + 1));
    const corners = local.map((counts) => counts.flatMap((n, a) => new Array<number>(n).fill(a)));
    const all = new Int32Array((cells.length / (dimension + 1)) * local.length);
    const index = new TupleIndex(degree, all.length);
    this.ofCells = all.map((_, k) => {
      const first = Math.floor(k / local.length) * (dimension + 1);
      return index.add(corners[k % local.length].map((a) => cells[first + a]));
    });
    this.nodes = index.size;
    const pins = pinsOf(mesh, this.geometry).map(
      ([point, i]) => i * index.size + index.find(new Array<number>(degree).fill(point)),
    );
    this.kept = Int32Array.from(Array(dimension * index.size).keys()).filter(
      (k) => !pins.includes(k),
    );
  }

  /** Adds to the weights of the nodes `share` times those that give a function's value at a point. */
  addValue(into: Float64Array, cell: number, lambda: Vector, share: number): void {
    this.local.forEach((counts, k) => {
      const node = this.ofCells[cell * this.local.length + k];
      into[node] += share * basis(counts, lambda, this.degree);
    });
  }

  /** The matrices are on the `kept` entries, and the vectors on all. */
  forms(): BlockForms {
    const { mesh, degree, local, ofCells, nodes, axes, geometry, kept } = this;
    const [d, n] = [mesh.dimension, local.length];
    const cells = [...Array(ofCells.length / n).keys()];
    const components = axes.map((i) => ({ perCell: n, ofCells, offset: i * nodes }));
    const couplings = components.flatMap((a, i) =>
      components.slice(i).map((b) => ({ cells, components: [a, b] as const })),
    );
    const pattern = new Pattern(d * nodes, couplings);
    const [none, strain, rotation] = [0, 1, 2].map(() => new Float64Array(pattern.length));
    const { points, weights } = simplexRule(d, 2 * degree - (this.weight ? 1 : 2));
    const tables = points.map((at) =>
      local.map((counts) => at.map((_, a) => basis(counts, at, degree, a))),
    );
    const meanSlopes = axes.map(() => new Float64Array(nodes));
    const [slopes, products] = [new Float64Array(n * d), new Float64Array((n * d) ** 2)];
    let volume = 0;
    for (const cell of cells) {
      const { gradients } = geometry.moveTo(cell);
      products.fill(0);
      tables.forEach((table, q) => {
        const weight = this.weight?.(geometry.place(points[q], [0, 0, 0])) ?? 1;
        const share = weights[q] * geometry.volume * weight;
        volume += share;
        for (let k = 0; k < n * d; k++) {
          const [node, i] = [Math.floor(k / d), k % d];
          slopes[k] = 0;
          for (let a = 0; a <= d; a++) slopes[k] += table[node][a] * gradients[3 * a + i];
          meanSlopes[i][ofCells[cell * n + node]] += share * slopes[k];
        }
        for (let k = 0, at = 0; k < n * d; k++)
          for (let l = 0; l < n * d; l++) products[at++] += share * slopes[k] * slopes[l];
      });
      for (let k = 0; k < n; k++) {
        for (let l = 0; l < n; l++) {
          const first = (k * n * d + l) * d;
          const [row, column] = [ofCells[cell * n + k], ofCells[cell * n + l]];
          let trace = 0;
          for (let i = 0; i < d; i++) trace += products[first + i * n * d + i];
          // Each matrix is what is added here, plus its transpose.
          for (let i = 0; i < d; i++) {
            for (let j = i; j < d; j++) {
              const place = pattern.place(i * nodes + row, j * nodes + column);
              const crossed = products[first + j * n * d + i];
              strain[place] += i === j ? (trace + crossed) / 4 : crossed / 2;
              rotation[place] += i === j ? (trace - crossed) / 4 : -crossed / 2;
            }
          }
        }
      }
    }
    const meanRotation = axes.map((i) =>
      axes.map((j) => {
        const vector = new Float64Array(d * nodes);
        if (i === j) return vector;
        vector.set(
          meanSlopes[j].map((x) => x / (2 * volume)),
          i * nodes,
        );
        vector.set(
          meanSlopes[i].map((x) => -x / (2 * volume)),
          j * nodes,
        );
        return vector;
      }),
    );
    const matrix = (half: Float64Array): SparseMatrix =>
      submatrix(pattern.matrix(none, half), kept);
    return { volume, strain: matrix(strain), rotation: matrix(rotation), meanRotation };
  }
}

/** The ways to write `total` as a sum of so many whole numbers. */
function compositions(total: number, count: number): number[][] {
  if (count === 1) return [[total]];
  return [...Array(total + 1).keys()].flatMap((first) =>
    compositions(total - first, count - 1).map((rest) => [first, ...rest]),
  );
}

/** A node's basis function, or its derivative with respect to one barycentric coordinate. */
function basis(counts: Vector, lambda: Vector, degree: number, along = -1): number {
  return counts.reduce((product, count, a) => {
    let [value, slope] = [1, 0];
    for (let j = 0; j < count; j++) {
      slope = (slope * (degree * lambda[a] - j) + value * degree) / (j + 1);
      value *= (degree * lambda[a] - j) / (j + 1);
    }
    return product * (a === along ? slope : value);
  }, 1);
}

/**
 * As many pairs of a point and an axis as there are rigid motions, which they stop. They are in the
 * stoutest cell, since a block that hung by a needle would be nearly singular.
 */
function pinsOf(mesh: Mesh, geometry: CellGeometry): [point: number, axis: number][] {
  const { dimension, points } = mesh;
  const slopes = Array.from({ length: mesh.cells.length / (dimension + 1) }, (_, cell) =>
    norm(geometry.moveTo(cell).gradients.subarray(0, 3 * (dimension + 1))),
  );
  const stoutest = slopes.reduce((best, slope, cell) => (slope < slopes[best] ? cell : best), 0);
  const cells = mesh.cells.subarray(stoutest * (dimension + 1), (stoutest + 1) * (dimension + 1));
  const axes = [...Array(dimension).keys()];
  const planes = axes.flatMap((i) => axes.slice(i + 1).map((j) => [i, j]));
  const arm = (point: number, i: number): number =>
    points[point * dimension + i] - points[cells[0] * dimension + i];
  const candidates = [...cells].flatMap((point) =>
    axes.map((axis) => ({
      pin: [point, axis] as [number, number],
      moves: planes.map(([i, j]) => (axis === i ? -arm(point, j) : axis === j ? arm(point, i) : 0)),
    })),
  );
  // The first point is held altogether, which leaves the rotations about it.
  const turns = planes.map((_, k) => {
    const best = candidates.reduce((a, b) => (Math.abs(b.moves[k]) > Math.abs(a.moves[k]) ? b : a));
    const pivot = [...best.moves];
    for (const own of candidates)
      own.moves = own.moves.map((x, m) => x - (own.moves[k] / pivot[k]) * pivot[m]);
    return best.pin;
  });
  return [...axes.map((axis): [number, number] => [cells[0], axis]), ...turns];
}
