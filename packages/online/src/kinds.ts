// The kinds of model that this release reads and evaluates.
import {
  checkWhole,
  readModelFile,
  type ModelData,
  type ModelFile,
  type ModelKind,
  type ReadRange,
  type Surrogate,
} from '@ritz/model';
import { WithExpressions } from './expressions/surrogate.ts';
import { LOCAL, local } from './local/kind.ts';
import { modal } from './modal/kind.ts';
import { nonlinear } from './nonlinear/kind.ts';
import { steady } from './steady/kind.ts';
import { transient } from './transient/kind.ts';

export const KINDS = new Map<string, ModelKind>([
  ['steady', steady],
  ['transient', transient],
  ['modal', modal],
  ['nonlinear', nonlinear],
]);
KINDS.set(LOCAL, local(KINDS));

export function openSurrogate(model: ModelData): Surrogate {
  const own = KINDS.get(model.kind)!.open(model);
  return model.expressions ? new WithExpressions(own, model.expressions) : own;
}

/** Reads a file's online part. `label` names the file in errors. */
export function openModelFile(from: ReadRange | Uint8Array, label: string): Promise<ModelFile> {
  return readModelFile(from, label, KINDS);
}

/** Opens a file that is in memory, and checks every part of it. */
export async function checkModelFile(bytes: Uint8Array, label: string): Promise<ModelFile> {
  return checkWhole(await openModelFile(bytes, label), bytes.length, label);
}
