import { kernelModule } from './built.ts';
import type { Kernel, Task } from './threads/board.ts';
import type { Crew } from './threads/crew.ts';

const PAGE_BYTES = 65536;
const ALIGNMENT = 64;
/** WebAssembly addresses 4 GiB. The last page stays free so that an end pointer never wraps. */
export const ARENA_LIMIT_BYTES = 2 ** 32 - PAGE_BYTES;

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
  readonly crew?: Crew;
  private readonly memory: WebAssembly.Memory;
  private readonly buffer: ArrayBuffer;
  private top = ALIGNMENT;

  /** `bytes` is the sum of all later allocations, of which there are at most `allocations`. */
  constructor(
    bytes: number,
    { allocations = 64, crew }: { allocations?: number; crew?: Crew } = {},
  ) {
    const total = bytes + (allocations + 1) * ALIGNMENT;
    if (total > ARENA_LIMIT_BYTES) {
      const gibibytes = (total / 2 ** 30).toFixed(1);
      throw new CapacityError(`this needs ${gibibytes} GiB in one piece, and the limit is 4 GiB`);
    }
    const pages = Math.ceil(total / PAGE_BYTES);
    const shared = crew !== undefined;
    const memory = (this.memory = new WebAssembly.Memory({
      initial: pages,
      maximum: pages,
      shared,
    }));
    this.kernels = new WebAssembly.Instance(kernelModule(shared), { env: { memory } })
      .exports as Kernels;
    this.buffer = memory.buffer;
    this.crew = crew;
  }

  /** Calls a kernel for each task, on the crew's threads if there is one. False if a call gave 0. */
  share(name: keyof Kernels & string, tasks: readonly Task[]): boolean {
    const kernel = this.kernels[name] as Kernel;
    return this.crew && tasks.length > 1
      ? this.crew.run(this.memory, name, kernel, tasks)
      : tasks.every((task) => kernel(...task) !== 0);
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
