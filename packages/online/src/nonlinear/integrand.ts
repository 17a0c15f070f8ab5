import {
  add,
  Batch,
  call,
  differentiate,
  divide,
  isConstant,
  kinksOf,
  ONE,
  substitute,
  subtract,
  times,
  variablesOf,
  type Expression,
} from '@ritz/expression';
import { parseAllStored } from '../coefficients.ts';
import type { StoredTerm, Written } from './data.ts';
import { sumOfProducts, type Ground } from './ground.ts';

/** Some sites in a row, and for each derivative the state's slots at them. */
export interface Stretch {
  readonly sites: Pick<StoredTerm, 'pieces' | 'places'>;
  readonly first: number;
  readonly count: number;
  readonly state: readonly Float64Array[];
  /** Likewise before a step in time. */
  readonly last: readonly Float64Array[];
}

/** An integrand pulled back to the mesh. Full and reduced solves evaluate it alike. */
export class Integrand {
  /** Those that it reads or tests, ascending. */
  readonly slots: readonly number[];
  /** The derivatives that are not zero, of a flux by a slot, as places among `slots`. */
  readonly pairs: (readonly [flux: number, slot: number])[] = [];
  /** The fluxes with a derivative that changes with the state. */
  readonly bent = new Set<number>();
  /** How many values a site has: the fluxes, and then what must be positive. */
  readonly length: number;
  private readonly expressions: readonly Expression[];
  private readonly batches: Batch[] = [];
  private readonly slopes: Batch;
  private readonly placeOf: number[] = [];

  constructor(
    private readonly ground: Ground,
    { kind, fluxes, positive, capacity }: Written,
  ) {
    const { parameters, dimension: d, inverse } = ground;
    const { symbols, stretch } = symbolsOn(ground);
    const names = [...parameters, ...Array.from(symbols.keys(), (name) => ({ name }))];
    const written = parseAllStored([...fluxes, ...positive, capacity ?? '0'], names);
    for (const kink of kinksOf(written)) ground.kinks.push(kink);
    const read = new Set(written.flatMap(variablesOf).map((k) => k - names.length + fluxes.length));
    const isUsed = (slot: number): boolean => read.has(slot) || !isConstant(written[slot], 0);
    const gradientOf = (slot: number): number[] =>
      inverse.map((_, i) => slot - (slot % (d + 1)) + 1 + i);
    this.slots = [...fluxes.keys()].filter((slot) =>
      slot % (d + 1) > 0
        ? gradientOf(slot).some(isUsed)
        : isUsed(slot) || (slot === 0 && (kind === 'points' || capacity !== undefined)),
    );

    const moved = written.map((own) =>
      substitute(own, ({ index, name }) =>
        index < parameters.length ? undefined : symbols.get(name),
      ),
    );
    const [last, pace] = [2, 1].map((back) => ground.input(ground.inputs - back));
    const rate = times(pace, subtract(symbols.get(ground.components[0])!, last));
    moved[0] = add(moved[0], times(moved.pop()!, rate));
    const measure =
      kind === 'points' ? ONE : times(ground.determinant, kind === 'facets' ? stretch : ONE);
    const onMesh = this.slots.map((slot) => {
      const axis = (slot % (d + 1)) - 1;
      if (axis < 0) return times(measure, moved[slot]);
      const column = inverse.map((row) => times(measure, row[axis]));
      return sumOfProducts(
        column,
        gradientOf(slot).map((k) => moved[k]),
      );
    });
    this.expressions = [...onMesh, ...moved.slice(fluxes.length)];
    this.length = this.expressions.length;
    const firstSlot = parameters.length + 2 * d + ground.entries;
    const slopes = onMesh.flatMap((flux, row) =>
      this.slots.flatMap((slot, column) => {
        this.placeOf[slot] = column;
        const slope = differentiate(flux, firstSlot + slot);
        if (isConstant(slope, 0)) return [];
        this.pairs.push([row, column]);
        if (variablesOf(slope).some((k) => k >= firstSlot)) this.bent.add(row);
        return slope;
      }),
    );
    this.slopes = new Batch(slopes, parameters.length);
  }

  /** The values, or their derivative number d along the parameters. */
  evaluate(stretch: Stretch, into: Float64Array, d = 0): void {
    const { ground, expressions } = this;
    this.batches[d] ??= new Batch(
      expressions.map((own) => ground.derivative(own, d)),
      ground.parameters.length,
    );
    this.run(this.batches[d], stretch, into);
  }

  /** The values of `pairs`. One that has none counts as 0, which is right for that of |u|^0.25 u at 0. */
  linearise(stretch: Stretch, into: Float64Array): void {
    this.run(this.slopes, stretch, into);
    for (let k = this.pairs.length * stretch.count - 1; k >= 0; k--)
      if (Number.isNaN(into[k])) into[k] = 0;
  }

  /** The place of the first value that is not finite, or not positive though it must be; or −1. */
  faultIn(values: Float64Array, count: number): number {
    const fluxes = this.slots.length * count;
    for (let k = fluxes; k < this.length * count; k++) if (values[k] <= 0) return k;
    for (let k = 0; k < fluxes; k++) if (!Number.isFinite(values[k])) return k;
    return -1;
  }

  private run(
    batch: Batch,
    { sites, first, count, state, last }: Stretch,
    into: Float64Array,
  ): void {
    const { point, inputs, entries, dimension, values, pace } = this.ground;
    const { pieces, places } = sites;
    batch.run(point, count, into, (variable, start, length, to, at) => {
      const d = Math.floor((variable - point.length) / inputs);
      const k = ((variable - point.length) % inputs) - 2 * dimension;
      const back = inputs - 2 * dimension - k;
      if (back === 1) to.fill(d === 0 ? pace : 0, at, at + length);
      else if (back === 2) for (let i = 0; i < length; i++) to[at + i] = pace && last[d][start + i];
      else if (k >= entries) {
        const [own, from] = [state[d], this.placeOf[k - entries] * count + start];
        for (let i = 0; i < length; i++) to[at + i] = own[from + i];
      } else if (k >= 0) {
        const own = values[d];
        for (let i = 0; i < length; i++) to[at + i] = own[pieces[first + start + i] * entries + k];
      } else {
        const from = (k + 2 * dimension) * pieces.length + first + start;
        for (let i = 0; i < length; i++) to[at + i] = d === 0 ? places[from + i] : 0;
      }
    });
  }
}

/** What an integrand's names mean in a site's inputs, with the slots last; and how a facet is stretched. */
function symbolsOn(ground: Ground): { symbols: Map<string, Expression>; stretch: Expression } {
  const { dimension: d, components, map, inverse, entries } = ground;
  const vector = (first: number): Expression[] => map.map((_, i) => ground.input(first + i));
  const carried = (first: number): Expression[] =>
    inverse.map((row) => sumOfProducts(row, vector(first)));
  const normal = carried(d);
  const stretch = call('sqrt', sumOfProducts(normal, normal));
  const symbols = new Map<string, Expression>();
  map.forEach((row, i) => {
    const axis = 'xyz'[i];
    symbols.set(axis, sumOfProducts(row, [...vector(0), ONE]));
    symbols.set(`${axis}_ref`, ground.input(i));
    symbols.set(`n_${axis}`, divide(normal[i], stretch));
  });
  components.forEach((name, c) => {
    const first = 2 * d + entries + c * (d + 1);
    symbols.set(name, ground.input(first));
    carried(first + 1).forEach((slope, i) => symbols.set(`${name}_${'xyz'[i]}`, slope));
  });
  return { symbols, stretch };
}
