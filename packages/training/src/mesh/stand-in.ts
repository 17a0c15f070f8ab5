// A large mesh cannot be halved in the time and memory that its training takes. So its drawing is meshed
// twice as coarsely, and the error of that mesh is scaled down.
import { unlessRefused } from '@ritz/errors';
import { buildSystem, type AffineSystem, type ProblemSource } from '@ritz/problem';

/** By the dimension, the unknowns above which a mesh is large. */
const LARGE = { 2: 200_000, 3: 25_000 };
/** The error is taken to go with this power of the cells' size: between a corner's and a curve's or a stress's. */
const ORDER = 5 / 3;
/** A drawing whose details keep its mesh over this share of the unknowns has no stand-in. */
const MOST_SHARE = 0.5;
const MOST_ANGLE = 45;

/** A problem, and the model's error as a share of its. */
export interface StandIn {
  readonly system: AffineSystem;
  readonly scale: number;
}

export function isLarge({ unknowns, meshed }: AffineSystem): boolean {
  return unknowns > LARGE[meshed!().shape.mesh.dimension];
}

/** The problem itself, if its mesh is not one that sizes alone decide. */
export function standIn(own: AffineSystem, { document, files }: ProblemSource): StandIn {
  const itself = { system: own, scale: 1 };
  const { geometry, mesh } = document;
  if (!geometry || mesh?.size === undefined || mesh.tolerance !== undefined) return itself;
  const coarser = {
    ...mesh,
    size: 2 * mesh.size,
    sizes: Object.fromEntries(Object.entries(mesh.sizes ?? {}).map(([at, size]) => [at, 2 * size])),
    curveAngle: Math.min(2 * (mesh.curveAngle ?? (geometry.extrude ? 15 : 5)), MOST_ANGLE),
  };
  const extrude = geometry.extrude?.map((layer) => ({
    ...layer,
    cells: layer.cells && Math.ceil(layer.cells / 2),
  }));
  const drawn = { ...document, geometry: { ...geometry, extrude }, mesh: coarser };
  const system = unlessRefused(() => buildSystem({ document: drawn, files }));
  if (system === undefined) return itself;
  const share = system.unknowns / own.unknowns;
  const { dimension } = own.meshed!().shape.mesh;
  return share > MOST_SHARE ? itself : { system, scale: share ** (ORDER / dimension) };
}
