/**
 * The media type that an Accept header likes best, or undefined if it allows none that is offered.
 * One that it names beats one that a wildcard covers; after that, the first offered wins.
 */
export function chooseType(
  accept: string | undefined,
  offered: readonly string[],
): string | undefined {
  if (!accept?.trim()) return offered[0];
  const weights = new Map(
    accept.split(',').map((range) => {
      const [type, ...options] = range.split(';').map((word) => word.trim().toLowerCase());
      const quality = options.find((option) => option.startsWith('q='));
      return [type, quality ? Number(quality.slice(2)) : 1];
    }),
  );
  return offered
    .map((type) => ({
      type,
      named: Number(weights.has(type)),
      weight:
        weights.get(type) ?? weights.get(`${type.split('/')[0]}/*`) ?? weights.get('*/*') ?? 0,
    }))
    .filter(({ weight }) => weight > 0)
    .sort((a, b) => b.weight - a.weight || b.named - a.named)[0]?.type;
}
