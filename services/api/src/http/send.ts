import type { FastifyReply } from 'fastify';

/** The type of a reply that is JSON already, as text or bytes. */
export const JSON_REPLY = 'application/json; charset=utf-8';

export function sendAccepted(reply: FastifyReply, job: { readonly id: string }): FastifyReply {
  return reply.code(202).header('location', `/v1/jobs/${job.id}`).send(job);
}
