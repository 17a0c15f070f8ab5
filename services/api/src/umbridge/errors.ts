import { InputError } from '@ritz/errors';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { noteError } from '../http/errors.ts';
import { JSON_REPLY } from '../http/send.ts';

export class UnsupportedFeatureError extends InputError {}

/** The protocol's names for what the other routes answer with these statuses. */
const TYPES: Readonly<Record<number, string>> = {
  400: 'InvalidInput',
  404: 'ModelNotFound',
  413: 'InvalidInput',
  415: 'InvalidInput',
  422: 'InvalidInput',
};

/** A fault that the protocol has no name for keeps its status, and is named after that. */
export function sendFailure(error: Error, request: FastifyRequest, reply: FastifyReply): void {
  const { status, title, detail: message } = noteError(error, request, reply);
  const named = error instanceof UnsupportedFeatureError ? 'UnsupportedFeature' : TYPES[status];
  const type = named ?? title.replaceAll(' ', '');
  reply
    .code(named ? 400 : status)
    .type(JSON_REPLY)
    .send(JSON.stringify({ error: { type, message } }));
}
