import { createHash } from 'node:crypto';
import { deserialize, serialize } from 'node:v8';
import type { AffineSystem } from '@ritz/problem';

/** Where a training run may be kept, so that another can take it up. */
export interface Checkpoint {
  /** What an earlier run saved. It is ignored if it is damaged, or of another problem or release. */
  readonly saved?: Uint8Array;
  /** Called whenever there is more to save. `make` gives all of it, and need not be called. */
  save(make: () => Uint8Array): void;
}

/** Changes whenever the same key may come to mean something else. */
const VERSION = 'ritz journal 2';
const DIGEST_BYTES = 32;

/**
 * The results of training's costly steps: full solves and eigenproblems. Training is deterministic,
 * so a resumed run makes the same choices, and finds those results here.
 */
export class Journal {
  private readonly entries: Map<string, Float64Array[]>;
  private readonly fingerprint: Uint8Array;

  constructor(
    system: AffineSystem,
    private readonly checkpoint?: Checkpoint,
  ) {
    this.fingerprint = checkpoint ? fingerprint(system) : new Uint8Array();
    this.entries = new Map(checkpoint?.saved && this.read(checkpoint.saved));
  }

  /** The caller may overwrite what it gets. */
  recall(what: string, point: readonly number[], compute: () => Float64Array[]): Float64Array[] {
    if (this.checkpoint === undefined) return compute();
    const key = `${what} ${point.join()}`;
    let vectors = this.entries.get(key);
    if (vectors === undefined) {
      this.entries.set(key, (vectors = compute()));
      this.checkpoint.save(() => {
        const body = serialize([...this.entries]);
        return Buffer.concat([this.digest(body), body]);
      });
    }
    return vectors.map((vector) => vector.slice());
  }

  private read(saved: Uint8Array): [string, Float64Array[]][] {
    const body = saved.subarray(DIGEST_BYTES);
    if (!this.digest(body).equals(saved.subarray(0, DIGEST_BYTES))) return [];
    return deserialize(body) as [string, Float64Array[]][];
  }

  private digest(body: Uint8Array): Buffer {
    return createHash('sha256').update(this.fingerprint).update(body).digest();
  }
}

function fingerprint(system: AffineSystem): Uint8Array {
  // The serialised form may change with the engine.
  const hash = createHash('sha256').update(`${VERSION} ${process.versions.v8}`);
  const text = JSON.stringify(system, (_, value: unknown) => {
    if (!ArrayBuffer.isView(value)) return value;
    hash.update(new Uint8Array(value.buffer, value.byteOffset, value.byteLength));
    return value.byteLength;
  });
  return hash.update(text).digest();
}
