import { createRequire } from 'node:module';

interface Special {
  readonly normal: Record<'cdf' | 'inv', (x: number, mean: number, sd: number) => number>;
  readonly chisquare: { cdf(x: number, freedom: number): number };
  readonly studentt: { inv(share: number, freedom: number): number };
}

let loaded: Special | undefined;

/** jStat's distributions, loaded at their first use so that no plain query waits for them. */
export function special(): Special {
  return (loaded ??= createRequire(import.meta.url)('jstat') as Special);
}
