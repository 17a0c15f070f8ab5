/** The most that one query may ask, wherever it is answered. docs/reference/limits.md states them. */
export const QUERY_LIMITS = {
  /** Of a table of points, unpacked. */
  tableBytes: 16 * 2 ** 20,
  sweepPoints: 100_000,
  /** In the columns of a CSV file that are no parameters. */
  sweepExtraCells: 5_000_000,
  /** In an answer, each with its bound. */
  values: 1_000_000,
} as const;
