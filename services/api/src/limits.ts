const MIB = 2 ** 20;

/** Sizes in bytes. docs/api.md states those of the bodies. */
export const LIMITS = {
  query: MIB,
  sweep: 16 * MIB,
  submission: 256 * MIB,
  modelFile: 1024 * MIB,
  modelCache: 512 * MIB,
} as const;

export function formatMebibytes(bytes: number): string {
  return `${bytes / MIB} MiB`;
}
