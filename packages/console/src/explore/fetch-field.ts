import type { RitzClient } from '@ritz/client';
import type { FieldArrays, FieldQuery } from '@ritz/model';
import { decode } from 'cborg/extended';

/** As CBOR, since writing and reading the numbers as text would take longer than drawing them. */
export async function fetchField(
  client: RitzClient,
  ref: string,
  body: FieldQuery,
): Promise<FieldArrays> {
  const { data } = await client.http.POST('/v1/models/{ref}/field', {
    params: { path: { ref } },
    headers: { accept: 'application/cbor' },
    parseAs: 'arrayBuffer',
    body,
  });
  return decode(new Uint8Array(data!)) as FieldArrays;
}
