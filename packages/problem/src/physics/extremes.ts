import { format } from '@ritz/expression';
import { assembleSites, peakStress, Structure, type Domain, type Sites } from '@ritz/fem';
import { fromTriplets, rowIndices, type SparseMatrix } from '@ritz/linalg';
import type { BuiltSystem, Extremum } from '../affine-system.ts';
import { fail } from '../document/formulas.ts';
import type { ExtremeRequest } from '../document/read-extremes.ts';
import type { OutputParts } from '../document/read-outputs.ts';

/** Gives a physics' maxima and minima their sites. The physics itself has made them zero. */
export function withExtremes(
  system: BuiltSystem,
  requests: readonly OutputParts[],
  domain: Domain | undefined,
): BuiltSystem {
  if (system.nonlinear) return system;
  const outputs = system.outputs.map((output) => {
    const request = requests.find(({ name }) => name === output.name)?.extreme;
    return request ? { ...output, extremum: extremumOf(request, domain!, system) } : output;
  });
  return { ...system, outputs };
}

function extremumOf(request: ExtremeRequest, domain: Domain, system: BuiltSystem): Extremum {
  const { sign, isLength, path, key } = request;
  const data = request.of(domain.shape.mesh.dimension);
  const groups = assembleSites(domain, {
    ...request,
    needsNormal: data.some(({ expression }) => /\bn_[xyz]\b/.test(format(expression))),
    of: (patch) => data.map((own) => patch.data(own)),
  });
  if (system.control?.cost === path[1]) fail(path, `a control's cost cannot be a "${key}"`);
  if (system.fields?.some(({ mean }) => mean?.length)) {
    const pressures = new Set(system.pressure);
    if (groups.some(({ readings }) => readings.column.some((j) => pressures.has(j)))) {
      fail(
        [...path, key],
        "with the flow through the whole boundary given, the pressure's level is arbitrary; " +
          'leave an outlet free of stress',
      );
    }
  }
  const frames = system.mesh?.solid?.frames;
  const isMises = /mises/i.test(request.named ?? '');
  const isStress = isMises || (!isLength && /^-?s[xyz]{2}$/.test(format(data[0].expression)));
  const { vocabulary } = domain;
  const perEnergy =
    isStress && vocabulary instanceof Structure
      ? peakStress(vocabulary, request, isMises)
      : undefined;
  return {
    sign,
    isLength,
    perEnergy,
    groups: frames ? groups.map((own) => inFrames(own, frames)) : groups,
  };
}

/** Sites that read a structure's components, as ones that read its unknowns. */
function inFrames(sites: Sites, frames: SparseMatrix): Sites {
  const { rows, column, values } = sites.readings;
  const triplets: [number[], number[], number[]] = [[], [], []];
  rowIndices(sites.readings).forEach((row, k) => {
    for (let at = frames.rowStart[column[k]]; at < frames.rowStart[column[k] + 1]; at++)
      [row, frames.column[at], values[k] * frames.values[at]].forEach((x, i) =>
        triplets[i].push(x),
      );
  });
  return { ...sites, readings: fromTriplets(rows, frames.columns, ...triplets) };
}
