import { availableParallelism } from 'node:os';
import { MessageChannel, Worker, type MessagePort } from 'node:worker_threads';
import { builtFile, kernelModule } from '../built.ts';
import { Board, MOST_ARGUMENTS, type Kernel, type Task } from './board.ts';
import type { HelperData } from './helper.ts';

/** More than so many threads gain little, since the top of a factorization has few fronts. */
export const MACHINE_THREADS = Math.min(availableParallelism(), 16);

/** The crew that new arenas share their work with. */
export let activeCrew: Crew | undefined;

/**
 * Lets the large factorizations and products that `work` sets up use so many threads. Their results
 * are the same to the last bit, however many there are.
 */
export function withThreads<Result>(threads: number, work: () => Result): Result {
  const outer = activeCrew;
  const crew = (activeCrew = threads > 1 ? new Crew(threads) : undefined);
  try {
    return work();
  } finally {
    crew?.dismiss();
    activeCrew = outer;
  }
}

/** The calling thread and its helpers, which start with the first task. It works on without them meanwhile. */
export class Crew {
  /** How many tasks the helpers have done. */
  helped = 0;
  private readonly board = new Board();
  private helpers?: { thread: Worker; memories: MessagePort }[];
  private readonly numbers = new Map<WebAssembly.Memory, number>();
  private readonly names = WebAssembly.Module.exports(kernelModule(true)).map(({ name }) => name);

  constructor(readonly threads: number) {}

  /** `own` is the kernel of that name in this thread's instance. The helpers keep the memory. */
  run(memory: WebAssembly.Memory, name: string, own: Kernel, tasks: readonly Task[]): boolean {
    const { board, numbers } = this;
    if (!numbers.has(memory)) {
      numbers.set(memory, numbers.size);
      for (const { memories } of (this.helpers ??= this.hire())) memories.postMessage(memory);
    }
    const most = Math.floor(MOST_ARGUMENTS / tasks[0].length);
    for (let done = 0; done < tasks.length; done += most) {
      const posted = tasks.slice(done, done + most);
      board.post(numbers.get(memory)!, this.names.indexOf(name), posted);
      this.helped += posted.length - board.take(() => own);
      if (!board.outcome()) return false;
    }
    return true;
  }

  dismiss(): void {
    for (const { thread, memories } of this.helpers ?? []) {
      memories.close();
      void thread.terminate();
    }
  }

  private hire(): { thread: Worker; memories: MessagePort }[] {
    return Array.from({ length: this.threads - 1 }, () => {
      const { port1, port2 } = new MessageChannel();
      const workerData: HelperData = {
        board: this.board.buffer,
        module: kernelModule(true),
        memories: port2,
      };
      const options = { workerData, transferList: [port2], execArgv: [] };
      // A helper that fails in a task says so on the board.
      const thread = new Worker(builtFile('helper.mjs'), options).on('error', () => {});
      return { thread, memories: port1 };
    });
  }
}

/** The start and the length of at most so many `parts` of a count. Each starts at a multiple of `unit`. */
export function divide(count: number, parts: number, unit = 1): [start: number, length: number][] {
  const step = unit * Math.ceil(count / (unit * parts));
  return Array.from({ length: count && Math.ceil(count / step) }, (_, k) => [
    k * step,
    Math.min(step, count - k * step),
  ]);
}
