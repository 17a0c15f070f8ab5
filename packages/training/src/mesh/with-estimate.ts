import { InputError } from '@ritz/errors';
import { CapacityError, SolveError } from '@ritz/linalg';
import type { ModelData } from '@ritz/model';
import { cellsOf, KINDS, LOCAL, type LocalModel } from '@ritz/online';
import type { AffineSystem, ProblemSource } from '@ritz/problem';
import { canHalve } from './comparison.ts';
import { isAffordable } from './cost.ts';
import { estimateMeshError } from './estimate.ts';
import { isLarge, standIn } from './stand-in.ts';
import { meshWarnings } from './warnings.ts';

/** The model with an estimate of its mesh's error, if its document asks for one or it costs little. */
export function withEstimate(
  model: ModelData,
  system: AffineSystem,
  source: ProblemSource,
  onShare: (share: number) => void,
): ModelData {
  const { document } = source;
  const { mesh, geometry } = document;
  if (!system.meshed || system.outputs.length === 0) return model;
  const asked = mesh?.estimateError ?? (mesh?.tolerance === undefined ? undefined : true);
  if (!(asked ?? (geometry && isAffordable(system, sizesOf(model))))) return model;

  const started = performance.now();
  const finished = (warnings: string[]): ModelData => {
    const { training } = model;
    const seconds = training.seconds + (performance.now() - started) / 1000;
    const all = [...training.warnings, ...warnings];
    return { ...model, training: { ...training, seconds, warnings: all } };
  };
  // The model is sound without the estimate, so it is not thrown away with it.
  const without = (reason: string): ModelData =>
    finished([`the mesh's error was not estimated: ${reason}`]);
  try {
    onShare(0);
    const solved = isLarge(system) ? standIn(system, source) : { system, scale: 1 };
    if (!canHalve(solved.system.meshed!()))
      return without('the refined mesh would have too many cells');
    const { data, findings } = estimateMeshError(solved.system, onShare, solved.scale);
    return { ...finished(meshWarnings(findings, document)), meshErrors: data };
  } catch (error) {
    if (!isRefusal(error)) throw error;
    return without(`on the refined mesh, ${error.message}`);
  }
}

function isRefusal(error: unknown): error is Error {
  return [InputError, SolveError, CapacityError].some((kind) => error instanceof kind);
}

function sizesOf(model: ModelData): number[] {
  const cells = model.kind === LOCAL ? cellsOf(model as LocalModel).models : [model];
  return cells.map((cell) => KINDS.get(cell.kind)!.describe(cell).size);
}
