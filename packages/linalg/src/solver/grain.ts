/** The sizes at which a factorization is divided. Tests lower them, to divide small matrices. */
export interface Grain {
  /** The most pivots of a front, a multiple of 4. */
  readonly pivots: number;
  /** The most doubles in the panels of a subtree. */
  readonly subtree: number;
  /** The doubles of an update matrix above the subtrees that are formed at a time. */
  readonly slice: number;
  /** The most bytes of panels in one memory. */
  readonly segmentBytes: number;
}

export const GRAIN: Grain = {
  pivots: 512,
  subtree: 2 ** 21,
  slice: 2 ** 20,
  segmentBytes: 3 * 2 ** 30,
};
