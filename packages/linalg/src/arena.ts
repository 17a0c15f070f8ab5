import { readFileSync } from 'node:fs';

const PAGE_BYTES = 65536;
const ALIGNMENT = 64;
/** WebAssembly addresses 4 GiB. The last page stays free so that an end pointer never wraps. */
export const ARENA_LIMIT_BYTES = 2 ** 32 - PAGE_BYTES;

let compiled: WebAssembly.Module | undefined;

/** The work is larger than one WebAssembly memory. */
export class CapacityError extends Error {
  override readonly name: string = 'CapacityError';
}

/**
 * One instance of the kernels with a memory of its own. The memory never grows, so views into it
 * stay valid; pages that are never touched cost nothing. A view's `byteOffset` is its pointer.
 */
export class Arena<Kernels> {
  readonly kernels: Kernels;
  private readonly buffer: ArrayBuffer;
  private top = ALIGNMENT;

  /** `bytes` is the sum of all later allocations, of which there are at most `allocations`. */
  constructor(bytes: number, allocations = 64) {
    const total = bytes + (allocations + 1) * ALIGNMENT;
    if (total > ARENA_LIMIT_BYTES) {
      const gibibytes = (total / 2 ** 30).toFixed(1);
      throw new CapacityError(`this needs ${gibibytes} GiB in one piece, and the limit is 4 GiB`);
    }
    compiled ??= new WebAssembly.Module(
      readFileSync(new URL('../wasm/kernels.wasm', import.meta.url)),
    );
    const pages = Math.ceil(total / PAGE_BYTES);
    const memory = new WebAssembly.Memory({ initial: pages, maximum: pages });
    this.kernels = new WebAssembly.Instance(compiled, { env: { memory } }).exports as Kernels;
    this.buffer = memory.buffer;
  }

  /** A new array of zeros. */
  doubles(length: number): Float64Array {
    return new Float64Array(this.buffer, this.reserve(8 * length), length);
  }

  /** A new array of zeros. */
  integers(length: number): Int32Array {
    return new Int32Array(this.buffer, this.reserve(4 * length), length);
  }

  private reserve(bytes: number): number {
    const start = this.top;
    this.top += Math.ceil(bytes / ALIGNMENT) * ALIGNMENT;
    return start;
  }
}
