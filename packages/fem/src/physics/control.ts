// A control that is a whole function: a source in a region, or a flux or a value on a boundary.
import { FieldError } from '@ritz/errors';
import { constant, type Expression } from '@ritz/expression';
import { fromTriplets, rowIndices, type SparseMatrix } from '@ritz/linalg';
import type { GroupNames } from '@ritz/mesh';
import { dot, monomial, product, sum } from '../algebra/polynomial.ts';
import type { Element } from '../elements/element.ts';
import { Assembly, type MatrixTerm } from '../forms/assemble.ts';
import type { Domain } from '../forms/domain.ts';
import type { Patch } from '../forms/patch.ts';
import type { Integral } from '../forms/products.ts';
import { patchesOver } from './names.ts';
import { extraction, nodalGram, type NodalField } from './nodal-field.ts';
import { byGradient, byValue, gramMatrix, paired } from './norms.ts';
import { nodesOf, nodesOfSide, sidesOf } from './patch-nodes.ts';
import { normalAxis } from './side-axes.ts';

export interface ControlProblem {
  readonly type: 'distributed' | 'neumann' | 'dirichlet';
  readonly over?: GroupNames;
  /** Whether a vector on a boundary is to lie along the outward normal. */
  readonly normal: boolean;
  /** The cost gains half of this times the control's squared norm. */
  readonly penalty: Expression;
}

/** What is controlled. A Dirichlet control's boundary is prescribed as zero in it. */
export interface Plant {
  /** The components that the control acts on. */
  readonly state: readonly number[];
  readonly prescribed: Int32Array;
  /** The sides that are planes of symmetry. */
  readonly mirrors: ReadonlySet<number>;
}

export interface ControlSystem {
  readonly unknowns: Int32Array;
  /** In place of the plant's. */
  readonly prescribed: Int32Array;
  /** What the operator gains, and what the cost does. */
  readonly coupling: MatrixTerm[];
  readonly penalty: Integral[];
  /** Of the control's norm, at the centre of the box. */
  readonly gram: SparseMatrix;
  /** With the scale that holds if the inner product gains `gram`. */
  readonly field: NodalField;
}

const PATH = ['physics', 'control'];

/** The components that a control adds to a space whose controlled ones have these names. */
export function controlElements(
  control: ControlProblem | undefined,
  state: readonly string[],
  element: Element,
): Record<string, Element> {
  if (control === undefined || control.type === 'dirichlet') return {};
  if (control.normal || state.length === 1) return { control: element };
  return Object.fromEntries(state.map((name) => [`control_${name}`, element]));
}

/** Where a control acts. Refuses a place that does not suit it. */
export function controlPatches(domain: Domain, control: ControlProblem): Patch[] {
  const { type, over } = control;
  const patches = patchesOver(domain, over, [...PATH, 'over']);
  if ((patches[0].support.kind === 'cells') !== (type === 'distributed')) {
    fail('over', `a ${type} control needs ${type === 'distributed' ? 'regions' : 'boundaries'}`);
  }
  const isInner = patches.some(({ support }) => support.kind === 'facets' && support.inner);
  if (isInner && (type === 'dirichlet' || control.normal)) {
    fail('over', 'lies between cells, where it has no outward normal; name an outer boundary');
  }
  return patches;
}

export function assembleControl(
  domain: Domain,
  control: ControlProblem,
  plant: Plant,
): ControlSystem {
  const { type } = control;
  const patches = controlPatches(domain, control);
  const { components, ...layout } = (type === 'dirichlet' ? onBoundary : asLoad)(
    domain,
    control,
    plant,
    patches,
  );
  if (layout.unknowns.length === 0) fail('over', 'has no node inside its rim; refine the mesh');
  const pairing = type === 'dirichlet' ? byGradient : byValue;
  const penalty = patches.map((patch) => {
    const weight = patch.data({ expression: control.penalty, path: [...PATH, 'penalty'] });
    const squares = components.map((i) => pairing(patch.trial(i), patch.trial(i), patch));
    return { patch, integrand: product(monomial(0.5), weight, sum(...squares)), path: PATH };
  });
  const { unknowns, prescribed, coupling, values } = layout;
  return {
    unknowns,
    prescribed,
    coupling,
    penalty,
    gram: gramMatrix(domain, paired(patches, pairing, components)),
    field: {
      name: 'control',
      components: values.rows / domain.space.components[0].count,
      extraction: values,
      gram: nodalGram(domain, paired(patches, pairing)),
      scale: constant(1),
    },
  };
}

