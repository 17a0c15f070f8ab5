import type { Middleware } from 'openapi-fetch';
import { RitzError } from './errors.ts';

/** Turns each failure to get an answer, and each refusal, into a `RitzError`. */
export function throwOnFailure(url: string): Middleware {
  return {
    onError: ({ error, request }) => (request.signal.aborted ? undefined : lost(url, error)),
    async onResponse({ request, response }) {
      if (response.ok) return;
      const { status, statusText } = response;
      const body = (await response.json().catch(() => null)) as { detail?: string } | null;
      throw new RitzError(
        status,
        body?.detail ?? `${request.url} answered ${status} ${statusText}`,
      );
    },
  };
}

/** The body of a reply. What fails here is the reading of it, which no middleware sees. */
export async function bodyOf<Data>(url: string, reply: Promise<{ data?: Data }>): Promise<Data> {
  try {
    return (await reply).data as Data;
  } catch (error) {
    if (error instanceof SyntaxError) {
      throw new RitzError(200, `${url} did not answer in JSON; is it a Ritz server?`);
    }
    // Node's word for a connection that broke within the body.
    if (error instanceof TypeError && error.message === 'terminated') throw lost(url, error);
    throw error;
  }
}

function lost(url: string, error: unknown): RitzError {
  const { message, code } = ((error as Error).cause ?? error) as Error & { code?: string };
  return new RitzError(0, `cannot reach ${url}: ${message || code}`, { cause: error });
}
