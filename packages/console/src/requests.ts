/** A request that the page gave up. Its message is for the reader. */
export class Stopped extends Error {}

const PATIENCE_SECONDS = 20;
/** These carry files of any size. */
const TRANSFER = /^POST .*\/v1\/(jobs|models)$|\/(file|retrain|document)$/;
const TRANSFER_SECONDS = 600;

/**
 * The page's requests: each has a time limit, and all can be cancelled. It tells of `change` as they
 * start and end, of `refused` for a key that is no longer known, and of `missing` for a 404.
 */
export class Requests extends EventTarget {
  private readonly open = new Map<AbortController, number>();

  /** `querySeconds` is how long the server lets a search run. */
  constructor(private readonly querySeconds = 0) {
    super();
  }

  /** When the oldest that is still open was sent. */
  get since(): number {
    return Math.min(...this.open.values());
  }

  cancelAll(): void {
    for (const stop of this.open.keys()) stop.abort(new Stopped('Cancelled.'));
  }

  /** Gives the reply once all of it has come, so that the limit covers its body too. */
  readonly fetch = async (request: Request): Promise<Response> => {
    const isTransfer = TRANSFER.test(`${request.method} ${new URL(request.url).pathname}`);
    const seconds = isTransfer ? TRANSFER_SECONDS : Math.ceil(PATIENCE_SECONDS + this.querySeconds);
    const stop = new AbortController();
    const timer = setTimeout(
      () => stop.abort(new Stopped(`The server did not answer within ${seconds} s.`)),
      1000 * seconds,
    );
    this.open.set(stop, Date.now());
    this.dispatchEvent(new Event('change'));
    try {
      const response = await fetch(request, {
        signal: AbortSignal.any([request.signal, stop.signal]),
      });
      const body = await response.arrayBuffer();
      if (response.status === 401) this.dispatchEvent(new Event('refused'));
      if (response.status === 404) this.dispatchEvent(new Event('missing'));
      return new Response(response.status === 204 ? null : body, response);
    } catch (error) {
      throw stop.signal.aborted ? stop.signal.reason : error;
    } finally {
      clearTimeout(timer);
      this.open.delete(stop);
      this.dispatchEvent(new Event('change'));
    }
  };
}
