import { RitzClient } from '@ritz/client';
import { createContext } from 'preact';
import { useContext } from 'preact/hooks';
import { Requests } from './requests.ts';

/** Relative to the page, so that the console also works under a proxy's path. */
export const BASE_URL = new URL('.', location.href).href;

export interface Server {
  readonly client: RitzClient;
  readonly requests: Requests;
  readonly needsKey: boolean;
}

export const ServerContext = createContext<Server | undefined>(undefined);

export function useServer(): Server {
  return useContext(ServerContext)!;
}

export function connect(key: string | undefined, querySeconds?: number): Server {
  const requests = new Requests(querySeconds);
  const client = new RitzClient({ url: BASE_URL, key, fetch: requests.fetch });
  return { client, requests, needsKey: key !== undefined };
}

/** One of the console's own files. */
export async function fetchFile(path: string): Promise<Response> {
  const url = new URL(`console/${path}`, BASE_URL);
  const response = await new Requests().fetch(new Request(url)).catch((error: Error) => {
    throw new Error(`cannot reach ${BASE_URL}: ${error.message}`);
  });
  if (!response.ok) throw new Error(`${url.href} answered ${response.status}`);
  return response;
}