interface Layout extends Pick<ControlSystem, 'unknowns' | 'prescribed' | 'coupling'> {
  /** Those that hold the control, and the map to its values at the nodes. */
  readonly components: readonly number[];
  readonly values: SparseMatrix;
}

/** A source or a flux has components of its own, which are zero away from where it acts. */
function asLoad(domain: Domain, control: ControlProblem, plant: Plant, patches: Patch[]): Layout {
  const all = domain.space.components;
  const components = [...all.keys()].filter((i) => all[i].name.startsWith('control'));
  const integrals = patches.map((patch) => {
    const own = components.map((i) => patch.trial(i).value);
    const load = control.normal ? patch.normal!.map((n) => product(n, own[0])) : own;
    const tests = plant.state.map((i) => patch.test(i).value);
    return { patch, integrand: product(monomial(-1), dot(load, tests)), path: PATH };
  });
  const nodes = nodesOf(domain, patches);
  const fixed = new Set(plant.prescribed);
  if ([...nodes].every((node) => plant.state.every((i) => fixed.has(all[i].offset + node)))) {
    fail(
      'over',
      'the solution is given there, so the control has no effect; remove that condition',
    );
  }
  const unknowns = new Set<number>();
  for (const { offset, count } of components.map((i) => all[i])) {
    for (let node = 0; node < count; node++)
      (nodes.has(node) ? unknowns : fixed).add(offset + node);
  }
  return {
    components,
    unknowns: Int32Array.from(unknowns),
    prescribed: Int32Array.from(fixed).sort(),
    coupling: new Assembly(domain, integrals, PATH).matrices(),
    values: extraction(domain, components, (unknown) => Number(unknowns.has(unknown))),
  };
}

/** A Dirichlet control is the state's own values inside its rim. A plane of symmetry is no rim, nor is an axis. */
function onBoundary(
  domain: Domain,
  control: ControlProblem,
  { state, prescribed, mirrors }: Plant,
  patches: Patch[],
): Layout {
  const { components } = domain.space;
  const sides = patches.flatMap((patch) => sidesOf(domain, patch));
  const own = new Set(sides);
  const others = domain.sides
    .outer()
    .filter((side) => !own.has(side) && !mirrors.has(side) && !domain.isOnAxis(side));
  const rim = new Set(others.flatMap((side) => nodesOfSide(domain, side)));
  const across = control.normal ? normalAxis(domain, sides, [...PATH, 'direction']) : undefined;
  const signs = new Map<number, number>();
  const axisOf = new Map<number, number>();
  sides.forEach((side, k) => {
    for (const node of nodesOfSide(domain, side)) {
      const { axis, sign } = across?.[k] ?? { axis: -1, sign: 1 };
      // At an edge between two faces no direction is normal to both.
      if ((axisOf.get(node) ?? axis) !== axis) rim.add(node);
      axisOf.set(node, axis);
      for (const i of across ? [axis] : state) signs.set(components[i].offset + node, sign);
    }
  });
  for (const node of rim) for (const i of state) signs.delete(components[i].offset + node);
  const planes = [...mirrors];
  normalAxis(domain, planes, PATH).forEach(({ axis }, k) => {
    for (const node of nodesOfSide(domain, planes[k])) signs.delete(components[axis].offset + node);
  });
  const vector = extraction(domain, state, (unknown) => signs.get(unknown) ?? 0);
  const nodeOf = rowIndices(vector).map((row) => Math.floor(row / state.length));
  return {
    components: state,
    unknowns: Int32Array.from(signs.keys()).sort(),
    prescribed: prescribed.filter((unknown) => !signs.has(unknown)),
    coupling: [],
    values: across
      ? fromTriplets(components[0].count, vector.columns, nodeOf, vector.column, vector.values)
      : vector,
  };
}

function fail(key: string, fault: string): never {
  throw new FieldError('', [...PATH, key], fault);
}
