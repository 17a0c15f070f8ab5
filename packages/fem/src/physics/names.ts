// The regions and boundaries that a document names.
import { FieldError, quote, type FieldPath } from '@ritz/errors';
import {
  findGroup,
  missingGroup,
  type GroupKind,
  type GroupNames,
  type Mesh,
  type Shape,
} from '@ritz/mesh';
import type { Domain } from '../forms/domain.ts';
import type { Patch } from '../forms/patch.ts';
import { placeOfSide } from './side-axes.ts';

/** Stands for the outer boundary that has no other condition. */
export const OTHERWISE = 'otherwise';

function demand(mesh: Mesh, kind: GroupKind, name: string, path: FieldPath): Int32Array {
  const members = findGroup(mesh, kind, name);
  if (members) return members;
  const extra = kind === 'boundaries' ? [OTHERWISE] : [];
  throw new FieldError('', path, missingGroup(mesh, kind, name, extra), name);
}

export function describeCell({ mesh }: Shape, cell: number): string {
  const [name] = [...mesh.regions].find(([, cells]) => cells.includes(cell)) ?? [];
  return name === undefined ? 'part of the shape' : `the region ${quote(name)}`;
}

/** The cells of each set of properties. A region's own replace the defaults, key by key. */
export function cellsByProperties<T extends object>(
  { shape }: Pick<Domain, 'shape'>,
  defaults: T,
  regions: ReadonlyMap<string, Partial<T>>,
): { cells: number[]; properties: T }[] {
  const groups = [
    { cells: [] as number[], properties: defaults, owners: new Map<string, string>() },
  ];
  const groupOf = new Int32Array(shape.pieces.length);
  for (const [name, own] of regions) {
    const given = Object.entries(own).filter(([, value]) => value !== undefined);
    const successors = new Map<number, number>();
    const succeed = (group: number): number => {
      const owners = new Map(groups[group].owners);
      for (const [key] of given) {
        if (owners.has(key)) {
          const fault = `region ${quote(owners.get(key)!)} sets this too, and the two overlap`;
          throw new FieldError('', ['physics', 'regions', name, key], `${fault}; set it in one`);
        }
        owners.set(key, name);
      }
      const properties = { ...groups[group].properties, ...Object.fromEntries(given) };
      successors.set(group, groups.push({ cells: [], properties, owners }) - 1);
      return groups.length - 1;
    };
    for (const cell of new Set(demand(shape.mesh, 'regions', name, ['physics', 'regions']))) {
      groupOf[cell] = successors.get(groupOf[cell]) ?? succeed(groupOf[cell]);
    }
  }
  groupOf.forEach((group, cell) => groups[group].cells.push(cell));
  return groups.filter(({ cells }) => cells.length > 0);
}

/** The sides that each condition holds on. That of `otherwise` comes first. */
export function sidesByCondition<T>(
  domain: Domain,
  conditions: ReadonlyMap<string, T>,
): { name: string; sides: number[]; condition: T }[] {
  const { shape, sides, isOnAxis } = domain;
  const path = ['physics', 'boundaries'];
  const owners = new Map<number, string>();
  const named = [...conditions]
    .filter(([name]) => name !== OTHERWISE)
    .map(([name, condition]) => {
      const own = [...new Set(sides.of(demand(shape.mesh, 'boundaries', name, path)))];
      for (const side of own) {
        if (owners.has(side)) {
          const fault = `it overlaps ${quote(owners.get(side)!)}, which has a condition too`;
          throw new FieldError('', [...path, name], `${fault}; give each facet one`);
        }
        owners.set(side, name);
      }
      const inner = own.filter((side) => sides.twins[side] >= 0);
      if (inner.length > 0 && inner.length < own.length) {
        domain.warnings.add(
          `physics: part of the boundary ${quote(name)} lies inside the shape, as at ` +
            `${placeOfSide(domain, inner[0])}, and its condition holds there too; if only the ` +
            'outer part is meant, name just that',
        );
      }
      return { name, sides: own, condition };
    });
  const condition = conditions.get(OTHERWISE);
  if (condition === undefined) return named;
  const rest = sides.outer().filter((side) => !owners.has(side) && !isOnAxis(side));
  return [{ name: OTHERWISE, sides: rest, condition }, ...named];
}

/** The union of some regions, or of some boundaries. With no names, the whole domain. */
export function patchesOver(
  domain: Domain,
  over: GroupNames | undefined,
  path: FieldPath,
): Patch[] {
  if (over === undefined) return domain.cellPatches();
  const { names, kind } = over;
  const { mesh } = domain.shape;
  const fail = (fault: string): never => {
    throw new FieldError('', path, fault);
  };
  const [regions, boundaries] = (['regions', 'boundaries'] as const).map((own) =>
    names.map((name) => ((kind ?? own) === own ? findGroup(mesh, own, name) : undefined)),
  );
  const stray = names.find((_, k) => !regions[k] && !boundaries[k]);
  if (stray !== undefined) fail(missingGroup(mesh, kind, stray));
  const [areRegions, areBoundaries] = [regions.every(Boolean), boundaries.every(Boolean)];
  if (areRegions && areBoundaries) {
    const written = names.map((name) => (/^\d+$/.test(name) ? name : quote(name))).join(', ');
    const list = names.length > 1 ? `[${written}]` : written;
    fail(
      `${quote(names[0])} names both a region and a boundary; ` +
        `write ${path.at(-1)}: {boundary: ${list}} or ${path.at(-1)}: {region: ${list}}`,
    );
  }
  if (!areRegions && !areBoundaries) {
    fail('mixes regions and boundaries; make the output a list of two parts');
  }
  const patches = areRegions
    ? domain.cellPatches(new Set(regions.flatMap((cells) => [...cells!])))
    : domain.facetPatches(new Set(boundaries.flatMap((facets) => domain.sides.of(facets!))));
  return patches.length > 0 ? patches : fail('holds nothing');
}
