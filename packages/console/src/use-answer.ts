import { useLayoutEffect, useRef, useState } from 'preact/hooks';

export interface Answer<Query, Value> {
  /** The last answer that came, and what it answers. An error clears it. */
  readonly last?: { readonly query: Query; readonly value: Value };
  readonly error?: Error;
  /** Whether the present query is still to be answered. */
  readonly pending: boolean;
  retry(): void;
}

/**
 * Keeps an answer in step with a query, which is JSON data. One request is out at a time, and the
 * next is for the newest query, so a dragged slider is followed as fast as the server allows and
 * nothing queues. A pause before each request lets more urgent ones go first.
 */
export function useAnswer<Query, Value>(
  ask: (query: Query) => Promise<Value>,
  query: Query | undefined,
  pauseMilliseconds = 0,
): Answer<Query, Value> {
  const [attempt, setAttempt] = useState(0);
  const key = query === undefined ? undefined : JSON.stringify([query, attempt]);
  const [state, setState] = useState<Partial<Answer<Query, Value>> & { key?: string }>({});
  const wanted = useRef({ ask, query, key });
  wanted.current = { ask, query, key };
  const isAsking = useRef(false);

  const askNewest = async (): Promise<void> => {
    isAsking.current = true;
    if (pauseMilliseconds > 0) await new Promise((done) => setTimeout(done, pauseMilliseconds));
    const { ask, query, key } = wanted.current;
    try {
      setState(query === undefined ? {} : { key, last: { query, value: await ask(query) } });
    } catch (error) {
      setState({ key, error: error as Error });
    }
    isAsking.current = false;
  };

  const pending = key !== undefined && key !== state.key;
  // A plain effect would wait for the next frame.
  useLayoutEffect(() => {
    if (pending && !isAsking.current) void askNewest();
  });
  return { ...state, pending, retry: () => setAttempt((count) => count + 1) };
}
