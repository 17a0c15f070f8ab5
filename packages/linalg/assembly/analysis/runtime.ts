// The analysis takes its memory from a stack. A function allocates its results first, and then its
// workspace between `mark` and `release`. The build makes `new` call `allocateObject`.

/** Throws, in the caller's JavaScript. */
declare function outOfMemory(): void;

/** The last of WebAssembly's pages of 64 KiB stays free, so that an end pointer never wraps. */
const MOST_PAGES: u64 = 0xffff;
let top: usize = 1024;

export function allocateObject(bytes: usize): usize {
  return allocate(bytes);
}

/** The memory is not cleared. */
export function allocate(bytes: u64): usize {
  const start = top;
  const end = (<u64>start + bytes + 7) & ~7;
  if (end > (<u64>memory.size()) << 16) grow(end);
  top = <usize>end;
  return start;
}

function grow(bytes: u64): void {
  const needed = (bytes >> 16) + 1;
  if (needed > MOST_PAGES) outOfMemory();
  if (memory.grow(<i32>min(2 * needed, MOST_PAGES) - memory.size()) < 0) outOfMemory();
}

export function mark(): usize {
  return top;
}

export function release(marked: usize): void {
  top = marked;
}
