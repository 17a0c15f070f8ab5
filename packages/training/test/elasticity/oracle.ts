// Elasticity on the moved mesh, in the plainest way. It shares no code with @ritz/fem.
import { Matrix, solve } from 'ml-matrix';
import { dot, movedMesh } from '../physics/direct.ts';

const SPACE = [0, 1, 2];

/**
 * `solid(region)` gives numbers under the document's keys, and so does `support(boundary, x, n)`, whose
 * `held` lists pairs of a direction and a value. Round an axis, ux is the radius times a polynomial.
 * `temperature` has a value for each node.
 */
export function solveDirectly(
  system,
  point,
  { kind, solid, support, gravity = [], temperature = undefined },
) {
  const { points, cells, facets } = movedMesh(system, point);
  const axes = [...points[0].keys()];
  const isRound = kind === 'axisymmetric';
  const size = points.length * axes.length;
  const [matrix, load] = [Matrix.zeros(size, size), new Array(size).fill(0)];
  const regionOf = (nodes) => cells.find((cell) => cell.nodes === nodes).name;
  const measure = (nodes, { x, w }) =>
    w * (isRound ? 2 * Math.PI * x[0] : (solid(regionOf(nodes)).thickness ?? 1));

  /** Each unknown's displacement, strain and stress at a sample. */
  const modes = (nodes, { x, shapes }) => {
    const { modulus, poisson: nu } = solid(regionOf(nodes));
    return shapes.flatMap(({ value, grad }, k) =>
      axes.map((axis) => {
        const isRadial = isRound && axis === 0;
        const slope = isRadial ? [value + x[0] * grad[0], x[0] * grad[1]] : grad;
        const g = (i, j) => (i === axis ? (slope[j] ?? 0) : 0);
        const strain = SPACE.map((i) => SPACE.map((j) => (g(i, j) + g(j, i)) / 2));
        if (isRadial) strain[2][2] = value;
        if (kind === 'stress') strain[2][2] = (-nu / (1 - nu)) * (strain[0][0] + strain[1][1]);
        const trace = strain[0][0] + strain[1][1] + strain[2][2];
        const stress = strain.map((row, i) =>
          row.map(
            (e, j) => (modulus / (1 + nu)) * (e + (i === j ? (nu * trace) / (1 - 2 * nu) : 0)),
          ),
        );
        const at = nodes[k] * axes.length + axis;
        return {
          at,
          axis,
          u: isRadial ? x[0] * value : value,
          strain: strain.flat(),
          stress: stress.flat(),
        };
      }),
    );
  };
  /** The stress where the expansion at a sample is wholly prevented. */
  const prevented = (nodes, { shapes }) => {
    if (!temperature) return new Array(9).fill(0);
    const { modulus, poisson: nu, expansion, stressFree } = solid(regionOf(nodes));
    const t = shapes.reduce((sum, { value }, k) => sum + value * temperature[nodes[k]], 0);
    const s = (-modulus * expansion * (t - stressFree)) / (kind === 'stress' ? 1 - nu : 1 - 2 * nu);
    return [s, 0, 0, 0, s, 0, 0, 0, kind === 'stress' ? 0 : s];
  };
  const add = (nodes, sample, force, stiffness) => {
    const [own, w] = [modes(nodes, sample), measure(nodes, sample)];
    for (const v of own) {
      load[v.at] += w * (force[v.axis] ?? 0) * v.u;
      for (const u of own) matrix.data[v.at][u.at] += w * stiffness(u, v);
    }
  };
  for (const { name, nodes, samples } of cells) {
    const force = gravity.map((g) => g * solid(name).density);
    for (const sample of samples) add(nodes, sample, force, (u, v) => dot(u.stress, v.strain));
  }
  const areaOf = (name) =>
    integrate(
      facets.filter((own) => own.name === name),
      () => 1,
    );
  const holds = points.map(() => []);
  for (const { name, nodes, held, normal, samples } of facets) {
    for (const sample of samples) {
      const { traction, pressure = 0, force, spring = [] } = support(name, sample.x, normal);
      const total = axes.map(
        (i) => (traction?.[i] ?? 0) - pressure * normal[i] + (force ? force[i] / areaOf(name) : 0),
      );
      add(nodes, sample, total, (u, v) =>
        u.axis === v.axis ? (spring[u.axis] ?? 0) * u.u * v.u : 0,
      );
    }
    for (const node of held) holds[node].push(...(support(name, points[node], normal).held ?? []));
  }

  const applied = [...load];
  for (const { nodes, samples } of temperature ? cells : []) {
    for (const sample of samples) {
      const [stress, w] = [prevented(nodes, sample), measure(nodes, sample)];
      for (const v of modes(nodes, sample)) load[v.at] -= w * dot(stress, v.strain);
    }
  }

  // Each independent hold has a multiplier.
  const rows = holds.flatMap((own, node) => {
    const kept = [];
    for (const [direction, value] of own) {
      const rest = kept.reduce(
        (d, [other]) => d.map((x, i) => x - dot(d, other) * other[i]),
        direction,
      );
      const length = Math.hypot(...rest);
      if (length > 1e-6) kept.push([rest.map((x) => x / length), direction, value]);
    }
    return kept.map(([, direction, value]) => ({ node, direction, value }));
  });
  const scale = matrix.max();
  const whole = Matrix.zeros(size + rows.length, size + rows.length).setSubMatrix(matrix, 0, 0);
  rows.forEach(({ node, direction }, k) => {
    for (const i of axes) {
      const entry = scale * direction[i] * (isRound && i === 0 ? points[node][0] || 1 : 1);
      whole
        .set(size + k, node * axes.length + i, entry)
        .set(node * axes.length + i, size + k, entry);
    }
  });
  const right = Matrix.columnVector([...load, ...rows.map(({ value }) => scale * value)]);
  const solution = solve(whole, right).to1DArray();

  const stateAt = (nodes, sample) => {
    const state = { x: sample.x, u: axes.map(() => 0), stress: prevented(nodes, sample) };
    for (const { at, axis, u, stress } of modes(nodes, sample)) {
      state.u[axis] += solution[at] * u;
      stress.forEach((entry, k) => (state.stress[k] += solution[at] * entry));
    }
    return state;
  };
  /** With the thickness, or over the whole turn. */
  function integrate(parts, f) {
    const terms = parts.flatMap(({ name, nodes, samples }) =>
      samples.map((sample) => measure(nodes, sample) * f(() => stateAt(nodes, sample), name)),
    );
    return terms.reduce((sum, term) => sum + term, 0);
  }
  return {
    ...{ points, cells, facets, integrate, stateAt },
    compliance: dot(applied, solution),
    displacement: points.map((x, node) =>
      axes.map((i) => solution[node * axes.length + i] * (isRound && i === 0 ? x[0] : 1)),
    ),
  };
}
