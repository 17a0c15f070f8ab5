import { allBelow } from '@ritz/model';
import { parseAllStored } from '../coefficients.ts';
import type { ReducedModel } from '../reduced-model.ts';
import { MOST_CHILDREN, MOST_COMPONENTS, type StoredExtreme, type StoredSites } from './data.ts';

/** Whether every index and length of a model's extremes fits. It throws for an expression that does not parse. */
export function extremesFit(model: ReducedModel): boolean {
  const { extremes = [], outputs } = model;
  return extremes.every(
    (own, k) =>
      own.place > (extremes[k - 1]?.place ?? -1) &&
      own.place <= outputs.length + k &&
      extremeFits(own, model),
  );
}

function extremeFits(
  { isLength, frame, groups, places, perEnergy = '0' }: StoredExtreme,
  { parameters, state, unknowns }: ReducedModel,
): boolean {
  const length = frame.given.length + state.size;
  const texts = [
    [perEnergy],
    frame.given,
    ...groups.map((own) => own.coefficients),
    ...(places?.maps ?? []),
  ];
  for (const some of texts) parseAllStored(some, parameters);
  return (
    frame.rotation.length === length ** 2 &&
    groups.some(({ sites }) => sites.nodes.length > 0) &&
    groups.every(
      (group) =>
        allBelow(group.components, isLength ? MOST_COMPONENTS : 1) &&
        allBelow(group.sites.nodes, places?.pieces.length ?? unknowns) &&
        isTree(group) &&
        arraysFit(group, length),
    ) &&
    (places === undefined ||
      (places.points.length === places.dimension * places.pieces.length &&
        allBelow(places.pieces, places.maps.length) &&
        places.maps.every((map) => map.length === places.dimension * (places.dimension + 1))))
  );
}

/** Each cluster but the first, and each site, is held by one earlier cluster. */
function isTree({ clusterStart, siteStart, sites }: StoredSites): boolean {
  const count = clusterStart.length - 1;
  const divides = (starts: Int32Array, first: number, end: number): boolean =>
    starts[0] === first &&
    starts[count] === end &&
    starts.subarray(1).every((next, c) => next >= starts[c] && next - starts[c] <= MOST_CHILDREN);
  return (
    siteStart.length === count + 1 &&
    divides(clusterStart, 1, count) &&
    divides(siteStart, 0, sites.nodes.length) &&
    clusterStart.subarray(0, count).every((first, c) => first > c)
  );
}

function arraysFit(group: StoredSites, length: number): boolean {
  const { coefficients, components, readings, sizes, clusterStart, clusters, sites } = group;
  const { weights, centres, radii } = clusters;
  return (
    sizes.length > 0 &&
    [components, readings].every((own) => own.length === coefficients.length) &&
    allBelow(readings, sizes.length) &&
    weights.length === (clusterStart.length - 1) * sizes.length &&
    [centres, radii].every((own) => own.length === weights.length * length) &&
    sites.weights.length === sites.nodes.length * sizes.length &&
    sites.rows.length === sites.weights.length * length &&
    [sizes, radii, weights, sites.weights].every((own) => own.every((entry) => entry >= 0))
  );
}
