import { differentiate, evaluate, variablesOf } from '@ritz/expression';
import { Deformation, type MeshData } from '@ritz/field';
import { largestMagnitude } from '@ritz/linalg';
import type { FieldArrays } from '@ritz/model';
import { parseAllStored } from '../coefficients.ts';
import type { Solution } from './derived-field.ts';
import { meshExpressions } from './stored-mesh.ts';

type Field = FieldArrays['fields'][string];

/**
 * A displacement is D(μ) u, where D scales each axis with the shape. Given D ∂u as `field`, this adds
 * ∂D u; or is undefined if parameter k leaves D alone. The norm of ∂D times the state's error is not
 * known, so the result's bound is an estimate.
 */
export function withStretching(
  field: Field,
  { parameters, point, values: unknowns, state }: Solution,
  mesh: MeshData,
  k: number,
): Field | undefined {
  const { dimension, maps, solid } = mesh;
  const expressions = parseAllStored(meshExpressions(mesh), parameters);
  const entries = Float64Array.from(expressions, (own) => evaluate(own, point));
  const slopes = expressions.map((own) => evaluate(differentiate(own, k), point));
  const scales = maps.length * dimension * (dimension + 1);
  const used = expressions.slice(solid!.kind === 'axisymmetric' ? 0 : scales, scales + dimension);
  // A slope of 0 is not enough: at a kink it stands for two that are not.
  if (!used.some((own) => variablesOf(own).includes(k))) return undefined;
  // D is at most quadratic in the entries, so a central difference of any length is exact.
  const step = Math.max(Math.abs(parameters[k].min), Math.abs(parameters[k].max)) || 1;
  const [before, here, after] = [-step, 0, step].map((own) => {
    const moved = entries.map((entry, i) => entry + own * slopes[i]);
    return new Deformation(mesh, moved, unknowns).displacement;
  });
  const extra = after.map((value, i) => (value - before[i]) / (2 * step));
  const [most, whole] = [extra, here].map((own) => largestMagnitude(own));
  return {
    location: field.location,
    components: field.components,
    values: extra.map((value, i) => value + field.values[i]),
    norm: field.norm,
    normBound: field.normBound + (whole > 0 ? most / whole : 1 / step) * state.bound,
  };
}
