/** A repeatable stream of numbers in (0, 1): a Weyl sequence through an integer hash. */
export function seededRandom(seed: number): () => number {
  const hash = (x: number): number => {
    x = Math.imul(x ^ (x >>> 16), 0x21f0aaad);
    x = Math.imul(x ^ (x >>> 15), 0x735a2d97);
    return (x ^ (x >>> 15)) >>> 0;
  };
  let state = hash(hash(seed) + Math.floor(seed / 2 ** 32));
  return () => {
    state = (state + 0x9e3779b9) | 0;
    return (hash(state) + 0.5) / 2 ** 32;
  };
}
