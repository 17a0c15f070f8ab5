/** How long after the time limit a reply may still be worked on. */
const GRACE_SECONDS = 1;

export interface SearchContext {
  /** After this long it answers with the best that it has. */
  readonly seconds?: number;
  /** Is told now and then what share is done. */
  readonly onProgress?: (share: number) => void;
}

export class Clock {
  private readonly deadline: number;
  private done = 0;

  constructor(private readonly context: SearchContext) {
    this.deadline = performance.now() + 1000 * (context.seconds ?? Infinity);
  }

  readonly isLate = (): boolean => performance.now() >= this.deadline;

  readonly isOverdue = (): boolean => performance.now() >= this.deadline + 1000 * GRACE_SECONDS;

  secondsLeft(): number {
    return (this.deadline - performance.now()) / 1000;
  }

  /** What it reports never goes back. */
  readonly onProgress = (share: number): void => {
    this.context.onProgress?.((this.done = Math.max(this.done, share)));
  };
}
