// A local model is a model of some other kind for each cell of the box.
import { ModelData, type FieldSection } from '@ritz/model';
import Type, { type Static } from 'typebox';
import { unshare } from './sharing.ts';
import { CellTree, Cut } from './tree.ts';

export const MOST_CELLS = 1024;

export const LocalModel = Type.Object({
  ...ModelData.properties,
  /** The cells' kind. */
  of: Type.String(),
  cuts: Type.Array(Type.Union([Cut, Type.Null()]), { minItems: 3, maxItems: 2 * MOST_CELLS }),
  /** The data of that kind. */
  shared: Type.Object({}),
  parts: Type.Array(Type.Object({})),
});
export type LocalModel = Static<typeof LocalModel>;

export interface Cells {
  readonly tree: CellTree;
  readonly models: readonly ModelData[];
}

const known = new WeakMap<LocalModel, Cells>();

/** Each cell's model, whose arrays are the whole model's. */
export function cellsOf(model: LocalModel): Cells {
  if (!known.has(model)) {
    const { of: kind, name, unknowns, training, shared, parts } = model;
    const tree = new CellTree(model.parameters, model.cuts);
    if (parts.length !== tree.cells.length) throw new RangeError('its cuts and cells do not agree');
    const models = tree.cells.map((parameters, k) => ({
      ...(unshare(shared, parts[k]) as ModelData),
      ...{ kind, name, parameters: [...parameters], unknowns, training },
    }));
    known.set(model, { tree, models });
  }
  return known.get(model)!;
}

export function fieldOf({ parts, ...shared }: FieldSection, cell: number): FieldSection {
  if (parts?.[cell] === undefined) throw new Error(`the field of cell ${cell} has not been read`);
  return unshare(shared, parts[cell]) as FieldSection;
}
