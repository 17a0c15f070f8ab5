import type { JSX } from 'preact';
import { useRef, useState } from 'preact/hooks';
import { useServer } from '../server.ts';
import { useEvent } from '../use-event.ts';

const SLOW_MILLISECONDS = 1000;

/** Offers to cancel, once any request is slow. */
export function Waiting(): JSX.Element | null {
  const { requests } = useServer();
  const [isSlow, setIsSlow] = useState(false);
  const timer = useRef<ReturnType<typeof setTimeout>>(undefined);
  useEvent(requests, 'change', () => {
    clearTimeout(timer.current);
    const left = requests.since + SLOW_MILLISECONDS - Date.now();
    setIsSlow(left <= 0);
    if (left > 0 && left < Infinity) timer.current = setTimeout(() => setIsSlow(true), left);
  });
  if (!isSlow) return null;
  return (
    <p class="waiting row">
      Waiting for the server…
      <button type="button" onClick={() => requests.cancelAll()}>
        Stop waiting
      </button>
    </p>
  );
}
