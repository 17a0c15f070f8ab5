import type { Socket } from 'node:net';
import { ConflictError, diskFault, InputError, quote } from '@ritz/errors';
import { BadCursorError, QueueUnavailableError } from '@ritz/jobs';
import { StoreUnavailableError } from '@ritz/storage';
import type { FastifyError, FastifyReply, FastifyRequest, HTTPMethods } from 'fastify';
import { formatMebibytes } from '../limits.ts';
import { HttpError, problem, PROBLEM_TYPE, type ProblemDetails } from './problem.ts';

const RETRY_SECONDS = 2;
const METHODS: readonly HTTPMethods[] = ['GET', 'POST', 'PUT', 'DELETE'];

/** Answers any error as a problem document. */
export function sendProblem(error: Error, request: FastifyRequest, reply: FastifyReply): void {
  const details = noteError(error, request, reply);
  reply.code(details.status).type(PROBLEM_TYPE).send(JSON.stringify(details));
}

/** Words an error and sets the reply's headers. The causes of the server's own go only to the log. */
export function noteError(
  error: Error,
  request: FastifyRequest,
  reply: FastifyReply,
): ProblemDetails {
  const details = describe(error, request);
  if (details.status === 503) {
    // Shedding load must stay cheap, and the metrics count it.
    if (!(error instanceof HttpError)) request.log.warn(error.message);
    reply.header('retry-after', RETRY_SECONDS);
  } else if (details.status >= 500) {
    request.log.error({ err: error }, `${request.method} ${request.routeOptions.url} failed`);
  }
  if (error instanceof HttpError) reply.headers(error.headers);
  reply.header('x-request-id', request.id);
  return details;
}

function describe(error: Error, request: FastifyRequest): ProblemDetails {
  if (error instanceof HttpError) return problem(error.status, error.message);
  if (error instanceof ConflictError) return problem(409, error.message);
  if (error instanceof InputError) return problem(422, error.message);
  if (error instanceof BadCursorError) return problem(422, error.message);
  if (error instanceof QueueUnavailableError) return unreachable('job queue', error);
  if (error instanceof StoreUnavailableError) return unreachable('model store', error);

  const { statusCode = 500 } = error as FastifyError;
  if (statusCode === 413) {
    const limit = formatMebibytes(request.routeOptions.bodyLimit);
    return problem(413, `body: over this route's limit of ${limit}; send less at a time`);
  }
  if (statusCode === 415) return problem(415, wrongContentType(request));
  if (statusCode < 500) return problem(statusCode, error.message);
  return problem(500, `the server failed; its log has the cause under the request ${request.id}`);
}

function unreachable(what: string, error: Error): ProblemDetails {
  const fault = diskFault(error);
  if (fault) return problem(503, `the ${what} cannot use the server's data folder: ${fault}`);
  return problem(503, `the ${what} cannot be reached; try again shortly`);
}

function wrongContentType(request: FastifyRequest): string {
  const sent = request.headers['content-type'];
  const body = request.routeOptions.schema?.body as { content?: object } | undefined;
  const accepted = body?.content ? Object.keys(body.content) : ['application/json'];
  const fault = sent === undefined ? 'missing' : `${quote(sent)} is not read here`;
  return `Content-Type: ${fault}; set it to ${accepted.join(' or ')}`;
}

export function refuseUnknownRoute(request: FastifyRequest, reply: FastifyReply): never {
  const [url] = request.url.split('?');
  const allowed = METHODS.filter((method) => request.server.findRoute({ method, url }) !== null);
  // A route that serves files has the method, but may lack the file.
  if (allowed.length === 0 || request.server.findRoute({ method: request.method, url })) {
    throw new HttpError(404, `there is no route ${quote(url)}; /docs lists them`);
  }
  reply.header('allow', allowed.join(', '));
  throw new HttpError(405, `${quote(url)} takes ${allowed.join(' or ')}, not ${request.method}`);
}

const CONNECTION_FAULTS: Readonly<Record<string, ProblemDetails>> = {
  HPE_HEADER_OVERFLOW: problem(431, 'the headers are too large; send fewer or shorter ones'),
  ERR_HTTP_REQUEST_TIMEOUT: problem(408, 'the request took too long to arrive; send it again'),
};

/** Answers bytes that never became a request. */
export function refuseConnection(error: { code: string }, socket: Socket): void {
  if (socket.writable) {
    const details = CONNECTION_FAULTS[error.code] ?? problem(400, 'the request is not valid HTTP');
    const body = JSON.stringify(details);
    socket.write(
      `HTTP/1.1 ${details.status} ${details.title}\r\nConnection: close\r\n` +
        `Content-Type: ${PROBLEM_TYPE}\r\nContent-Length: ${body.length}\r\n\r\n${body}`,
    );
  }
  socket.destroy();
}
