import { InputError } from '@ritz/errors';
import { clamp } from '@ritz/expression';
import type { OutputStatistics } from '@ritz/model';
import { Pooled, reach } from './tally.ts';

const LEVELS = [0.01, 0.05, 0.25, 0.5, 0.75, 0.95, 0.99];
/** A quantile's error can be told only with this many samples on each side of it. */
const LEAST_BEYOND = 10;
const BINS = 40;

/** The levels asked for, or those of the usual ones that the samples can show. */
export function readLevels(levels: readonly number[] | undefined, samples: number): number[] {
  const needs = (level: number): number => Math.round(LEAST_BEYOND / Math.min(level, 1 - level));
  if (levels === undefined) return LEVELS.filter((level) => needs(level) <= samples);
  const rare = levels.find((level) => needs(level) > samples);
  if (rare === undefined) return [...levels].sort((a, b) => a - b);
  throw new InputError(`quantiles: ${rare} needs at least ${needs(rare)} samples; ask for more`);
}

/** From each block's kept values. No quantile moves by more than the `widest` bound of any value. */
export function describeValues(
  blocks: readonly Float64Array[],
  levels: readonly number[],
  widest: number,
): Pick<OutputStatistics, 'quantiles' | 'histogram'> {
  const sorted = concatenate(blocks).sort();
  const { length } = sorted;
  const quantile = (level: number): number => {
    const place = clamp(level * length - 0.5, 0, length - 1);
    const below = sorted[Math.floor(place)];
    return below + (place % 1) * (sorted[Math.ceil(place)] - below);
  };
  const largest = Math.max(Math.abs(sorted[0]), Math.abs(sorted[length - 1]));
  const bound = (widest + 4 * Number.EPSILON * largest) * (1 + 4 * Number.EPSILON);
  const quantiles = levels.map((level) => {
    const value = quantile(level);
    // Woodruff's way: an interval for the share below the value, turned into one of values.
    const shares = new Pooled(blocks.map((own) => Float64Array.of(own.length, upTo(own, value))));
    const margin = reach() * shares.estimate((means) => means[1]).standardError + 2 / length;
    const far = Math.max(quantile(level + margin) - value, value - quantile(level - margin));
    return [level, { value, standardError: far / reach(), bound }] as const;
  });
  return { quantiles: Object.fromEntries(quantiles), histogram: histogramOf(sorted) };
}

function histogramOf(sorted: Float64Array): OutputStatistics['histogram'] {
  const [least, most] = [sorted[0], sorted[sorted.length - 1]];
  const bins = least === most ? 1 : Math.min(BINS, Math.ceil(Math.sqrt(sorted.length)));
  const edges = Array.from({ length: bins }, (_, k) => least + ((most - least) * k) / bins);
  let passed = 0;
  const shares = edges.map((_, k) => {
    const before = passed;
    const end = edges[k + 1] ?? Infinity;
    while (passed < sorted.length && sorted[passed] < end) passed++;
    return (passed - before) / sorted.length;
  });
  return { edges: [...edges, most], shares };
}

function upTo(values: Float64Array, level: number): number {
  let count = 0;
  for (let k = 0; k < values.length; k++) count += Number(values[k] <= level);
  return count;
}

export function concatenate(arrays: readonly Float64Array[]): Float64Array {
  const all = new Float64Array(arrays.reduce((sum, { length }) => sum + length, 0));
  arrays.reduce((at, own) => (all.set(own, at), at + own.length), 0);
  return all;
}
