// The entry of the thread that does one job, or some of its steps.
import { on } from 'node:events';
import { parentPort, workerData } from 'node:worker_threads';
import { InputError } from '@ritz/errors';
import type { Progress } from '@ritz/model';
import { checkModelFile, openModelFile } from '@ritz/online';
import { Training, verifyModel, type Checkpoint } from '@ritz/training';
import type { Message, Order, Products } from './messages.ts';
import { studyOf } from './study.ts';

/** Beside bad input, these would only happen again. */
const PERMANENT = ['SolveError', 'CapacityError'];
/** Training works at least this many times as long as its last checkpoint took to make. */
const WORK_PER_CHECKPOINT = 20;

const send = (message: Message): void => parentPort?.postMessage(message);
const report = (progress: Progress): void => send({ progress });

function checkpointEvery(seconds: number, saved: Uint8Array | undefined): Checkpoint {
  let due = performance.now() + 1000 * seconds;
  return {
    saved,
    save(make): void {
      const start = performance.now();
      if (start < due) return;
      send({ checkpoint: make() });
      const end = performance.now();
      due = end + Math.max(1000 * seconds, WORK_PER_CHECKPOINT * (end - start));
    },
  };
}

let training: Training;
let study: ReturnType<typeof studyOf>;

async function make(order: Order): Promise<Products[Order['kind']]> {
  if (order.kind === 'verify')
    return verifyModel(await checkModelFile(order.modelFile, 'model'), order.request, report);
  if (order.kind === 'study' || order.kind === 'part' || order.kind === 'joinParts') {
    const { subject } = order;
    if (subject)
      study = studyOf(await openModelFile(subject.modelFile, 'model'), subject.study, report);
    return study(order);
  }
  const { problem } = order;
  if (problem) training = new Training(problem.source, problem.threads, problem.refinement);
  if (order.kind === 'cell') return training.step(order.cell);
  if (order.kind === 'join') return training.join(order.plan, order.cells, report);
  return training.begin(report, checkpointEvery(order.checkpointSeconds, order.saved));
}

async function carryOut(order: Order): Promise<void> {
  try {
    send({ product: await make(order) });
  } catch (error) {
    const { name, message } = error as Error;
    if (!(error instanceof InputError || PERMANENT.includes(name))) throw error;
    send({ permanentFault: message });
  }
}

await carryOut(workerData as Order);
for await (const [order] of on(parentPort!, 'message')) await carryOut(order as Order);
