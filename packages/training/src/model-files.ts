// From a document to a model's file, and from that to a report. All of it holds the calling thread.
import { deserialize, serialize } from 'node:v8';
import {
  encodeModelFile,
  type ModelFile,
  type Progress,
  type VerificationReport,
  type VerificationRequest,
} from '@ritz/model';
import { buildSystem, type Problem } from '@ritz/problem';
import { labelsOf, parseDocument, type ProblemSource } from '@ritz/problem/document';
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
import { withMeshError } from './mesh-error.ts';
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
  const { follow, storing } = following(report);
  const trained = train(buildSystem(source), follow, options);
  storing();
  return fileOf(source, trained);
}

/** The steps that `trainModel` takes, for those who take them apart. The problem is assembled once. */
export class Training {
  private system?: Problem;

  constructor(
    private readonly source: ProblemSource,
    private readonly threads?: number,
  ) {}

  /** Tries the whole box. Gives the model's file, or what the plan of the cells starts from. */
  begin(report: Report, checkpoint?: Checkpoint): Uint8Array | FirstVerdict {
    const { follow, storing } = following(report);
    const { problem, threads } = this;
    const { maxCells } = problem.training;
    const [order] = planCells(problem.parameters, maxCells, new Map()).open;
    const { verdict, cell } = trainCell(problem, order, follow, { checkpoint, threads });
    if (cell === undefined) return { ...verdict, maxCells };
    storing();
    const plan = planCells(problem.parameters, maxCells, new Map([[order.key, verdict]]));
    return fileOf(this.source, joinCells(problem, plan, [cell]));
  }

  step(order: CellOrder): { verdict: Verdict; cell?: Uint8Array } {
    const { verdict, cell } = trainCell(this.problem, order, () => {}, { threads: this.threads });
    return { verdict, cell: cell && serialize(cell) };
  }

  /** Gives the model's file. */
  join(plan: Plan, cells: readonly Uint8Array[]): Uint8Array {
    const read = cells.map((bytes) => deserialize(bytes) as Cell);
    return fileOf(this.source, joinCells(this.problem, plan, read));
  }

  private get problem(): Problem {
    return (this.system ??= buildSystem(this.source));
  }
}

/** Reports the reading at once, then what `follow` is told, and last the storing. */
function following(report: Report): { follow: Report; storing: () => void } {
  let last = READING;
  report(last);
  return {
    // JSON has no infinity.
    follow: (progress) =>
      report(
        (last = Number.isFinite(progress.bound) ? progress : { ...progress, bound: undefined }),
      ),
    storing: () => report({ ...last, phase: 'storing' }),
  };
}

function fileOf(source: ProblemSource, trained: Trained): Uint8Array {
  const model = { ...trained.model, ...labelsOf(source.document) };
  return encodeModelFile({ model, field: trained.field, source, producer: manifest.version }).bytes;
}

/** Solves the full problem, which the model's file carries, and compares. */
export async function verifyModel(
  file: ModelFile,
  request: VerificationRequest,
  report: Report,
): Promise<VerificationReport> {
  report(READING);
  const { id, model } = file;
  const { document, files } = await file.readSource();
  const source = { document: parseDocument(document as object, `model ${id}`), files };
  const trained = { system: buildSystem(source), id, model, field: await file.readField() };
  if (!request.refine) return verify(trained, request, report);
  const refined = buildSystem(source, { refine: true });
  const verifying = (fraction: number): void => report({ phase: 'verifying', fraction });
  const verification = verify(trained, request, ({ fraction }) => verifying(0.2 * fraction));
  return withMeshError(verification, refined, (share) => verifying(0.2 + 0.8 * share));
}
