import type { CalibrateRequest, ModelSummary } from '@ritz/model';
import { readObservations, type ReadingsOptions } from '@ritz/tables';
import { decodeText } from '@ritz/text';
import { QUERY_LIMITS } from '../limits.ts';

/** What a table of readings leaves to be said. */
export type CalibrationOptions = Partial<CalibrateRequest> & ReadingsOptions;

/** A request whose observations are those of a table. Its shape is yet to be checked. */
export function readCalibration(
  csv: Uint8Array,
  label: string,
  model: ModelSummary,
  { ignore, from, ...request }: CalibrationOptions,
): Partial<CalibrateRequest> {
  const text = decodeText(csv, label, QUERY_LIMITS.tableBytes);
  const { parameters } = request;
  return {
    ...request,
    observations: readObservations(text, label, model, { ignore, from, parameters }),
  };
}
