// From a document to a model's file, and from that to a report. Both hold the thread that calls them.
import {
  encodeModelFile,
  type ModelFile,
  type Progress,
  type VerificationReport,
  type VerificationRequest,
} from '@ritz/model';
import { buildSystem } from '@ritz/problem';
import { labelsOf, parseDocument, type ProblemSource } from '@ritz/problem/document';
import manifest from '../../../package.json' with { type: 'json' };
import { withMeshError } from './mesh-error.ts';
import { train, type RunOptions } from './train.ts';
import { verify } from './verify.ts';

type Report = (progress: Progress) => void;

const READING: Progress = { phase: 'reading', fraction: 0 };

/** Gives the model's file. */
export function trainModel(
  source: ProblemSource,
  report: Report,
  options?: RunOptions,
): Uint8Array {
  report(READING);
  let last = READING;
  const follow: Report = (progress) => {
    // JSON has no infinity.
    last = Number.isFinite(progress.bound) ? progress : { ...progress, bound: undefined };
    report(last);
  };
  const { model: trained, field } = train(buildSystem(source), follow, options);
  const model = { ...trained, ...labelsOf(source.document) };
  report({ ...last, phase: 'storing' });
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
  const { document, files } = await file.readSource();
  const source = { document: parseDocument(document as object, `model ${id}`), files };
  const trained = { system: buildSystem(source), id, model, field: await file.readField() };
  if (!request.refine) return verify(trained, request, report);
  const refined = buildSystem(source, { refine: true });
  const verifying = (fraction: number): void => report({ phase: 'verifying', fraction });
  const verification = verify(trained, request, ({ fraction }) => verifying(0.2 * fraction));
  return withMeshError(verification, refined, (share) => verifying(0.2 + 0.8 * share));
}
