// The analysis takes its memory from a stack. A function allocates its results first, and then its
// workspace between `mark` and `release`. The build makes `new` call `allocateObject`.

/** Throws, in the caller's JavaScript. */
declare function outOfMemory(): void;

let top: usize = 1024;

export function allocateObject(bytes: usize): usize {
  return allocate(bytes);
}

/** The memory is not cleared. */
export function allocate(bytes: u64): usize {
  const start = top;
  const end = (<u64>start + bytes + 7) & ~7;
  if (end > (<u64>memory.size()) << 16) outOfMemory();
  top = <usize>end;
  return start;
}

export function mark(): usize {
  return top;
}

export function release(marked: usize): void {
  top = marked;
}
