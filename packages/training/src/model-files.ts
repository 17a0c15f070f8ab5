// From a document to a model's file, and from that to a report. All of it holds the calling thread.
import { deserialize, serialize } from 'node:v8';
import { MACHINE_THREADS, withThreads } from '@ritz/linalg';
import {
  encodeModelFile,
  type ModelFile,
  type Progress,
  type VerificationReport,
  type VerificationRequest,
} from '@ritz/model';
import { buildSystem } from '@ritz/problem';
import { labelsOf, storedProblem, type ProblemSource } from '@ritz/problem/document';
import manifest from '../../../package.json' with { type: 'json' };
import type { Checkpoint } from './journal.ts';
import { joinCells, type Trained } from './local/join.ts';
import {
  planCells,
  type CellOrder,
  type FirstVerdict,
  type Plan,
  type Verdict,
} from './local/plan.ts';
import { adapt, type Adapted } from './mesh/adapt.ts';
import { halved } from './mesh/comparison.ts';
import { replay } from './mesh/refinement.ts';
import { withMeshError } from './mesh/verified.ts';
import { withEstimate } from './mesh/with-estimate.ts';
import { trainCell, type Cell, type RunOptions } from './train-cell.ts';
import { train } from './train.ts';
import { verify } from './verify.ts';

type Report = (progress: Progress) => void;

const READING: Progress = { phase: 'reading', fraction: 0 };

/** Gives the model's file. */
export function trainModel(
  source: ProblemSource,
  report: Report,
  options?: RunOptions,
): Uint8Array {
  const follow = following(report);
  const meshed = meshFor(source, follow, options?.threads);
  return fileOf(source, meshed, train(meshed.system, follow, options), follow, options?.threads);
}

/** The steps that `trainModel` takes, for those who take them apart. The problem is assembled once. */
export class Training {
  private known?: Adapted;

  /** `refinement` is that of the first verdict, once there is one. */
  constructor(
    private readonly source: ProblemSource,
    private readonly threads?: number,
    private readonly refinement?: string,
  ) {}

  /** Tries the whole box. Gives the model's file, or what the plan of the cells starts from. */
  begin(report: Report, checkpoint?: Checkpoint): Uint8Array | FirstVerdict {
    const follow = following(report);
    const { source, threads } = this;
    const meshed = (this.known ??= meshFor(source, follow, threads));
    const { system, refinement } = meshed;
    const { maxCells } = system.training;
    const [order] = planCells(system.parameters, maxCells, new Map()).open;
    const { verdict, cell } = trainCell(system, order, follow, { checkpoint, threads });
    if (cell === undefined) return { ...verdict, maxCells, ...(refinement && { refinement }) };
    const plan = planCells(system.parameters, maxCells, new Map([[order.key, verdict]]));
    return fileOf(source, meshed, joinCells(system, plan, [cell]), follow, threads);
  }

  step(order: CellOrder): { verdict: Verdict; cell?: Uint8Array } {
    const { threads } = this;
    const { verdict, cell } = trainCell(this.meshed.system, order, () => {}, { threads });
    return { verdict, cell: cell && serialize(cell) };
  }

  /** Gives the model's file. */
  join(plan: Plan, cells: readonly Uint8Array[], report: Report = () => {}): Uint8Array {
    const { source, meshed, threads } = this;
    const read = cells.map((bytes) => deserialize(bytes) as Cell);
    const follow = following(report, { ...plan.progress, phase: 'storing' });
    return fileOf(source, meshed, joinCells(meshed.system, plan, read), follow, threads);
  }

  private get meshed(): Adapted {
    const { source, refinement = '' } = this;
    return (this.known ??= { system: replay(buildSystem(source), refinement), refinement });
  }
}

type Follower = Report & { readonly last: () => Progress };

/** Reports the first progress at once, and then what it is told. Warnings stay, as a job keeps only the last. */
function following(report: Report, first = READING): Follower {
  let last = first;
  report(last);
  const follow: Report = ({ warnings = last.warnings, ...progress }) => {
    // JSON has no infinity.
    const bound = Number.isFinite(progress.bound) ? progress.bound : undefined;
    report((last = { ...progress, bound, ...(warnings && { warnings }) }));
  };
  return Object.assign(follow, { last: () => last });
}

function meshFor(source: ProblemSource, report: Report, threads = MACHINE_THREADS): Adapted {
  const system = buildSystem(source);
  const tolerance = source.document.mesh?.tolerance;
  if (tolerance === undefined || !system.meshed) return { system, refinement: '' };
  const refining = (share: number): void => report({ phase: 'refining', fraction: 0.05 * share });
  return withThreads(threads, () => adapt(system, tolerance, refining));
}

function fileOf(
  source: ProblemSource,
  { system, refinement }: Adapted,
  trained: Trained,
  follow: Follower,
  threads = MACHINE_THREADS,
): Uint8Array {
  const last = follow.last();
  const estimating = (share: number): void =>
    follow({ ...last, phase: 'mesh-error', fraction: last.fraction + share * (1 - last.fraction) });
  const estimated = withThreads(threads, () =>
    withEstimate(trained.model, system, source, estimating),
  );
  follow({ ...follow.last(), phase: 'storing' });
  const model = { ...estimated, ...labelsOf(source.document) };
  const field = { ...trained.field, ...(refinement && { refinement }) };
  return encodeModelFile({ model, field, source, producer: manifest.version }).bytes;
}

/** Solves the full problem, which the model's file carries, and compares. */
export async function verifyModel(
  file: ModelFile,
  request: VerificationRequest,
  report: Report,
): Promise<VerificationReport> {
  report(READING);
  const { id, model } = file;
  const source = await storedProblem(file);
  const field = await file.readField();
  const trained = { system: replay(buildSystem(source), field.refinement ?? ''), id, model, field };
  if (!request.refine) return verify(trained, request, report);
  const refined = halved(trained.system);
  const verifying = (fraction: number): void => report({ phase: 'verifying', fraction });
  const verification = verify(trained, request, ({ fraction }) => verifying(0.2 * fraction));
  return withMeshError(verification, refined, (share) => verifying(0.2 + 0.8 * share));
}
