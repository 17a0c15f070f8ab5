// For the routes that take and give either JSON or CSV.
import type { SweepFormat } from '@ritz/operations';
import type { FastifyInstance, FastifyRequest } from 'fastify';
import type { TSchema } from 'typebox';
import { Bytes } from '../schemas/responses.ts';
import { chooseType } from './accept.ts';
import { acceptBytes } from './bodies.ts';
import { HttpError } from './problem.ts';

const JSON_TYPE = 'application/json';
const CSV_TYPE = 'text/csv';
/** What clients call a CSV file. Windows gives the last to any that Excel would open. */
const CSV_TYPES = [CSV_TYPE, 'text/tab-separated-values', 'application/vnd.ms-excel'];

export interface TableBody {
  readonly body: Uint8Array;
  readonly sent: SweepFormat;
  readonly wanted: SweepFormat;
}

export function jsonOrCsv(schema: TSchema): { content: Record<string, { schema: TSchema }> } {
  return { content: { [JSON_TYPE]: { schema }, [CSV_TYPE]: { schema: Bytes } } };
}

/** Leaves both forms as bytes, so that a long one can be read in a thread. */
export function acceptTables(app: FastifyInstance): void {
  app.removeAllContentTypeParsers();
  acceptBytes(app, [JSON_TYPE, ...CSV_TYPES]);
}

export function sentTable(request: FastifyRequest, what: string): Omit<TableBody, 'wanted'> {
  const body = request.body as Buffer | undefined;
  if (!body?.length) throw new HttpError(422, `body: send ${what}, as JSON or CSV`);
  return { body, sent: request.mediaType === JSON_TYPE ? 'json' : 'csv' };
}

/** The answer has the form of the request, unless Accept asks for the other. */
export function tableBody(request: FastifyRequest, what: string): TableBody & { type: string } {
  const { body, sent } = sentTable(request, what);
  const offered = sent === 'csv' ? [CSV_TYPE, JSON_TYPE] : [JSON_TYPE, CSV_TYPE];
  const type = chooseType(request.headers.accept, offered);
  if (!type) throw new HttpError(406, `Accept: ask for ${offered.join(' or ')}`);
  return { body, sent, wanted: type === CSV_TYPE ? 'csv' : 'json', type: `${type}; charset=utf-8` };
}
