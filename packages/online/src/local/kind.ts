import { isDeepStrictEqual } from 'node:util';
import type { ModelKind } from '@ritz/model';
import Type from 'typebox';
import Value from 'typebox/value';
import { demand } from '../steady/consistency.ts';
import { cellsOf, fieldOf, LocalModel } from './data.ts';
import { LocalSurrogate } from './surrogate.ts';

export const LOCAL = 'local';

/** The kind that holds a model for each cell. `kinds` has those that the cells may be of. */
export function local(kinds: ReadonlyMap<string, ModelKind>): ModelKind<LocalModel> {
  const inner = ({ of }: LocalModel): ModelKind => {
    if (of !== LOCAL && kinds.has(of)) return kinds.get(of)!;
    throw new RangeError('its cells are of a kind that this release does not know; upgrade Ritz');
  };
  return {
    schemas: { data: LocalModel, field: Type.Object({}) },
    check(model) {
      const kind = inner(model);
      const { models } = cellsOf(model);
      for (const cell of models) {
        demand(Value.Check(kind.schemas.data, cell), 'cells');
        kind.check(cell);
        demand(model.guarantee !== 'rigorous' || cell.guarantee === 'rigorous', 'cells');
      }
      const interfaces = models.map((cell) => {
        const { outputs, extremes, targets, time } = kind.describe(cell);
        return { outputs, extremes, targets, time };
      });
      demand(
        interfaces.every((own) => isDeepStrictEqual(own, interfaces[0])),
        'cells',
      );
      // A run must stay in one cell.
      const signals = interfaces[0].time?.signals ?? [];
      demand(
        model.cuts.every((cut) => !cut || !signals.includes(model.parameters[cut.axis].name)),
        'cells',
      );
    },
    checkField(field, model) {
      const kind = inner(model);
      cellsOf(model).models.forEach((cell, k) => {
        if (field.parts?.[k] === undefined) return;
        const own = fieldOf(field, k);
        demand(Value.Check(kind.schemas.field, own), 'field');
        kind.checkField(own, cell);
      });
    },
    describe(model) {
      const all = cellsOf(model).models.map((cell) => inner(model).describe(cell));
      const methods = new Set(all.map(({ stability }) => stability.method));
      return {
        ...all[0],
        kind: model.of,
        cells: all.length,
        size: Math.max(...all.map(({ size }) => size)),
        stability: { method: [...methods].sort().join(', ') },
      };
    },
    open: (model) => new LocalSurrogate(model, inner(model)),
  };
}
