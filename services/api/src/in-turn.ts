/** After this much work, the event loop reads requests again. */
const TURN_MILLISECONDS = 10;

let waiting: (() => void)[] = [];

/**
 * Does `work` once the event loop has read every request that is ready. Under load it then reads
 * many, answers many and writes many, and each of those finds its code in the processor's caches.
 */
export function inTurn<Result>(work: () => Result): Promise<Result> {
  return new Promise((resolve, reject) => {
    if (waiting.length === 0) setImmediate(takeTurn);
    waiting.push(() => {
      try {
        resolve(work());
      } catch (error) {
        reject(error);
      }
    });
  });
}

function takeTurn(): void {
  const end = performance.now() + TURN_MILLISECONDS;
  let done = 0;
  do waiting[done++]();
  while (done < waiting.length && performance.now() < end);
  waiting = waiting.slice(done);
  if (waiting.length > 0) setImmediate(takeTurn);
}
