import { InputError } from '@ritz/errors';
import type { SparseMatrix } from '@ritz/linalg';
import type { FieldData, ReducedModel, ReducedSystem } from '@ritz/online';
import type { AffineSystem } from '@ritz/problem';
import type { Reducer } from '../reduction/reducer.ts';
import type { Point } from '../sampling.ts';
import { dualNorms } from './dual-norms.ts';
import type { Sample } from './frame.ts';
import { reduceExtreme } from './reduce.ts';

/** The weights are about 1.5 times too large with the first, and twice with the second. */
const PROBES = { extremes: 264, fields: 108 };
const MOST_SAMPLES = 500;

/** Gives a finished model what bounds it point by point: its fields' weights, and its maxima and minima. */
export function withPointwise<Data extends ReducedSystem>(
  { data, field }: { data: Data; field: FieldData },
  system: AffineSystem,
  reducer: Reducer,
  points: readonly Point[],
): { data: Data & Pick<ReducedModel, 'extremes'>; field: FieldData } {
  const wanted = system.outputs.flatMap(({ name, extremum }, place) =>
    extremum ? [{ name, place, extremum }] : [],
  );
  const maps = [
    ...(field.operators ?? []).map(({ extraction, offset }) => shifted(extraction, offset)),
    ...wanted.flatMap(({ extremum }) => extremum.groups.map(({ readings }) => readings)),
  ];
  const probes = wanted.length > 0 ? PROBES.extremes : PROBES.fields;
  const { ofUnknowns, ofRows } = dualNorms(reducer.full, maps, probes);
  const operators = field.operators?.map((own) => ({ ...own, weights: ofRows.shift()! }));
  const weighted = { ...field, operators, weights: ofUnknowns };
  if (wanted.length === 0) return { data, field: weighted };
  const setting = { system, reducer, samples: statesAt(points, reducer) };
  const extremes = wanted.map((output) =>
    reduceExtreme(output, ofRows.splice(0, output.extremum.groups.length), setting),
  );
  const outputs = data.outputs.filter((_, k) => !system.outputs[k].extremum);
  return { data: { ...data, outputs, extremes }, field: weighted };
}

function shifted(matrix: SparseMatrix, offset: number): SparseMatrix {
  if (offset === 0) return matrix;
  const { columns, column } = matrix;
  return { ...matrix, columns: columns + offset, column: column.map((j) => j + offset) };
}

function statesAt(points: readonly Point[], reducer: Reducer): Sample[] {
  const { state } = reducer.evaluator();
  // A run of a Halton set is spread evenly, where every second point would cover half of the box.
  // The corners come first, and may be many, so a second run is taken from the end.
  const some = points.filter((_, k) => Math.min(k, points.length - 1 - k) < MOST_SAMPLES / 2);
  return some.flatMap((point) => {
    try {
      state.moveTo(point, Infinity, 0);
    } catch (error) {
      if (error instanceof InputError) return [];
      throw error;
    }
    const { equation, stateError } = state.solve();
    return { point, coordinates: equation.coordinates[0].slice(), error: stateError[0] };
  });
}
