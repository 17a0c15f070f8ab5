/** Says why there is no proof. If it `lasts`, there would be none on a smaller box either. */
export class Unproved extends Error {
  constructor(
    reason: string,
    readonly lasts = false,
    /** Where it failed. */
    readonly point?: readonly number[],
  ) {
    super(reason);
  }
}
