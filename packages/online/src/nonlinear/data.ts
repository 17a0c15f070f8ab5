// A nonlinear model is a weak form at a few weighted sites. docs/contributing/nonlinear.md has the method.
import { Doubles, Integers, ModelData } from '@ritz/model';
import Type, { type Static } from 'typebox';
import { StoredMesh } from '../fields/stored-mesh.ts';
import { StoredOperator } from '../fields/stored-operators.ts';

const Count = Type.Integer({ minimum: 0, maximum: 1000 });
const Texts = Type.Array(Type.String());

/**
 * An integrand on the moved shape. A *slot* is a component's value or one of its derivatives, and
 * each has a flux: the factor of that slot of the test function.
 */
const Written = Type.Object({
  kind: Type.Enum(['cells', 'facets', 'points']),
  fluxes: Texts,
  /** In a step, this times the first slot's rate of change adds to the first flux. */
  capacity: Type.Optional(Type.String()),
  /** A state in which one of these is not positive has no meaning. */
  positive: Texts,
});
export type Written = Static<typeof Written>;

/** An integrand at some sites. A table has, for each function and each slot in use, a value at every site. */
const StoredTerm = Type.Object({
  ...Written.properties,
  pieces: Integers,
  /** By axis, the sites' coordinates on the mesh, and then their normals there. */
  places: Doubles,
  trial: Doubles,
  /** With the sites' weights. */
  test: Doubles,
});
export type StoredTerm = Static<typeof StoredTerm>;

/** The equations' terms of degree 1 or 2 in the state, as a sum of `count` fixed polynomials. */
const StoredTensor = Type.Object({
  degree: Type.Enum([1, 2]),
  count: Count,
  /** For the state that is their one trial function, the tests give each polynomial's weight. */
  weights: Type.Array(StoredTerm),
  /** For each polynomial and monomial, its coefficient in every test. */
  values: Doubles,
});
export type StoredTensor = Static<typeof StoredTensor>;

/** For each unit of the state's scale, the errors that the whole basis may leave. */
const Floors = Type.Object({ state: Type.Number({ minimum: 0 }), outputs: Doubles });
export type Floors = Static<typeof Floors>;

export const NonlinearModel = Type.Object({
  ...ModelData.properties,
  dimension: Type.Enum([2, 3]),
  components: Type.Array(Type.String(), { minItems: 1, maxItems: 4 }),
  /** As a mesh's. */
  maps: Type.Array(Texts, { minItems: 1 }),
  /** The trial functions are those that carry given and initial values, and then an orthonormal basis. */
  lifted: Count,
  basis: Count,
  /** A query solves with so many of the basis. The rest measure its error. */
  size: Count,
  gram: Doubles,
  /** Its tests give the lifted functions' coordinates. */
  given: Type.Array(StoredTerm),
  /** Its tests give the equations, and then a part of each output. */
  equations: Type.Array(StoredTerm),
  tensor: Type.Optional(StoredTensor),
  /** Its tests give the rest of each output. */
  integrals: Type.Array(StoredTerm),
  outputs: Type.Array(
    Type.Object({
      name: Type.String(),
      extreme: Type.Optional(Type.Object({ sign: Type.Enum([1, -1]), term: StoredTerm })),
    }),
  ),
  floors: Floors,
  /** For each parameter and output, the floor of the slope times the parameter's range, over the value's floor. */
  steepness: Type.Optional(Doubles),
  time: Type.Optional(
    Type.Object({
      step: Type.Number({ exclusiveMinimum: 0 }),
      /** The parameters that keep one value through a run. */
      fixed: Type.Array(Count),
      /** Its tests give the lifted functions' coordinates at time 0. */
      initial: Type.Array(StoredTerm),
      floors: Floors,
    }),
  ),
  /** A state's scale is its norm, or this if that is smaller. */
  leastScale: Type.Number({ minimum: 0 }),
  /** Solutions from which Newton's method starts. */
  starts: Type.Array(Type.Object({ point: Doubles, coordinates: Doubles }), { minItems: 1 }),
});
export type NonlinearModel = Static<typeof NonlinearModel>;

/** All that the evaluator needs. Training has one before it has a model. */
export type NonlinearSystem = Omit<
  NonlinearModel,
  Exclude<keyof ModelData, 'parameters' | 'unknowns'>
>;

export const NonlinearField = Type.Object({
  /** The trial functions. */
  basis: Type.Array(Doubles),
  mesh: StoredMesh,
  operators: Type.Optional(Type.Array(StoredOperator)),
});
export type NonlinearField = Static<typeof NonlinearField>;

export const HIERARCHICAL = 'hierarchical';
