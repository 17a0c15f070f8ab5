// Finite elements on the moved mesh, in the plainest way. It shares no code with @ritz/fem.
import { evaluate, parse } from '@ritz/expression';
import { determinant, inverse, Matrix, solve } from 'ml-matrix';
import { chunks } from '../../../problem/test/shapes.ts';

/** Gauss's five points on (0, 1). */
const GAUSS = [
  [0, 128 / 225],
  ...[1, -1].flatMap((sign) =>
    [1, -1].map((side) => [
      (side * Math.sqrt(5 - 2 * sign * Math.sqrt(10 / 7))) / 3,
      (322 + 13 * sign * Math.sqrt(70)) / 900,
    ]),
  ),
].map(([x, weight]) => [(1 + x) / 2, weight / 2]);

export const dot = (a, b) => a.reduce((sum, x, i) => sum + x * b[i], 0);
export const minus = (a, b) => a.map((x, i) => x - b[i]);

/** Points and weights on a simplex, which may be a facet. */
function quadrature(corners) {
  const rule = ([apex, ...base]) =>
    base.length === 0
      ? [[apex, 1]]
      : rule(base).flatMap(([x, w]) =>
          GAUSS.map(([t, v]) => [
            x.map((entry, i) => apex[i] + t * (entry - apex[i])),
            w * v * t ** (base.length - 1),
          ]),
        );
  const edges = new Matrix(corners.slice(1).map((corner) => minus(corner, corners[0])));
  const size = Math.sqrt(determinant(edges.mmul(edges.transpose())));
  return rule(corners).map(([x, w]) => [x, w * size]);
}

/** The Lagrange polynomials of some nodes, from their Vandermonde matrix. */
function lagrange(nodes, degree) {
  const axes = [...nodes[0].keys()];
  const pairs = axes.flatMap((i) => axes.slice(i).map((j) => [i, j]));
  const monomials = [[], ...axes.map((i) => [i]), ...(degree === 2 ? pairs : [])];
  const value = (m, x) => m.reduce((product, i) => product * (x[i] - nodes[0][i]), 1);
  const slope = (m, x, axis) =>
    m.reduce((sum, i, k) => sum + (i === axis ? value(m.toSpliced(k, 1), x) : 0), 0);
  const vandermonde = nodes.map((x) => monomials.map((m) => value(m, x)));
  const rows = inverse(vandermonde).transpose().to2DArray();
  return (x) => {
    const values = monomials.map((m) => value(m, x));
    const slopes = axes.map((axis) => monomials.map((m) => slope(m, x, axis)));
    return rows.map((row) => ({ value: dot(row, values), grad: slopes.map((s) => dot(row, s)) }));
  };
}

/** A system's nodes at a parameter point, and its cells and outer facets with their quadrature. */
export function movedMesh({ mesh, parameters }, point) {
  const { dimension, degree } = mesh;
  const names = parameters.map(({ name }) => name);
  const maps = mesh.maps.map((texts) => texts.map((text) => evaluate(parse(text, names), point)));
  const points = chunks(mesh.points, dimension).map((x, node) =>
    chunks(maps[mesh.pieces[node]], dimension + 1).map((row) => dot(row, [...x, 1])),
  );
  const key = (corners) => corners.toSorted().join();
  const boundaries = mesh.boundaries.map(({ name, members }) => ({
    name,
    keys: new Set(chunks(members, dimension).map(key)),
  }));
  const facets = new Map();
  const perCell = degree === 1 ? dimension + 1 : { 2: 6, 3: 10 }[dimension];
  const cells = chunks(mesh.cells, perCell).map((nodes, cell) => {
    const at = (list) => list.map((node) => points[node]);
    const [corners, basis] = [nodes.slice(0, dimension + 1), lagrange(at(nodes), degree)];
    const sample = (list) => quadrature(at(list)).map(([x, w]) => ({ x, w, shapes: basis(x) }));
    corners.forEach((_, k) => {
      const own = corners.toSpliced(k, 1);
      if (facets.delete(key(own))) return;
      facets.set(key(own), () => {
        const { grad } = lagrange(at(corners), 1)(points[own[0]])[k];
        const normal = grad.map((entry) => -entry / Math.hypot(...grad));
        const held = nodes.filter(
          (node) => Math.abs(dot(grad, minus(points[node], points[own[0]]))) < 1e-6,
        );
        const name = boundaries.find(({ keys }) => keys.has(key(own)))?.name;
        return { name, nodes, held, normal, samples: sample(own) };
      });
    });
    const name = mesh.regions.find(({ members }) => members.includes(cell))?.name;
    return { name, nodes, basis, samples: sample(corners) };
  });
  return { points, cells, facets: [...facets.values()].map((make) => make()) };
}

/** ∫ f(x, u, ∇u, n) over cells or facets. */
export function integral(parts, values, f) {
  let sum = 0;
  for (const { nodes, normal, samples } of parts) {
    const own = nodes.map((node) => values[node]);
    const combine = (shapes, pick) => dot(own, shapes.map(pick));
    for (const { x, w, shapes } of samples) {
      const grad = x.map((_, i) => combine(shapes, (shape) => shape.grad[i]));
      sum +=
        w *
        f(
          x,
          combine(shapes, (shape) => shape.value),
          grad,
          normal,
        );
    }
  }
  return sum;
}

/** `material(region, x)` and `condition(boundary, x, n)` give numbers under the document's keys. */
export function assemble({ points, cells, facets }, material, condition) {
  const matrix = Matrix.zeros(points.length, points.length);
  const load = points.map(() => 0);
  const given = new Map();
  const add = (nodes, { w, shapes }, bilinear, linear) =>
    shapes.forEach((u, j) => {
      load[nodes[j]] += w * linear * u.value;
      const { flux, rest } = bilinear(u);
      shapes.forEach((v, i) => {
        const entry = w * (dot(flux, v.grad) + rest * v.value);
        matrix.set(nodes[i], nodes[j], matrix.get(nodes[i], nodes[j]) + entry);
      });
    });
  for (const { name, nodes, samples } of cells) {
    for (const sample of samples) {
      const { diffusion, convection = [], reaction = 0, source = 0 } = material(name, sample.x);
      const bilinear = ({ value, grad }) => ({
        flux: grad.map((slope, i) => (diffusion[i] ? dot(diffusion[i], grad) : diffusion * slope)),
        rest: dot(convection, grad) + reaction * value,
      });
      add(nodes, sample, bilinear, source);
    }
  }
  for (const { name, nodes, held, normal, samples } of facets) {
    for (const sample of samples) {
      const { flux = 0, transfer = 0, ambient = 0 } = condition(name, sample.x, normal);
      const bilinear = ({ value }) => ({ flux: [], rest: transfer * value });
      add(nodes, sample, bilinear, flux + transfer * ambient);
    }
    for (const node of held) {
      const { value } = condition(name, points[node], normal);
      if (value !== undefined) given.set(node, value);
    }
  }
  return { matrix, load, given };
}

export function solveDense({ matrix, load, given }) {
  const [left, right] = [matrix.clone(), Matrix.columnVector(load)];
  for (const [node, value] of given) {
    left.mulRow(node, 0).set(node, node, 1);
    right.set(node, 0, value);
  }
  return solve(left, right).to1DArray();
}
