import { allocate } from './runtime';

/** A pointer to numbers, with their count before them. Indices are not checked. */
@unmanaged
@final
export class List<T> {
  [key: number]: T;

  @inline get length(): i32 {
    return load<i32>(changetype<usize>(this) - 4);
  }

  /** It may only shrink, or return to what was allocated. */
  @inline set length(length: i32) {
    store<i32>(changetype<usize>(this) - 4, length);
  }

  @inline @operator('[]') private read(i: i32): T {
    return load<T>(this.address(i));
  }

  @inline @operator('[]=') private write(i: i32, value: T): void {
    store<T>(this.address(i), value);
  }

  @inline address(i: i32): usize {
    return changetype<usize>(this) + ((<usize>i) << alignof<T>());
  }

  /** The entry, which then grows by one. */
  @inline advance(i: i32): i32 {
    const value = load<i32>(this.address(i));
    store<i32>(this.address(i), value + 1);
    return value;
  }
}

export type Ints = List<i32>;

/** A list whose entries are not yet set. */
export function list<T>(length: i32): List<T> {
  const made = changetype<List<T>>(allocate(8 + ((<u64>(<u32>length)) << alignof<T>())) + 8);
  made.length = length;
  return made;
}

export function ints(length: i32): Ints {
  return list<i32>(length);
}

export function zeros<T>(length: i32): List<T> {
  const made = list<T>(length);
  memory.fill(made.address(0), 0, (<usize>length) << alignof<T>());
  return made;
}

/** A list of −1, which stands for none. */
export function nones(length: i32): Ints {
  const made = ints(length);
  memory.fill(made.address(0), 0xff, (<usize>length) << 2);
  return made;
}

export function ones(length: i32): Ints {
  const made = ints(length);
  for (let i = 0; i < length; i++) made[i] = 1;
  return made;
}

export function copy(source: Ints): Ints {
  const made = ints(source.length);
  memory.copy(made.address(0), source.address(0), (<usize>source.length) << 2);
  return made;
}

export function identity(length: i32): Ints {
  const made = ints(length);
  for (let i = 0; i < length; i++) made[i] = i;
  return made;
}

export function invert(permutation: Ints): Ints {
  const inverse = ints(permutation.length);
  for (let i = 0, end = permutation.length; i < end; i++) inverse[permutation[i]] = i;
  return inverse;
}
