import { formatPath, type FieldPath } from '@ritz/errors';
import type { GroupNames } from '@ritz/mesh';
import type { Datum } from '../../forms/datum.ts';
import type { Patch } from '../../forms/patch.ts';
import { patchesOver } from '../names.ts';
import { integralsOf, type OutputPart } from '../outputs.ts';
import { cornerOn, sharpCorners, type SharpCorner } from './corners.ts';
import type { Structure } from './structure.ts';

/** The largest or least of some data. */
interface Peak {
  readonly path: FieldPath;
  readonly data: readonly Datum[];
  readonly over?: GroupNames;
}

/** Warns of each value at a point, and each peak, that reads the stress at a sharp corner. */
export function singularStresses(
  structure: Structure,
  parts: readonly OutputPart[],
  peaks: readonly Peak[],
): string[] {
  const { domain } = structure;
  const values = parts.flatMap((part) =>
    part.kind === 'at' || part.kind === 'atReference'
      ? { path: part.path, data: [part.of], patches: [integralsOf(domain, part)[0].patch] }
      : [],
  );
  const ranges = peaks.map((peak) => ({
    ...peak,
    patches: patchesOver(domain, peak.over, [...peak.path, 'over']),
  }));
  const hasSlopes = (patch: Patch, datum: Datum): boolean =>
    [...patch.data(datum).values()].some(({ atoms }) =>
      atoms.some((atom) => (domain.algebra.meaning(atom).jet?.axis ?? -1) >= 0),
    );
  let sharp: SharpCorner[] | undefined;
  return [...values, ...ranges].flatMap(({ path, data, patches }) => {
    const outer = patches.filter(({ support }) => support.kind !== 'facets' || !support.inner);
    if (!outer.some((patch) => data.some((datum) => hasSlopes(patch, datum)))) return [];
    const all = (sharp ??= sharpCorners(structure));
    const corner = patches.map((patch) => cornerOn(structure, all, patch)).find(Boolean);
    if (corner === undefined) return [];
    return (
      `${formatPath(path)}: it reaches ${corner.description}, where the stress is singular. The value ` +
      'there grows without limit as the mesh is refined, which no bound covers; round the corner, ' +
      'keep away from it, or take a mean over a region'
    );
  });
}
