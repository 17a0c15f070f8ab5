import { parse, type Expression } from '@ritz/expression';

/** A document's expression with its definitions written out may be longer than a user may write. */
const STORED_LIMITS = { length: 1_000_000, depth: 1000 };

/** `earlier` has the parameters, and then the outputs before this one. */
export function parseOutput(text: string, earlier: readonly { name: string }[]): Expression {
  return parse(
    text,
    earlier.map(({ name }) => name),
    STORED_LIMITS,
  );
}

/** A model's outputs in their order: `own` are its kind's, and `make` gives each expression's. */
export function withExpressions<Output, Entry extends { readonly place: number }>(
  own: readonly Output[],
  expressions: readonly Entry[] = [],
  make: (entry: Entry, earlier: readonly Output[]) => Output,
): Output[] {
  const all: Output[] = [];
  let taken = 0;
  for (const entry of expressions) {
    while (all.length < entry.place && taken < own.length) all.push(own[taken++]);
    if (all.length !== entry.place) throw new RangeError('the data of its outputs do not agree');
    all.push(make(entry, all));
  }
  return [...all, ...own.slice(taken)];
}

/** The names of all the outputs, given those of the others. */
export function outputNames(
  own: readonly string[],
  expressions?: readonly { readonly name: string; readonly place: number }[],
): string[] {
  return withExpressions(own, expressions, ({ name }) => name);
}
