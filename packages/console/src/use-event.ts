import { useEffect, useRef } from 'preact/hooks';

export function useEvent(target: EventTarget, name: string, listener: () => void): void {
  const newest = useRef(listener);
  newest.current = listener;
  useEffect(() => {
    const call = (): void => newest.current();
    target.addEventListener(name, call);
    return () => target.removeEventListener(name, call);
  }, [target, name]);
}
