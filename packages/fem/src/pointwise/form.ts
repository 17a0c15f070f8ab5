// A weak form that is not expanded, but evaluated site by site. So it may be any function of the
// parameters, the place and the solution. Its variables after the parameters are known by name.
import { FieldError, type FieldPath } from '@ritz/errors';
import { add, constant, times, ZERO, type Expression } from '@ritz/expression';
import { perAxis, variableIndices, type Datum, type Listed } from '../forms/datum.ts';
import { partition, type Domain } from '../forms/domain.ts';
import type { Patch } from '../forms/patch.ts';
import type { Prescription } from '../forms/prescribe.ts';
import { OTHERWISE, sidesByCondition } from '../physics/names.ts';
import { atNodes, inCells, onSides, placeOf, type Quadrature } from './quadrature.ts';

/** The sum over the sites of each flux times its slot of the test function. */
export interface PointwiseTerm {
  readonly sites: Quadrature;
  /** For each component, the factors of the test function's value and of its derivatives. */
  readonly fluxes: readonly Expression[];
  /** In time, this times the first component's rate of change adds to the first flux. */
  readonly capacity?: Expression;
  readonly positive?: readonly Datum[];
  readonly path: FieldPath;
}

/** The first flux of the term is the value of these unknowns, one at each site. */
export type GivenValues = PointwiseTerm & { readonly unknowns: Int32Array };

/** One material's cells. */
export interface Body extends Omit<PointwiseTerm, 'sites' | 'capacity'> {
  readonly capacity?: Datum;
  readonly cells: readonly number[];
  /** The fluxes of the inner product. */
  readonly norm: readonly Expression[];
  /** What the first component's flow carries beside its fluxes, by axis. */
  readonly carried?: readonly Expression[];
}

/** A natural condition: what leaves through each unit of area, by component. */
export interface Border {
  readonly sides: readonly number[];
  readonly outflow: readonly Expression[];
  readonly path: FieldPath;
}

export function symbol(name: string): Expression {
  return { kind: 'variable', index: Infinity, name };
}

export function sumOf(terms: readonly Expression[]): Expression {
  return terms.reduce(add, ZERO);
}

export function productOf(a: readonly Expression[], b: readonly Expression[]): Expression {
  return sumOf(a.map((entry, i) => times(entry, b[i])));
}

/** What must be positive, if a datum may be zero but not negative. */
export function orZero({ expression, path }: Datum): Datum {
  return { path, expression: add(expression, constant(Number.MIN_VALUE)) };
}

/** The outer sides that have no condition of their own. */
export function sidesOtherwise(domain: Domain, conditions: ReadonlyMap<string, object>): number[] {
  return sidesByCondition(domain, new Map([...conditions, [OTHERWISE, {}]]))[0].sides;
}

/** The symbols of a domain, and terms written in them. */
export class Writer {
  readonly axes: readonly string[];
  readonly components: readonly string[];
  readonly normal: readonly Expression[];

  constructor(readonly domain: Domain) {
    this.axes = [...'xyz'.slice(0, domain.shape.mesh.dimension)];
    this.components = domain.space.components.flatMap(({ name }) => name || []);
    this.normal = this.axes.map((axis) => symbol(`n_${axis}`));
  }

  gradient(name: string): Expression[] {
    return this.axes.map((axis) => symbol(`${name}_${axis}`));
  }

  /** Zero, if it is not given. */
  data(datum: Datum | undefined): Expression {
    if (datum === undefined) return ZERO;
    const stray = this.namesIn(datum.expression).find((name) => /^(z|w)(_|$)|_z$/.test(name));
    if (stray === undefined || this.axes.length === 3) return datum.expression;
    throw new FieldError('', datum.path, `${stray} has no meaning in two dimensions`);
  }

  vector(list: Listed<Datum> | undefined): Expression[] {
    if (list === undefined) return this.axes.map(() => ZERO);
    return perAxis(list, this.axes.length).map((entry) => this.data(entry));
  }

  /** The names that are no parameters. */
  namesIn(expression: Expression): string[] {
    const isParameter = (name: string): boolean =>
      this.domain.algebra.parameters.some((own) => own.name === name);
    return [...variableIndices(expression).keys()].filter((name) => !isParameter(name));
  }

  /** Refuses a normal where there is none, and a symbol that has two values. */
  checkSymbols({ expression, path }: Datum, patches: readonly Patch[]): void {
    for (const name of this.namesIn(expression))
      for (const patch of patches) patch.data({ path, expression: symbol(name) });
  }

