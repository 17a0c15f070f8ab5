import { InputError, unknownName } from '@ritz/errors';
import { Program } from '@ritz/expression';
import {
  cellGradients,
  Deformation,
  FLOW_FIELDS,
  movePoints,
  stressFields,
  type MeshData,
  type PotentialFlow,
} from '@ritz/field';
import { addScaled, largestMagnitude, magnitudesOf, multiply, norm } from '@ritz/linalg';
import { allFinite, type FieldArrays, type FieldQuery } from '@ritz/model';
import { parseAllStored } from '../coefficients.ts';
import type { FieldData } from '../reduced-model.ts';
import { derivedField, type DerivedField, type Solution } from './derived-field.ts';
import { meshExpressions } from './stored-mesh.ts';

const SOLID_FIELDS = ['displacement', 'stress', 'vonMises'];
const programs = new WeakMap<MeshData, Program>();

/** The fields that a query asks for, and as much of the mesh. */
export function describeFields(
  query: FieldQuery,
  solution: Solution,
  { mesh, operators = [], weights }: FieldData,
): Pick<FieldArrays, 'fields' | 'mesh'> {
  const { values, rounding, state } = solution;
  const others = mesh?.flow ? Object.keys(FLOW_FIELDS) : operators.map(({ name }) => name);
  const ofSolid = mesh?.solid?.expansions ? [...SOLID_FIELDS, 'temperature'] : SOLID_FIELDS;
  const available = [...new Set(['state', ...(mesh?.solid ? ofSolid : others)])];
  const names = [...new Set(query.fields ?? available)];
  const stray = names.find((name) => !available.includes(name));
  if (stray !== undefined)
    throw new InputError(`fields: ${unknownName('field', stray, available)}`);
  const boundsFor = (error: number): Float64Array | undefined =>
    weights && rounding && addScaled(rounding.slice(), error, weights);
  const whole = (): DerivedField & { bounds?: Float64Array } => ({
    values,
    bounds: boundsFor(state.bound),
    norm: state.norm,
    normBound: state.bound,
  });
  let flow: PotentialFlow | undefined;
  let deformation: Deformation | undefined;
  let stresses: Record<string, DerivedField> | undefined;
  const field = (name: string): DerivedField => {
    if (mesh?.solid && name !== 'state') {
      deformation ??= deformationOn(mesh, solution);
      const { displacement, temperature } = deformation;
      const { bounds, ...own } = whole();
      const ofTemperature =
        boundsFor(solution.heatBound ?? state.bound)?.subarray(displacement.length) ??
        temperature.map(() => NaN);
      if (name === 'temperature') {
        const [norm, normBound] = [temperature, ofTemperature].map((own) => largestMagnitude(own));
        const nodal = { values: temperature.slice(), bounds: ofTemperature.slice() };
        return { location: 'nodes', components: 1, ...nodal, norm, normBound };
      }
      const energyBound = solution.strainBound ?? state.energyBound ?? NaN;
      if (name !== 'displacement')
        return (stresses ??= stressFields(deformation, energyBound, ofTemperature))[name];
      return {
        ...{ ...own, location: 'nodes', components: mesh.dimension, values: displacement },
        bounds: bounds && displacementBounds(mesh, { ...solution, values: bounds }),
      };
    }
    const operator = operators.find((own) => own.name === name);
    if (operator) return derivedField(operator, solution);
    if (mesh?.pieces.length !== values.length) return whole();
    if (name === 'state') return { location: 'nodes', components: 1, ...whole() };
    flow ??= flowOn(mesh, solution);
    return FLOW_FIELDS[name](flow);
  };
  const fields = Object.fromEntries(
    names.map((name) => {
      const { values, bounds, ...rest } = field(name);
      const own = { ...rest, values: checkFinite(values, name) };
      return [name, bounds ? { ...own, bounds: checkFinite(bounds, name) } : own];
    }),
  );
  if (mesh === undefined || query.mesh === 'none') return { fields };
  const points = movePoints(mesh, evaluateMesh(mesh, solution).values);
  const moved = {
    dimension: mesh.dimension,
    degree: mesh.degree,
    points: checkFinite(points, 'mesh'),
  };
  if (query.mesh === 'points') return { fields, mesh: moved };
  const topology = {
    cells: mesh.cells,
    regions: mesh.regions.map(({ name, members }) => ({ name, cells: members })),
    boundaries: mesh.boundaries.map(({ name, members }) => ({
      name,
      facets: members,
    })),
  };
  return { fields, mesh: { ...moved, ...topology } };
}

/** For a mesh with a solid, and any vector of its unknowns. */
export function deformationOn(
  mesh: MeshData,
  solution: Pick<Solution, 'parameters' | 'point' | 'values'>,
): Deformation {
  return new Deformation(mesh, evaluateMesh(mesh, solution).values.slice(), solution.values);
}

/** For each node, given a bound of each unknown's error. */
function displacementBounds(mesh: MeshData, errors: Solution): Float64Array {
  const { dimension, solid, pieces } = mesh;
  const { values } = errors;
  const { displacement } = new Deformation(
    { ...mesh, solid: { ...solid!, frames: undefined } },
    evaluateMesh(mesh, errors).values,
    solid!.frames ? multiply(magnitudesOf(solid!.frames), values) : values,
  );
  return Float64Array.from(pieces, (_, node) =>
    norm(displacement.subarray(node * dimension, (node + 1) * dimension)),
  );
}

function flowOn(mesh: MeshData, solution: Solution): PotentialFlow {
  const { values: entries, errors } = evaluateMesh(mesh, solution);
  const constants = (all: Float64Array): Pick<PotentialFlow, 'density' | 'speed' | 'pressure'> => {
    const [density, speed, pressure] = all.subarray(-3);
    return { density, speed, pressure };
  };
  const maps = mesh.flow && { entries, pieces: mesh.flow.pieces };
  return {
    gradients: cellGradients(mesh, mesh.points, solution.values, maps),
    energyBound: solution.state.energyBound ?? NaN,
    ...constants(entries),
    errors: constants(errors),
  };
}

function evaluateMesh(
  mesh: MeshData,
  { parameters, point }: Pick<Solution, 'parameters' | 'point'>,
): Program {
  const program =
    programs.get(mesh) ??
    new Program(parseAllStored(meshExpressions(mesh), parameters), parameters.length);
  programs.set(mesh, program);
  program.run(point);
  return program;
}

function checkFinite<Values extends ArrayLike<number>>(values: Values, name: string): Values {
  if (allFinite(values)) return values;
  throw new InputError(`the ${name} at this point overflows double precision; rescale the problem`);
}
