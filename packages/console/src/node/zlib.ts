// Stands in for node:zlib, with the codes that its errors have.
import { FlateErrorCode, Gunzip, type FlateError } from 'fflate';

/** Small enough that one step cannot unpack to far more than the limit. */
const STEP_BYTES = 2 ** 16;

export function gunzipSync(bytes: Uint8Array, options: { maxOutputLength: number }): Uint8Array {
  const pieces: Uint8Array[] = [];
  let length = 0;
  const stream = new Gunzip((piece) => {
    pieces.push(piece);
    length += piece.length;
  });
  try {
    for (let at = 0; at < bytes.length && length <= options.maxOutputLength; at += STEP_BYTES) {
      stream.push(bytes.subarray(at, at + STEP_BYTES), at + STEP_BYTES >= bytes.length);
    }
  } catch (error) {
    const { code, message } = error as FlateError;
    throw coded(code === FlateErrorCode.UnexpectedEOF ? 'Z_BUF_ERROR' : 'Z_DATA_ERROR', message);
  }
  if (length > options.maxOutputLength) throw coded('ERR_BUFFER_TOO_LARGE', 'too large');
  if (length === 0) throw coded('Z_BUF_ERROR', 'no data');
  return Buffer.concat(pieces);
}

function coded(code: string, message: string): Error {
  return Object.assign(new Error(message), { code });
}
