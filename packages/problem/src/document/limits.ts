/** The most that a problem may have. docs/reference/problem-document.md states them. */
export const LIMITS = {
  /** Also with its aliases written out. */
  documentBytes: 2 ** 20,
  documentDepth: 32,
  aliases: 1000,
  parameters: 100,
  modes: 40,
  outputs: 1000,
  nonlinearOutputs: 100,
  definitions: 1000,
  /** In an expression with its definitions written out. */
  operations: 10_000,
  operationDepth: 400,
  /** In each list of terms. */
  terms: 1000,
  samples: 100_000,
  maxSize: 1000,
  maxCells: 1024,
  exactPoints: 100,
  /** Of each file, unpacked. */
  fileBytes: 2 ** 30,
  /** The files that a mesh file includes. */
  includes: 1000,
  includeDepth: 15,
  /** In a drawing. */
  edges: 1000,
  layers: 100,
  /** In a mesh, by its elements. */
  cells: { P1: 8_000_000, P2: 1_000_000 },
  /** Of all the files of a submission, unpacked. */
  uploadBytes: 2 ** 31,
  unknowns: 10_000_000,
  /** In all matrices and vectors together. */
  entries: 200_000_000,
  /** That are shown. The rest are counted. */
  warnings: 20,
} as const;

export function cellLimit({ element }: { type: string; element?: string }): number {
  return LIMITS.cells[element?.startsWith('P1') ? 'P1' : 'P2'];
}
