import type { AffineSystem } from '@ritz/problem';

/** The system with its outputs' stored amounts as further outputs, and the places of their owners. */
export function withStores(given: AffineSystem): { system: AffineSystem; stores?: Int32Array } {
  const { outputs } = given;
  const stores = Int32Array.from(outputs.keys()).filter((k) => outputs[k].stored);
  if (stores.length === 0) return { system: given };
  const hidden = outputs.flatMap(({ stored = [] }) => stored);
  return { system: { ...given, outputs: [...outputs, ...hidden] }, stores };
}