  /** Over a whole turn, if the body is axisymmetric. */
  term(term: PointwiseTerm): PointwiseTerm {
    const { sites, fluxes, capacity } = term;
    if (!this.domain.axisymmetric || sites.kind === 'points') return term;
    const turned = (own: Expression): Expression =>
      times(times(constant(2 * Math.PI), symbol('x')), own);
    return { ...term, fluxes: fluxes.map(turned), capacity: capacity && turned(capacity) };
  }

  /** A term that tests only the first components' values. */
  ofValues(sites: Quadrature, values: readonly Expression[], path: FieldPath): PointwiseTerm {
    const fluxes = this.components.flatMap((_, c) => [
      values[c] ?? ZERO,
      ...this.axes.map(() => ZERO),
    ]);
    return this.term({ sites, fluxes, path });
  }
}

/** A problem's equations: the sum of `terms` is zero for each test function that is zero where values are given. */
export class PointwiseForm {
  readonly terms: readonly PointwiseTerm[];
  readonly norm: readonly PointwiseTerm[];
  readonly given: GivenValues[];
  private readonly bodyOf: Int32Array;

  constructor(
    readonly writer: Writer,
    private readonly bodies: readonly Body[],
    readonly borders: readonly Border[],
    readonly prescriptions: readonly Prescription[],
    /** The sides of the condition of that name. */
    readonly otherwise: readonly number[],
  ) {
    const { domain } = writer;
    const between = (sides: readonly number[]): Patch[] =>
      domain.facetPatches(sides.filter((side) => domain.sides.twins[side] >= 0));
    for (const { sides, outflow, path } of borders)
      for (const expression of outflow) writer.checkSymbols({ expression, path }, between(sides));
    for (const { sides, value } of prescriptions) writer.checkSymbols(value, between(sides));
    const inside = bodies.map(({ cells, fluxes, positive, path }) =>
      writer.term({ sites: inCells(domain, cells), fluxes, positive, path }),
    );
    const stored = bodies.flatMap(({ capacity }, k) => {
      if (capacity === undefined) return [];
      const [positive, { path }] = [[orZero(capacity)], capacity];
      const fluxes = inside[k].fluxes.map(() => ZERO);
      return writer.term({
        sites: inside[k].sites,
        fluxes,
        capacity: writer.data(capacity),
        positive,
        path,
      });
    });
    const outside = borders
      .filter(({ sides }) => sides.length > 0)
      .map(({ sides, outflow, path }) => writer.ofValues(onSides(domain, sides), outflow, path));
    this.terms = [...inside, ...stored, ...outside];
    this.norm = inside.map(({ sites, path }, k) =>
      writer.term({ sites, path, fluxes: bodies[k].norm }),
    );
    // Where two conditions meet, the later one holds.
    const taken = new Set<number>();
    this.given = prescriptions.toReversed().flatMap(({ sides, component, value }) => {
      const places = sides.map((side) => placeOf(domain, side));
      const { sites, unknowns } = atNodes(domain, component, places, taken);
      const term = writer.ofValues(sites, [writer.data(value)], value.path);
      return unknowns.length > 0 ? { ...term, unknowns } : [];
    });
    this.bodyOf = new Int32Array(domain.shape.pieces.length);
    bodies.forEach(({ cells }, k) => cells.forEach((cell) => (this.bodyOf[cell] = k)));
  }

  /** A function's values at all the first component's nodes. */
  everywhere(value: Datum): GivenValues {
    const { writer } = this;
    const cells = Array.from(this.bodyOf, (_, cell) => ({ cell }));
    const { sites, unknowns } = atNodes(writer.domain, 0, cells);
    return { ...writer.ofValues(sites, [writer.data(value)], value.path), unknowns };
  }

  /** An integral over some cells or sides, of what each one's body makes of it. `k` is the body's number. */
  byBody(
    kind: 'cells' | 'facets',
    members: readonly number[],
    path: FieldPath,
    write: (body: Body, k: number) => readonly Expression[],
  ): PointwiseTerm[] {
    const { domain } = this.writer;
    const bodyOf = (member: number): number =>
      this.bodyOf[kind === 'cells' ? member : placeOf(domain, member).cell];
    return partition(members, bodyOf).map((own) => {
      const k = bodyOf(own[0]);
      const sites = (kind === 'cells' ? inCells : onSides)(domain, own);
      return this.writer.ofValues(sites, write(this.bodies[k], k), path);
    });
  }
}
