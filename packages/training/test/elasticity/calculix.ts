// The bracket's model against CalculiX, on the mesh that a field query gives.
import { readFileSync } from 'node:fs';
import { expect } from 'vitest';
import { temporaryFolder } from '../../../../test/servers/folder.ts';
import { runPeer } from '../../../../test/servers/peers.ts';
import { chunks } from '../../../problem/test/shapes.ts';
import { minus } from '../physics/direct.ts';

/** CalculiX prints six digits. */
export const PRINTED = 2e-5;
const EDGES = [
  [0, 1],
  [1, 2],
  [0, 2],
  [0, 3],
  [1, 3],
  [2, 3],
];

/** One block of a .frd file, with a list for each node. */
export function readResults(results, name) {
  return results
    .split(` -4  ${name}`)[1]
    .split('\n -3')[0]
    .split('\n')
    .filter((line) => line.startsWith(' -1'))
    .map((line) => line.slice(13).match(/.{12}/g).map(Number));
}

export async function expectAsCalculix({ answers, field }, parameters, load) {
  const { mesh, fields } = answers.fieldArrays({ parameters }, field);
  const [points, cells] = [chunks(mesh.points, 3), chunks(mesh.cells, 10)];
  const corners = new Set(cells.flatMap((cell) => cell.slice(0, 4)));
  const between = new Map(
    cells.flatMap((cell) =>
      EDGES.map(([a, b], k) => [[cell[a], cell[b]].sort().join(), cell[4 + k]]),
    ),
  );
  const facetsOf = (name) =>
    chunks(mesh.boundaries.find((own) => own.name === name).facets, 3).map((corners) => {
      const [p, q] = [1, 2].map((k) => minus(points[corners[k]], points[corners[0]]));
      const middles = EDGES.slice(0, 3).map(([a, b]) =>
        between.get([corners[a], corners[b]].sort().join()),
      );
      const area =
        Math.hypot(...p.map((_, i) => p[i] * q[(i + 1) % 3] - p[(i + 1) % 3] * q[i])) / 2;
      return { corners, middles, area };
    });
  const nodesOf = (name) => [
    ...new Set(facetsOf(name).flatMap((own) => [...own.corners, ...own.middles])),
  ];
  // An even traction on a quadratic triangle acts on its middle nodes alone.
  const shares = new Map();
  const whole = facetsOf('tip').reduce((sum, { area }) => sum + area, 0);
  for (const { middles, area } of facetsOf('tip'))
    for (const node of middles) shares.set(node, (shares.get(node) ?? 0) + area / (3 * whole));

  const number = (x) => x.toExponential(12);
  const deck = [
    '*NODE',
    ...points.map((x, k) => [k + 1, ...x.map(number)].join()),
    '*ELEMENT, TYPE=C3D10, ELSET=ALL',
    ...cells.map((cell, k) => [k, ...cell].map((n) => n + 1).join()),
    '*MATERIAL, NAME=ALUMINIUM\n*ELASTIC\n70000, 0.33\n*SOLID SECTION, ELSET=ALL, MATERIAL=ALUMINIUM',
    '*BOUNDARY',
    ...nodesOf('bolts').map((node) => `${node + 1},1,3`),
    ...nodesOf('middle').map((node) => `${node + 1},3,3`),
    '*STEP\n*STATIC\n*CLOAD',
    ...Array.from(shares, ([node, share]) => `${node + 1},2,${number(-load * share)}`),
    '*NODE FILE\nU\n*EL FILE\nS\n*END STEP',
  ];
  const folder = await temporaryFolder();
  runPeer('calculix', folder, deck.join('\n'));
  const results = readFileSync(`${folder}/job.frd`, 'utf8');
  const [displacements, stresses] = ['DISP', 'STRESS'].map((name) => readResults(results, name));

  for (const [name, theirs] of [
    ['displacement', displacements],
    ['stress', stresses],
  ]) {
    const { values, bounds, components } = fields[name];
    const largest = theirs.reduce((most, own) => Math.max(most, Math.hypot(...own)), 0);
    // The two give a node on an edge different means of the stress.
    const gaps = chunks(values, components).map((own, k) =>
      name === 'stress' && !corners.has(k) ? 0 : Math.hypot(...minus(own, theirs[k])),
    );
    const printed = (name === 'stress' ? 20 : 1) * PRINTED * largest;
    expect(theirs).toHaveLength(points.length);
    expect(
      gaps.every((gap, k) => gap <= bounds[k] + printed),
      name,
    ).toBe(true);
    expect(Math.max(...gaps), name).toBeLessThan(2e-3 * largest);
  }
  const { sag, hole_stress: peak } = answers.solve({ parameters }).outputs;
  const theirSag = [...shares].reduce(
    (sum, [node, share]) => sum - share * displacements[node][1],
    0,
  );
  const mises = ([xx, yy, zz, ...shears]) =>
    Math.sqrt(
      ((xx - yy) ** 2 + (yy - zz) ** 2 + (zz - xx) ** 2) / 2 + 3 * Math.hypot(...shears) ** 2,
    );
  const theirPeak = Math.max(
    ...nodesOf('hole')
      .filter((node) => corners.has(node))
      .map((node) => mises(stresses[node])),
  );
  expect(Math.abs(sag.value - theirSag)).toBeLessThan(sag.bound + PRINTED * theirSag);
  expect(Math.abs(peak.value - theirPeak)).toBeLessThan(peak.bound + 20 * PRINTED * theirPeak);
}
