// A structure and its temperature as one system, whose last unknowns are the temperature's.
import { evaluate, format, times } from '@ritz/expression';
import {
  assembleDiffusion,
  assembleExpansion,
  expansionWeights,
  interpolate,
  makeSpace,
  Structure,
  type Domain,
  type ElasticSystem,
} from '@ritz/fem';
import {
  addScaled,
  analyze,
  Cholesky,
  dot,
  gather,
  linearCombination,
  submatrix,
  transpose,
} from '@ritz/linalg';
import type { BuiltSystem, MatrixTerm, Output, Stage, VectorTerm } from '../../affine-system.ts';
import { fail } from '../../document/formulas.ts';
import { scalarOutputs } from '../diffusion/outputs.ts';
import type { Setting } from '../setting.ts';
import { inHeat, ofHeat, TEMPERATURE, type Temperature } from './read-temperature.ts';

/** A structure that is assembled, with what its outputs need. */
export interface Body {
  readonly structure: Structure;
  readonly system: ElasticSystem & Pick<BuiltSystem, 'stiffness' | 'stages'>;
  /** For each output, the part of it that is flows of heat. */
  readonly flows?: readonly Output[];
  readonly warnings?: readonly string[];
}

/** A given temperature is prescribed at every node, which leaves only the structure to solve for. */
export function heated(cold: Body, temperature: Temperature, { domainOf, outputs }: Setting): Body {
  const { domain, problem, solids } = cold.structure;
  checkSolids(cold.structure, temperature);
  const { shape, space } = domain;
  const [{ element, count }] = space.components;
  const spaceOf = (names: readonly string[]): Domain =>
    domainOf(
      makeSpace(shape.mesh, Object.fromEntries(names.map((name) => [name, element]))),
      shape,
    );
  const scalar = spaceOf([TEMPERATURE]);
  const names = [...space.components.map(({ name }) => name), TEMPERATURE];
  const structure = new Structure(spaceOf(names), problem, solids);
  const [first, size] = [space.size, space.size + count];
  const expansion = assembleExpansion(structure);
  const applied = placedVectors(cold.system.load, 0, size);
  const joined = (heat: Omit<ElasticSystem, 'applied'>, weight: number): Body['system'] => ({
    operator: [
      ...placedMatrices(cold.system.operator, 0, size),
      ...expansion.coupling,
      ...placedMatrices(heat.operator, first, size, weight),
    ],
    applied,
    load: [...applied, ...expansion.load, ...placedVectors(heat.load, first, size, weight)],
    prescribed: {
      unknowns: Int32Array.from([
        ...cold.system.prescribed.unknowns,
        ...heat.prescribed.unknowns.map((i) => first + i),
      ]),
      values: [
        ...placedVectors(cold.system.prescribed.values, 0, size),
        ...placedVectors(heat.prescribed.values, first, size),
      ],
    },
  });
  if ('given' in temperature) {
    const unknowns = new Int32Array(count).map((_, i) => i);
    const prescribed = { unknowns, values: interpolate(scalar, temperature.given) };
    const system = joined({ operator: [], load: [], prescribed }, 1);
    return { structure, system: { ...system, stiffness: cold.system.stiffness } };
  }
  const { warnings, load, ...heat } = inHeat(() => assembleDiffusion(scalar, temperature.heat));
  const driver = { ...heat, unknowns: count };
  const weight = heatWeight(driver, expansionWeights(structure), structure.domain);
  const { operator, prescribed, stiffness } = cold.system;
  const stages = { driven: { operator, prescribed, stiffness, unknowns: first }, driver, weight };
  const requests = outputs.map(({ name, flows = [] }) => ({
    ...{ name, parts: [], quantities: [] },
    flows: flows.map(({ factor, ...flow }) => ({
      ...flow,
      factor: { ...factor, expression: times(solids[0].depth, factor.expression) },
    })),
  }));
  const asked = inHeat(() => scalarOutputs(scalar, temperature.heat, requests));
  return {
    structure,
    system: { ...joined({ ...heat, load }, weight), stages },
    flows: asked.outputs.map((own) => ({ ...own, linear: placedVectors(own.linear, first, size) })),
    warnings: [...warnings, ...asked.warnings].map(ofHeat),
  };
}

function checkSolids({ solids }: Structure, temperature: Temperature): void {
  for (const { where, expansion, stressFree, depth } of solids) {
    if (!expansion)
      fail(['physics', 'expansion'], `${where} has none; give it one, or 0 if it is not to expand`);
    if (!stressFree) {
      const remedy = 'give the temperature at which it has not expanded';
      fail(['physics', 'stressFree'], `${where} has none; ${remedy}`);
    }
    if ('heat' in temperature && format(depth) !== format(solids[0].depth))
      fail(['physics', 'heat'], 'needs the same "thickness" in every region; draw the body in 3D');
  }
}

function placedVectors(
  terms: readonly VectorTerm[],
  first: number,
  size: number,
  weight = 1,
): VectorTerm[] {
  return terms.map((term) => {
    const vector = new Float64Array(size);
    addScaled(vector.subarray(first, first + term.vector.length), weight, term.vector);
    return { ...term, vector };
  });
}

function placedMatrices(
  terms: readonly MatrixTerm[],
  first: number,
  size: number,
  weight = 1,
): MatrixTerm[] {
  return terms.map(({ label, coefficient, matrix }) => {
    const rowStart = new Int32Array(size + 1).fill(matrix.values.length, first);
    rowStart.set(matrix.rowStart, first);
    const column = matrix.column.map((j) => first + j);
    const values = matrix.values.map((entry) => weight * entry);
    return { label, coefficient, matrix: { rows: size, columns: size, rowStart, column, values } };
  });
}

/**
 * A power of two that gives a smooth temperature about the norm of the displacement that it can cause,
 * whatever the units. Only the sharpness of the bounds depends on it.
 */
function heatWeight(
  heat: Stage,
  weights: readonly VectorTerm[],
  { algebra, space }: Domain,
): number {
  const { samples } = algebra;
  const held = new Set(heat.prescribed.unknowns);
  const free = new Int32Array(heat.unknowns).map((_, i) => i).filter((i) => !held.has(i));
  const source = new Float64Array(heat.unknowns);
  for (const { coefficient, vector } of weights) {
    const mean = samples.reduce((sum, at) => sum + evaluate(coefficient, at) / samples.length, 0);
    addScaled(source, mean, vector.subarray(space.size - heat.unknowns));
  }
  const operator = linearCombination(
    heat.operator.map(({ coefficient, matrix }) => [evaluate(coefficient, samples[0]), matrix]),
  );
  const both = [operator, transpose(operator)].map((own) => [0.5, own] as const);
  const symmetric = submatrix(linearCombination(both), free);
  const factor = new Cholesky(analyze(symmetric));
  // Training refuses a heat problem that is not coercive.
  if (free.length === 0 || !factor.factor(symmetric.values)) return 1;
  const image = gather(source, free);
  factor.solveLower(image);
  const ratio = dot(image, image) / source.reduce((sum, entry) => sum + entry, 0);
  return ratio > 1e-100 && ratio < 1e100 ? 2 ** Math.round(Math.log2(8 * ratio)) : 1;
}
