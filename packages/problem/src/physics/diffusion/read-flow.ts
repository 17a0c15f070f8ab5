import type { FieldPath } from '@ritz/errors';
import type { HeatFlowRequest } from '@ritz/fem';
import type { PartNames } from '../../document/fields.ts';
import { fail, type FormulaReader } from '../../document/formulas.ts';
import { DataReader, readNames } from '../../document/read-data.ts';

type Entry = Partial<Record<'over' | 'from' | 'to', PartNames>> & { factor?: number | string };

export const HEAT_FLOW = 'heat-flow';

export function readHeatFlow(
  entry: Entry,
  path: FieldPath,
  formula: FormulaReader,
): HeatFlowRequest {
  if ('along' in entry) fail([...path, 'along'], `does not go with ${HEAT_FLOW}; remove it`);
  const [over, from, to] = (['over', 'from', 'to'] as const).map((key) =>
    readNames(entry[key], [...path, key]),
  );
  const factor = new DataReader(formula, path, []).datum(entry.factor ?? 1, 'factor');
  return { path, over, from, to, factor };
}
