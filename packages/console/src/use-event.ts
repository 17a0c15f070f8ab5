import { useLayoutEffect, useRef } from 'preact/hooks';

export function useEvent(target: EventTarget, name: string, listener: () => void): void {
  const newest = useRef(listener);
  newest.current = listener;
  // A plain effect would miss what happens before the next frame.
  useLayoutEffect(() => {
    const call = (): void => newest.current();
    target.addEventListener(name, call);
    return () => target.removeEventListener(name, call);
  }, [target, name]);
}
