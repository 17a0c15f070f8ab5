import { boxCentre, evaluate, format } from '@ritz/expression';
import { bytesIn, Derivatives } from '@ritz/model';
import { Extreme, type StoredExtreme, type StoredSites } from '@ritz/online';
import type { AffineSystem, Extremum } from '@ritz/problem';
import type { Reducer } from '../reduction/reducer.ts';
import { buildFrame, type Sample } from './frame.ts';
import { growTree, layOut, type Cluster } from './tree.ts';

/** A steady model keeps all the sites of an extreme if they take fewer bytes. */
const KEPT_WHOLE = 2 ** 18;
/** Otherwise it keeps those that would be rivals at a sample, were the errors and the clusters so much larger. */
const CAUTION = { error: 4, spread: 0.05 };

/** A maximum or minimum in the reducer's basis. `weights` has the dual norms of each group's readings. */
export function reduceExtreme(
  { name, place, extremum }: { name: string; place: number; extremum: Extremum },
  weights: readonly Float64Array[],
  { system, reducer, samples }: { system: AffineSystem; reducer: Reducer; samples: Sample[] },
): StoredExtreme {
  const { sign, isLength, groups, perEnergy } = extremum;
  const frame = buildFrame(groups, reducer.full.system, reducer.state.basis, samples);
  const centre = boxCentre(system.parameters);
  const trees = groups.map(({ terms, nodes }, g) => {
    const { rows, sizes } = frame.groups[g];
    const [width, length] = [sizes.length, frame.usual.length];
    const sites = { width, length, rows, weights: weights[g], nodes };
    const factors = new Float64Array(width);
    for (const term of terms) factors[term.reading] += Math.abs(evaluate(term.coefficient, centre));
    const fixed = {
      coefficients: terms.map(({ coefficient }) => format(coefficient)),
      components: Int32Array.from(terms, ({ component }) => component),
      readings: Int32Array.from(terms, ({ reading }) => reading),
      sizes,
    };
    return { sites, fixed, root: growTree(sites, (j, i) => factors[j] * frame.usual[i]) };
  });
  const orders = new Map<StoredSites, Cluster[]>();
  const stored = (isOpen: (cluster: Cluster) => boolean): StoredExtreme => ({
    ...{ name, place, sign, isLength, frame: frame.stored },
    ...(perEnergy && { perEnergy: format(perEnergy) }),
    groups: trees.map(({ sites, fixed, root }) => {
      const { order, ...tree } = layOut(sites, root, isOpen);
      const group = { ...fixed, ...tree };
      orders.set(group, order);
      return group;
    }),
  });
  const whole = stored(() => true);
  // A run can reach states that are like no sample.
  if (system.time || bytesIn(whole) < KEPT_WHOLE || samples.length === 0)
    return withPlaces(whole, system);
  const open = new Set<Cluster>();
  visitRivals(whole, system, samples, (group, c) => open.add(orders.get(group)![c]));
  return withPlaces(
    stored((cluster) => open.has(cluster)),
    system,
  );
}

function visitRivals(
  data: StoredExtreme,
  system: AffineSystem,
  samples: readonly Sample[],
  visit: (group: StoredSites, cluster: number) => void,
): void {
  const parameters = [...system.parameters];
  const extreme = new Extreme(data, { ...system, parameters }, new Derivatives(parameters.length));
  for (const { point, coordinates, error } of samples) {
    const state = { size: coordinates.length, coordinates: [coordinates] };
    extreme.find(point, 0, state, [CAUTION.error * error]);
    const winner = extreme.groups[extreme.search.group];
    winner.read(true, 0, 1);
    const margin = CAUTION.spread * Math.hypot(...winner.measure(0).components(0).spread);
    extreme.search.rivals(extreme.search.lower - margin, (group, entry, kind) => {
      if (kind === 'cluster') visit(group.data, entry);
      return true;
    });
  }
}

/** Numbers the nodes that the sites are at, and keeps no more of the mesh than those. */
function withPlaces(data: StoredExtreme, { mesh }: AffineSystem): StoredExtreme {
  if (mesh === undefined) return data;
  const { dimension } = mesh;
  const [nodes, pieces] = [new Map<number, number>(), new Map<number, number>()];
  const numberIn = (known: Map<number, number>, key: number): number =>
    known.get(key) ?? known.set(key, known.size).size - 1;
  const groups = data.groups.map((group) => ({
    ...group,
    sites: { ...group.sites, nodes: group.sites.nodes.map((node) => numberIn(nodes, node)) },
  }));
  const used = [...nodes.keys()];
  const places = {
    dimension,
    points: new Float64Array(used.length * dimension).map(
      (_, k) => mesh.points[used[Math.floor(k / dimension)] * dimension + (k % dimension)],
    ),
    pieces: Int32Array.from(used, (node) => numberIn(pieces, mesh.pieces[node])),
    maps: Array.from(pieces.keys(), (piece) => mesh.maps[piece]),
  };
  return { ...data, groups, places };
}
