import { FieldError, formatPath, quote } from '@ritz/errors';
import {
  describePoint,
  differentiate,
  evaluate,
  findUndefinedPoint,
  format,
  ONE,
  variablesOf,
  ZERO,
  type Expression,
  type Parameter,
} from '@ritz/expression';
import type { AffineMap, Mesh, Shape } from './shape.ts';
import { samplesFor } from './box-samples.ts';
import { findFolds, unprovedWarning } from './folds.ts';
import { constantForm, formToExpression, linearForm, parameterForms } from './linear-form.ts';
import { findGroup, missingGroup } from './groups.ts';
import { describePlace } from './plane.ts';
import { rangeOf } from './simplex.ts';

/** Maps may part by this share of the mesh's size, as files round their coordinates. */
const PARTING = 1e-6;

/** A map, the first region that has it, and its rows with their shifts at each sample. */
interface Piece {
  readonly map: AffineMap;
  readonly region?: string;
  readonly values: number[][][];
}

function fail(region: string | undefined, fault: string): never {
  throw new FieldError('', ['mesh', 'maps', ...(region === undefined ? [] : [region])], fault);
}

/**
 * Moves regions of a mesh, and leaves the other cells where they are. `formulas` gives a region's
 * new coordinates, in the parameters and then the old coordinates.
 */
export function mapRegions(
  mesh: Mesh,
  formulas: ReadonlyMap<string, readonly Expression[]>,
  parameters: readonly Parameter[],
): Shape {
  const { dimension } = mesh;
  const samples = samplesFor([...formulas.values()].flat(), parameters);
  const list: Piece[] = [];
  const share = (map: AffineMap, region?: string): number => {
    const rows = map.linear.map((row, i) => [...row, map.shift[i]]);
    const values = samples.map((sample) => rows.map((row) => row.map((x) => evaluate(x, sample))));
    const flat = values.flat(2);
    const index = list.findIndex((piece) =>
      piece.values.flat(2).every((x, k) => Math.abs(x - flat[k]) <= 1e-14 * Math.abs(x)),
    );
    return index < 0 ? list.push({ map, region, values }) - 1 : index;
  };
  const pieces = new Int32Array(mesh.cells.length / (dimension + 1)).fill(-1);
  for (const [name, coordinates] of formulas) {
    const cells = findGroup(mesh, 'regions', name);
    if (!cells) fail(undefined, missingGroup(mesh, 'regions', name));
    if (coordinates.length !== dimension) {
      fail(name, `has ${coordinates.length} coordinates, but the mesh is ${dimension}D`);
    }
    const piece = share(affineMap(name, coordinates, parameters), name);
    for (const cell of cells) {
      if (pieces[cell] >= 0 && pieces[cell] !== piece) {
        fail(
          name,
          `shares cells with ${describe(list[pieces[cell]])}, which has another map; keep one`,
        );
      }
      pieces[cell] = piece;
    }
  }
  if (pieces.includes(-1)) {
    const axes = [0, 1, 2].slice(0, dimension);
    const linear = axes.map((i) => axes.map((j) => (i === j ? ONE : ZERO)));
    const still = share({ linear, shift: axes.map(() => ZERO) });
    pieces.forEach((piece, cell) => (pieces[cell] = piece < 0 ? still : piece));
  }
  const maps = list.map(({ map }) => map);
  const { found, unproved } = findFolds(
    maps.map(({ linear }) => linear),
    parameters,
  );
  if (found) {
    const fault = `the map flattens or mirrors the region when ${describePoint(parameters, found.point)}`;
    fail(list[found.matrix].region, `${fault}; narrow the ranges`);
  }
  checkJoins(mesh, pieces, list, (sample) => describePoint(parameters, samples[sample]));
  const warnings = unproved.map((k) =>
    unprovedWarning(formatPath(['mesh', 'maps', list[k].region!])),
  );
  return { mesh, maps, pieces, warnings };
}

function describe({ region }: Piece): string {
  return region === undefined ? 'the cells that have no map' : quote(region);
}

function affineMap(
  region: string,
  coordinates: readonly Expression[],
  parameters: readonly Parameter[],
): AffineMap {
  const variables = coordinates.map((_, axis) => parameters.length + axis);
  const clash = parameters.find(({ name }) =>
    ['x', 'y', 'z'].slice(0, variables.length).includes(name),
  );
  if (clash) fail(region, `${quote(clash.name)} is a coordinate; give the parameter another name`);
  const origin = parameterForms(parameters);
  for (const variable of variables) origin.set(variable, constantForm(0));
  const linear = coordinates.map((coordinate) => {
    const row = variables.map((variable) => differentiate(coordinate, variable));
    if (row.flatMap(variablesOf).some((variable) => variable >= parameters.length)) {
      const remedy = 'use a sum of x, y and z, each times an expression of the parameters';
      fail(region, `${quote(format(coordinate))} is not affine; ${remedy}`);
    }
    return row;
  });
  const shift = coordinates.map((coordinate) => formToExpression(linearForm(coordinate, origin)));
  for (const entry of [...linear.flat(), ...shift]) {
    const point = findUndefinedPoint(entry, parameters);
    if (point)
      fail(
        region,
        `has no finite value when ${describePoint(parameters, point)}; narrow the ranges`,
      );
  }
  return { linear, shift };
}

/** Maps that agree at the points that their cells share agree on the faces between those. */
function checkJoins(
  { dimension, points, cells }: Mesh,
  pieces: Int32Array,
  list: readonly Piece[],
  describeSample: (sample: number) => string,
): void {
  const ranges = [0, 1, 2].slice(0, dimension).map((axis) => rangeOf(points, dimension, axis));
  const widths = ranges.map(([low, high]) => high - low);
  const lastPieces = new Int32Array(points.length / dimension).fill(-1);
  cells.forEach((point, k) => {
    const [before, piece] = [lastPieces[point], pieces[Math.floor(k / (dimension + 1))]];
    lastPieces[point] = piece;
    if (before < 0 || before === piece) return;
    const [first, second] = [list[Math.min(before, piece)], list[Math.max(before, piece)]];
    const at = points.subarray(dimension * point, dimension * (point + 1));
    first.values.forEach((rows, sample) => {
      const [here, there] = [rows, second.values[sample]].map((map) =>
        map.map((row) => at.reduce((sum, x, j) => sum + row[j] * x, row[dimension])),
      );
      const reach = (i: number): number =>
        widths.reduce((sum, w, j) => sum + Math.abs(rows[i][j]) * w, 0);
      if (here.every((x, i) => Math.abs(x - there[i]) <= PARTING * reach(i))) return;
      fail(
        first.region,
        `the region comes apart from ${describe(second)} when ${describeSample(sample)}: their point ` +
          `${describePlace(at)} goes to ${describePlace(here)} and to ${describePlace(there)}; ` +
          'make the maps agree where they meet',
      );
    });
  });
}
