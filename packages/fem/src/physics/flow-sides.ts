// The sides that a flow is asked through.
import { FieldError, formatPath, quote, type FieldPath } from '@ritz/errors';
import { findGroup, type GroupNames } from '@ritz/mesh';
import type { Domain } from '../forms/domain.ts';
import { patchesOver } from './names.ts';
import { sidesOf } from './patch-nodes.ts';

/** Out of regions or through boundaries. The regions `from` and `to` pick facets, and a direction. */
export interface Passage {
  readonly path: FieldPath;
  readonly over?: GroupNames;
  readonly from?: GroupNames;
  readonly to?: GroupNames;
}

/**
 * `conditions` has the sides of each one that takes something out of the shape, by its name. Where one
 * lies between cells, that is the flow out of both. The passage's flow is `sign` times that out of `sides`.
 */
export function sidesOfPassage(
  domain: Domain,
  passage: Passage,
  conditions: readonly { name: string; sides: readonly number[] }[],
): { sides: Set<number>; sign?: -1; warnings?: string[] } {
  const { mesh } = domain.shape;
  const { twins } = domain.sides;
  const { path } = passage;
  const fail = (key: string, fault: string): never => {
    throw new FieldError('', [...path, key], fault);
  };
  const cellOf = (side: number): number => Math.floor(side / (mesh.dimension + 1));
  const leaves = (cells: ReadonlySet<number>, side: number): boolean =>
    side >= 0 && cells.has(cellOf(side)) && !cells.has(cellOf(twins[side]));
  const [from, to] = (['from', 'to'] as const).map((key) => {
    if (passage[key]?.kind === 'boundaries')
      fail(key, 'must be regions; a boundary goes in "over"');
    const patches =
      passage[key] && patchesOver(domain, { ...passage[key], kind: 'regions' }, [...path, key]);
    return patches && new Set(patches.flatMap(({ cells }) => cells));
  });
  const { cells, facets } = partsOver(domain, passage, conditions);

  if (from || to) {
    if (cells && passage.over) fail('over', 'must be a boundary beside "from" or "to"');
    const candidates = facets ? domain.sides.withTwins(facets) : [...twins.keys()];
    // A condition between two cells adds or takes heat, so what enters one is not what leaves the other.
    const sides = candidates.filter((side) =>
      from
        ? leaves(from, side) && (!to || leaves(to, twins[side]))
        : leaves(to!, side) && (facets !== undefined || twins[side] >= 0),
    );
    if (sides.length > 0) return { sides: new Set(sides), sign: from ? undefined : -1 };
    const others = [facets && '"over"', from && to && '"to"'].filter(Boolean).join(' and ');
    fail(from ? 'from' : 'to', `its border shares no facet with ${others || 'another region'}`);
  }
  if (cells) return { sides: new Set([...twins.keys()].filter((side) => leaves(cells, side))) };

  const open = new Set(conditions.flatMap(({ sides }) => sides));
  const isCrossed = (side: number): boolean => twins[side] >= 0 && !open.has(side);
  const sides = new Set(domain.sides.withTwins(facets.filter((side) => !isCrossed(side))));
  const crossed = facets.filter(isCrossed);
  if (crossed.length === 0) return { sides };
  for (const [name, members] of mesh.regions) {
    const region = new Set(members);
    const own = domain.sides.withTwins(crossed).filter((side) => leaves(region, side));
    if (own.length < crossed.length) continue;
    const warning =
      `${formatPath(path)}: this boundary lies between regions, and the flow counts as positive ` +
      `out of ${quote(name)}; say which way is meant with "from"`;
    return { sides: new Set([...sides, ...own]), warnings: [warning] };
  }
  return fail(
    'over',
    'it lies inside the shape, so name with "from" the regions that the flow leaves',
  );
}

/** A condition's name, such as `otherwise`, counts as a boundary's. */
function partsOver(
  domain: Domain,
  { over, path }: Passage,
  conditions: readonly { name: string; sides: readonly number[] }[],
): { cells: Set<number>; facets?: undefined } | { cells?: undefined; facets: number[] } {
  const { mesh } = domain.shape;
  const isGroup = (name: string): boolean =>
    (['regions', 'boundaries'] as const).some((kind) => findGroup(mesh, kind, name));
  const unnamed = conditions.filter(({ name }) => over?.names.includes(name) && !isGroup(name));
  const names = over?.names.filter((name) => !unnamed.some((own) => own.name === name));
  const kind = unnamed.length > 0 ? 'boundaries' : over?.kind;
  const patches =
    names?.length === 0 ? [] : patchesOver(domain, names && { names, kind }, [...path, 'over']);
  if (patches[0]?.support.kind === 'cells')
    return { cells: new Set(patches.flatMap(({ cells }) => cells)) };
  const named = patches.flatMap((patch) => sidesOf(domain, patch));
  return { facets: [...new Set([...named, ...unnamed.flatMap(({ sides }) => sides)])] };
}
