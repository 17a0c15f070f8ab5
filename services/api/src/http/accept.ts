import Negotiator from 'negotiator';

/**
 * The media type that an Accept header likes best, or undefined if it allows none that is offered.
 * One that it names beats one that a wildcard covers; after that, the first offered wins.
 */
export function chooseType(accept: string | undefined, offered: string[]): string | undefined {
  if (!accept?.trim()) return offered[0];
  // Negotiator would require a range's `charset` to match, and break a tie by the header's order.
  const ranges = accept
    .toLowerCase()
    .replace(/;(?!\s*q=)[^;,]*/g, '')
    .split(',');
  const rank = (range: string): number => offered.findIndex((type) => range.includes(type));
  ranges.sort((a, b) => rank(a) - rank(b));
  return new Negotiator({ headers: { accept: ranges.join() } }).mediaType(offered);
}
