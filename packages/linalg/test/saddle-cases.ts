import { Matrix, determinant, inverse } from 'ml-matrix';
import { seededRandom } from '../src/random.ts';
import { fromTriplets, rowIndices } from '../src/sparse/matrix.ts';

const AXIS_ORDERS = {
  2: ['01', '10'],
  3: ['012', '021', '102', '120', '201', '210'],
};

/** The simplices of a unit square or cube, as corners on a lattice with room for edge midpoints. */
function simplices(dimension, cells) {
  return Array.from({ length: cells ** dimension }).flatMap((_, cube) =>
    AXIS_ORDERS[dimension].map((axes) => {
      const corner = [...axes].map((_, d) => 2 * (Math.floor(cube / cells ** d) % cells));
      const walk = [...axes].map((axis) => ((corner[axis] += 2), [...corner]));
      return [corner.map((c) => c - 2), ...walk];
    }),
  );
}

/** Barycentric points of the equal-weight rule that is exact for quadratics. */
function quadrature(dimension) {
  const low = (1 - 1 / Math.sqrt(dimension + 2)) / (dimension + 1);
  const corners = [...Array(dimension + 1).keys()];
  return corners.map((q) => corners.map((a) => (a === q ? 1 - dimension * low : low)));
}

/** Collects symmetric entries between named unknowns, numbering them as they appear. */
function assembler() {
  const numbers = new Map();
  const [row, column, values] = [[], [], []];
  const push = (i, j, value) => (row.push(i), column.push(j), values.push(value));
  return {
    number(name) {
      if (!numbers.has(name)) push(numbers.size, numbers.size, 0);
      if (!numbers.has(name)) numbers.set(name, numbers.size);
      return numbers.get(name);
    },
    /** Adds half to an entry and half to its mirror image. A fixed unknown is −1. */
    add(i, j, value) {
      if (i < 0 || j < 0) return;
      push(i, j, value / 2);
      push(j, i, value / 2);
    },
    finish: () => ({
      matrix: fromTriplets(numbers.size, numbers.size, row, column, values),
      names: [...numbers.keys()],
    }),
  };
}

/**
 * Stokes flow with no slip, but for the side x = 1 unless `closed`. Coordinates are raised to the
 * power `grading`. Elements are Taylor-Hood, or P1-P1 with Dohrmann and Bochev's stabilisation.
 */
export function stokes({
  dimension = 2,
  cells,
  grading = 1,
  viscosity = 1,
  stabilised = false,
  closed = false,
  pinned = false,
}) {
  const system = assembler();
  const isWall = (node) => node.some((c, d) => c === 0 || (c === 2 * cells && (closed || d > 0)));
  const axes = [...Array(dimension).keys()];
  for (const corners of simplices(dimension, cells)) {
    const frame = new Matrix(corners.map((c) => [...c.map((x) => (x / 2 / cells) ** grading), 1]));
    const slope = inverse(frame).transpose().to2DArray();
    const weight = Math.abs(determinant(frame)) / (dimension === 2 ? 6 : 24);
    const rule = quadrature(dimension);
    const edges = corners.flatMap((_, a) => corners.slice(0, a + 1).map((_, b) => [a, b]));
    const shapes = edges
      .filter(([a, b]) => !stabilised || a === b)
      .map(([a, b]) => {
        const node = axes.map((d) => (corners[a][d] + corners[b][d]) / 2);
        const gradient = (at, d) => {
          if (a === b) return (stabilised ? 1 : 4 * at[a] - 1) * slope[a][d];
          return 4 * (at[a] * slope[b][d] + at[b] * slope[a][d]);
        };
        return {
          unknowns: axes.map((d) => (isWall(node) ? -1 : system.number(`u${d} ${node}`))),
          gradients: rule.flatMap((at) => axes.map((d) => gradient(at, d))),
        };
      });
    const pressures = corners.map((c) =>
      pinned && c.every((x) => x === 2 * cells) ? -1 : system.number(`p ${c}`),
    );
    for (const { unknowns, gradients } of shapes) {
      for (const other of shapes) {
        const product = gradients.reduce((sum, g, k) => sum + g * other.gradients[k], 0);
        for (const d of axes)
          system.add(unknowns[d], other.unknowns[d], viscosity * weight * product);
      }
      pressures.forEach((p, a) => {
        for (const d of axes) {
          const moment = rule.reduce((sum, at, q) => sum + at[a] * gradients[q * dimension + d], 0);
          system.add(p, unknowns[d], -2 * weight * moment);
        }
      });
    }
    if (!stabilised) continue;
    pressures.forEach((p, a) =>
      pressures.forEach((q, b) => {
        const spread = (Number(a === b) - 1 / (dimension + 1)) / (dimension + 2);
        system.add(p, q, (-weight * spread) / viscosity);
      }),
    );
  }
  return system.finish();
}

/**
 * The optimality system of a state equation in state, control and adjoint. The cost weighs the
 * state's own operator on the `observed` unknowns, and each `controlled` equation gets a source.
 */
export function optimality({ matrix, names }, { observed, controlled, penalty }) {
  const system = assembler();
  const [state, adjoint] = ['y', 'z'].map((kind) =>
    names.map((name) => system.number(kind + name)),
  );
  const isObserved = names.map(observed);
  rowIndices(matrix).forEach((i, k) => {
    const j = matrix.column[k];
    system.add(adjoint[i], state[j], 2 * matrix.values[k]);
    if (isObserved[i] && isObserved[j]) system.add(state[i], state[j], matrix.values[k]);
  });
  names.forEach((name, i) => {
    if (!controlled(name)) return;
    const control = system.number(`c${name}`);
    system.add(control, control, penalty / matrix.rows);
    system.add(adjoint[i], control, -2 / matrix.rows);
  });
  return system.finish();
}

/** Selects the velocities whose lattice coordinate along x lies in a range. */
export function velocitiesBetween(low, high) {
  return (name) => {
    const x = parseInt(name.split(' ')[1]);
    return name.startsWith('u') && x >= low && x <= high;
  };
}

/** Symmetric random values on a pattern, with the given share of the diagonal zero. */
export function randomSymmetric(pattern, seed, zeroShare) {
  const row = rowIndices(pattern);
  const values = pattern.values.map((_, k) => {
    const [i, j] = [row[k], pattern.column[k]];
    const random = seededRandom(seed + 7919 * Math.min(i, j) + 15485863 * Math.max(i, j));
    return i === j && random() < zeroShare ? 0 : 2 * random() - 1;
  });
  return { ...pattern, values };
}
