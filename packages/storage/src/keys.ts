const SEGMENT = /^[\w-][\w.-]{0,199}$/;

/** How many keys `list` gives unless told otherwise. */
export const PAGE_SIZE = 1000;

/** Whether `name` may stand between the slashes of a key. None starts with a dot. */
export function isSegment(name: string): boolean {
  return SEGMENT.test(name);
}

/** Refuses a key that could leave the store, or mean different things to a disk and to a URL. */
export function checkKey(key: string): void {
  if (key.split('/').every(isSegment)) return;
  throw new RangeError(
    `${JSON.stringify(key)} is no store key: between slashes, use letters, digits, "_", "-" ` +
      'and ".", and do not start with "."',
  );
}
