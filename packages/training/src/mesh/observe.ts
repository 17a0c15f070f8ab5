// What halving every edge does to the outputs, at some points.
import type { Point } from '../sampling.ts';
import { changeOf, errorFrom, type Comparison } from './comparison.ts';
import type { Design } from './points.ts';

/** Changes under this share of an output's largest value are the solver's rounding. */
const ROUNDING = 1e-10;
/** A value that is near zero by accident would make any error look large, so it counts as this share of the middle one. */
const LEAST_VALUE = 0.1;

export interface Observation {
  readonly point: Point;
  /** Its place among the design's. */
  readonly group: number;
  readonly value: number;
  readonly change: number;
}

/** By the outputs' names. Points at which an output has no value are left out. */
export type Observed = ReadonlyMap<string, readonly Observation[]>;

export function observe(
  comparison: Comparison,
  groups: Design['groups'],
  onShare: (share: number) => void = () => {},
): Observed {
  const all = new Map<string, Observation[]>();
  groups.forEach((points, group) => {
    onShare(group / groups.length);
    for (const point of points) {
      const pair = comparison.at(point);
      for (const [name, value] of Object.entries(pair.coarse.outputs)) {
        const change = changeOf(pair, name);
        if (Number.isFinite(change))
          all.set(name, [...(all.get(name) ?? []), { point, group, value, change }]);
      }
    }
  });
  for (const [name, own] of all) {
    const rounding = ROUNDING * Math.max(...own.map(({ value }) => Math.abs(value)));
    if (own.every(({ change }) => Math.abs(change) <= rounding))
      all.set(
        name,
        own.map((each) => ({ ...each, change: 0 })),
      );
  }
  return all;
}

/** The error at each point, as a share of the value there. */
export function relativeErrors(observations: readonly Observation[], ratio: number): number[] {
  const sizes = observations.map(({ value, change }) => Math.abs(value + change));
  const least = LEAST_VALUE * [...sizes].sort((a, b) => a - b)[sizes.length >> 1];
  return observations.map(
    ({ change }, k) => change && errorFrom(Math.abs(change), ratio) / Math.max(sizes[k], least),
  );
}
