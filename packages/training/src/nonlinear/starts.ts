/** Levels from about 1e-6 to 1e9 are searched, each twice the one before. */
const LADDER = Array.from({ length: 50 }, (_, k) => 2 ** (k - 20));
const USUAL = [300, 1, 0];

/**
 * Uniform temperatures from which Newton's method may start, the likeliest first: those that are
 * given, and those at which the body as a whole stops gaining heat. `lost` is what it loses at a
 * level, and NaN where the data have no meaning.
 */
export function* startingLevels(
  given: Float64Array,
  lost: (level: number) => number,
): Generator<number> {
  if (given.length > 0) {
    const mean = given.reduce((sum, value) => sum + value, 0) / given.length;
    const ends = [Math.max, Math.min].map((pick) => given.reduce((a, b) => pick(a, b)));
    yield* new Set([mean, ...ends]);
  }
  for (const levels of [
    [0, ...LADDER],
    [...LADDER.map((level) => -level).reverse(), 0],
  ]) {
    let before = { level: NaN, lost: NaN };
    for (const level of levels) {
      const own = { level, lost: lost(level) };
      // Where the data stop having a meaning, the balance may lie just before.
      if (before.lost <= 0 && !(own.lost <= 0))
        yield* own.lost > 0 ? [level, before.level] : [before.level];
      before = own;
    }
  }
  yield* USUAL;
}
