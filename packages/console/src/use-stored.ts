import { useState } from 'preact/hooks';

/** Text that outlasts a reload, and goes with the browser's tab. */
export function useStored(name: string): [string | undefined, (text: string | undefined) => void] {
  const key = `ritz.${name}`;
  const [text, setText] = useState(() => inStorage((storage) => storage.getItem(key)) ?? undefined);
  const store = (text: string | undefined): void => {
    setText(text);
    inStorage((storage) =>
      text === undefined ? storage.removeItem(key) : storage.setItem(key, text),
    );
  };
  return [text, store];
}

function inStorage<Result>(action: (storage: Storage) => Result): Result | undefined {
  try {
    return action(sessionStorage);
  } catch {
    // The storage is full or forbidden. All still works, until a reload.
    return undefined;
  }
}
