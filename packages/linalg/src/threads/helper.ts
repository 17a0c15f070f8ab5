// The entry of a helper thread. It is built to a file of its own, beside the kernels.
import { receiveMessageOnPort, workerData, type MessagePort } from 'node:worker_threads';
import { Board, type Kernel } from './board.ts';

export interface HelperData {
  readonly board: SharedArrayBuffer;
  readonly module: WebAssembly.Module;
  /** Brings each arena's memory before its first task is posted. */
  readonly memories: MessagePort;
}

const { board: buffer, module, memories } = workerData as HelperData;
const board = new Board(buffer);
const arenas: Kernel[][] = [];

function findKernel(arena: number, kernel: number): Kernel {
  while (arenas.length <= arena) {
    const memory = receiveMessageOnPort(memories)!.message as WebAssembly.Memory;
    const { exports } = new WebAssembly.Instance(module, { env: { memory } });
    arenas.push(Object.values(exports) as Kernel[]);
  }
  return arenas[arena][kernel];
}

for (;;) {
  board.waitForTasks();
  board.take(findKernel);
}
