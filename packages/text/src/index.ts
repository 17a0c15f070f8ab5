import { isUtf8 } from 'node:buffer';
import { gunzipSync } from 'node:zlib';
import { InputError } from '@ritz/errors';

export { withoutJsonComments } from './json-comments.ts';

const MIB = 2 ** 20;
/** Well under the longest string that Node can hold. */
const LARGEST_TEXT = 256 * MIB;
const SNIFFED_BYTES = 4096;

/** Formats that get mistaken for text, by the bytes that they start with. */
const BINARY_FORMATS: readonly (readonly [signature: RegExp, name: string])[] = [
  [/^MATLAB \d\.\d MAT-file/, 'a MATLAB .mat file'],
  [/^\x93NUMPY/, 'a NumPy .npy file'],
  [/^PK\p{Cc}\p{Cc}/u, 'a zip archive (such as .npz or .xlsx)'],
  [/^\x89HDF/, 'an HDF5 file'],
  [/^\0\p{Cc}\{[NP]/u, 'a PETSc binary file'],
  [/^BZh\d1AY/, 'compressed with bzip2, and only gzip is read'],
  [/^\xfd7zXZ/, 'compressed with xz, and only gzip is read'],
  [/^\(\xb5\/\xfd/, 'compressed with zstd, and only gzip is read'],
  [/^.{257}ustar[\0 ]/s, 'a tar archive'],
  [/^(\xff\xfe\0\0|\0\0\xfe\xff)/, 'UTF-32 text, and only UTF-8 and UTF-16 are read'],
];

/**
 * The text of a file however it was saved: gzipped or not, in UTF-8 or UTF-16, with or without a
 * byte-order mark. Anything else is read as Windows-1252, which keeps its ASCII intact.
 */
export function decodeText(bytes: Uint8Array, label: string, limit = LARGEST_TEXT): string {
  return decode(unpackText(bytes, label, limit));
}

/** What `unpackText` gave, in pieces that each end with a line, as it may be too long for a string. */
export function piecesOf(text: Uint8Array, label: string): Iterable<string> {
  const [LINE_FEED, RETURN] = [10, 13];
  const endsLine = (k: number): boolean =>
    text[k] === LINE_FEED || (text[k] === RETURN && text[k + 1] !== LINE_FEED);
  return {
    *[Symbol.iterator]() {
      for (let start = 0, end; start < text.length; start = end) {
        end = start + MIB;
        while (end < text.length && !endsLine(end - 1)) end++;
        if (end - start > LARGEST_TEXT) {
          throw new InputError(`${label}: a line is over the limit of ${LARGEST_TEXT / MIB} MiB`);
        }
        yield decode(text.subarray(start, end));
      }
    },
  };
}

function decode(text: Uint8Array): string {
  return new TextDecoder(isUtf8(text) ? 'utf-8' : 'windows-1252').decode(text);
}

/**
 * As `decodeText`, for readers that scan bytes: each ASCII character of the text is one byte of the
 * result, which may share memory with `bytes`. `limit` is on the unpacked size.
 */
export function unpackText(bytes: Uint8Array, label: string, limit: number): Uint8Array {
  const plain = isGzip(bytes) ? gunzip(bytes, label, limit) : bytes;
  if (plain.length > limit) throw tooLarge(label, limit);
  const head = Buffer.from(plain.subarray(0, SNIFFED_BYTES)).toString('latin1');
  const format = BINARY_FORMATS.find(([signature]) => signature.test(head));
  if (format) throw notText(label, format[1]);
  if (isGzip(plain)) throw notText(label, 'gzipped twice');
  const encoding = detectUtf16(head);
  if (encoding) return new TextEncoder().encode(new TextDecoder(encoding).decode(plain));
  if (head.includes('\0')) throw notText(label, 'binary');
  return head.startsWith('\xef\xbb\xbf') ? plain.subarray(3) : plain;
}

export function isGzip(bytes: Uint8Array): boolean {
  return bytes[0] === 0x1f && bytes[1] === 0x8b;
}

function gunzip(bytes: Uint8Array, label: string, limit: number): Uint8Array {
  try {
    return gunzipSync(bytes, { maxOutputLength: limit, chunkSize: MIB });
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (code === 'ERR_BUFFER_TOO_LARGE') throw tooLarge(label, limit);
    if (!code?.startsWith('Z_')) throw error;
    const fault = code === 'Z_BUF_ERROR' ? 'truncated' : `damaged (${message})`;
    throw new InputError(`${label}: the gzip data is ${fault}; copy or compress the file again`);
  }
}

/** Without a mark, UTF-16 shows in that one byte of most pairs is zero and the other seldom is. */
function detectUtf16(head: string): 'utf-16le' | 'utf-16be' | undefined {
  if (head.startsWith('\xff\xfe')) return 'utf-16le';
  if (head.startsWith('\xfe\xff')) return 'utf-16be';
  const zeros = [0, 0];
  for (let i = 0; i < head.length; i++) if (head[i] === '\0') zeros[i % 2]++;
  const [even, odd] = zeros;
  if (Math.max(even, odd) <= head.length / 4) return undefined;
  if (odd > 20 * even) return 'utf-16le';
  return even > 20 * odd ? 'utf-16be' : undefined;
}

function tooLarge(label: string, limit: number): InputError {
  const size = limit < MIB ? `${limit} bytes` : `${limit / MIB} MiB`;
  return new InputError(`${label}: the file is over the limit of ${size} when unpacked`);
}

function notText(label: string, format: string): InputError {
  return new InputError(`${label}: the file is ${format}; save it as plain or gzipped text`);
}
