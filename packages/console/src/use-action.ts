import { useRef, useState } from 'preact/hooks';

export interface Action {
  readonly pending: boolean;
  readonly error?: Error;
  /** Does nothing while another is under way, so a double click counts once. */
  run(action: () => Promise<unknown>): void;
  /** Runs the last one again. */
  retry(): void;
}

/** Something that the reader sets off, as against an answer that follows a query. */
export function useAction(): Action {
  const [state, setState] = useState<{ pending: boolean; error?: Error }>({ pending: false });
  const last = useRef<{ action(): Promise<unknown>; isOver: boolean }>(null);
  const run = (action: () => Promise<unknown>): void => {
    if (last.current?.isOver === false) return;
    const own = (last.current = { action, isOver: false as boolean });
    const end = (error?: Error): void => {
      own.isOver = true;
      setState({ pending: false, error });
    };
    setState({ pending: true });
    action().then(() => end(), end);
  };
  return { ...state, run, retry: () => run(last.current!.action) };
}
