import { ARENA_LIMIT_BYTES, CapacityError } from '../arena.ts';
import { builtModule } from '../built.ts';

/** The exports of assembly/analysis, which states their contracts. Lists and records are pointers. */
interface AnalysisKernels {
  ints(length: number): number;
  localize(rowStart: number, column: number): number;
  widestLevel(local: number): number;
  compress(local: number): number;
  expand(compressed: number, order: number): number;
  minimumDegree(graph: number, count: number): number;
  nestedDissection(graph: number): number;
  eliminationTree(local: number, order: number): number;
  factorEntries(elimination: number): number;
  factorFlops(elimination: number): number;
  buildFrontTree(elimination: number, mostPivots: number): number;
  layOutFronts(local: number, tree: number): number;
}

const FAILURES = {
  runtime: {
    outOfMemory(): never {
      throw new CapacityError('ordering the unknowns needs more than 4 GiB');
    },
  },
  localized: {
    unsymmetricRow(row: number): never {
      throw new RangeError(`the pattern's row ${row} differs from its column ${row}`);
    },
    missingDiagonal(row: number): never {
      throw new RangeError(`the pattern's row ${row} has no diagonal entry`);
    },
  },
};

/** An instance of the analysis kernels. What is read from its memory is copied, so that the memory can go. */
export class Heap {
  readonly kernels: AnalysisKernels;
  readonly memory: WebAssembly.Memory;

  /**
   * The kernels throw `CapacityError` if `bytes` are too few. The memory never grows: that would detach
   * a buffer, after which V8 slows every loop over a typed array on this thread.
   */
  constructor(bytes: number) {
    const pages = Math.ceil(Math.min(bytes, ARENA_LIMIT_BYTES) / 2 ** 16);
    const memory = (this.memory = new WebAssembly.Memory({ initial: pages, maximum: pages }));
    const instance = new WebAssembly.Instance(builtModule('analysis'), {
      env: { memory },
      ...FAILURES,
    });
    this.kernels = instance.exports as unknown as AnalysisKernels;
  }

  /** The pointer to a copy of a list. */
  put(list: Int32Array): number {
    const pointer = this.kernels.ints(list.length);
    new Int32Array(this.memory.buffer, pointer >>> 0, list.length).set(list);
    return pointer;
  }

  /** The first fields of a record, which must be pointers or counts. */
  fields(record: number, count: number): number[] {
    return Array.from(new Uint32Array(this.memory.buffer, record >>> 0, count));
  }

  length(list: number): number {
    return this.fields(list - 4, 1)[0];
  }

  integers(list: number): Int32Array {
    return new Int32Array(this.memory.buffer, list >>> 0, this.length(list)).slice();
  }

  doubles(list: number): Float64Array {
    return new Float64Array(this.memory.buffer, list >>> 0, this.length(list)).slice();
  }
}
