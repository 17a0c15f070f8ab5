import { useEffect, useRef, useState } from 'preact/hooks';
import { BASE_URL } from '../server.ts';
import type { Draft, Preview, Verdict } from './check.ts';

const TYPING_MILLISECONDS = 350;
const NO_WORKER = 'the checker did not start; reload the page';

export interface Check {
  readonly pending: boolean;
  /** Of the draft as it is now. */
  readonly fault?: string;
  /** Of the last draft that had no fault. */
  readonly preview?: Preview;
}

/** Checks a draft whenever the typing stops. */
export function useCheck(draft: Draft | undefined): Check {
  const [state, setState] = useState<{ draft?: Draft; fault?: string; preview?: Preview }>({});
  const idle = useRef<Worker | undefined>(undefined);

  useEffect(() => {
    if (!draft) return undefined;
    let busy: Worker | undefined;
    const timer = setTimeout(() => {
      busy = idle.current ?? new Worker(`${BASE_URL}console/check-worker.js`, { type: 'module' });
      idle.current = undefined;
      busy.onmessage = ({ data }: MessageEvent<Verdict>) => {
        [idle.current, busy] = [busy, undefined];
        setState(({ preview }) => ({ draft, preview, ...data }));
      };
      busy.onerror = () => setState({ draft, fault: NO_WORKER });
      busy.postMessage(draft);
    }, TYPING_MILLISECONDS);
    return () => {
      clearTimeout(timer);
      // A fine mesh may take long, and nothing else stops the mesher.
      busy?.terminate();
    };
  }, [draft]);
  useEffect(() => () => idle.current?.terminate(), []);

  const pending = state.draft !== draft;
  return { pending, fault: pending ? undefined : state.fault, preview: state.preview };
}
