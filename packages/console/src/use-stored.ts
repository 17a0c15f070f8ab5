import { useState } from 'preact/hooks';

type Place = 'sessionStorage' | 'localStorage';

/**
 * JSON data that outlast a reload. Each tab has its own. With `lasting`, a new tab starts with what
 * was written last in any.
 */
export function useStored<Value>(
  name: string,
  lasting = true,
): [Value | undefined, (value: Value | undefined) => void] {
  const key = `ritz.${name}`;
  const places: Place[] = lasting ? ['sessionStorage', 'localStorage'] : ['sessionStorage'];
  const [value, setValue] = useState<Value | undefined>(
    () =>
      places
        .map((place) => attempt(() => JSON.parse(window[place].getItem(key)!) as Value | null))
        .find((own) => (own ?? undefined) !== undefined) ?? undefined,
  );
  const store = (value: Value | undefined): void => {
    setValue(value);
    for (const place of places) {
      // What does not fit must not leave an older value in its place.
      attempt(() => window[place].removeItem(key));
      if (value !== undefined) attempt(() => window[place].setItem(key, JSON.stringify(value)));
    }
  };
  return [value, store];
}

function attempt<Result>(action: () => Result): Result | undefined {
  try {
    return action();
  } catch {
    // The storage is full or forbidden. All still works, until a reload.
    return undefined;
  }
}
