// The model file's framing, as docs/contributing/model-file.md gives it: a preamble, a JSON header, and sections
// of arrays that can be read and checked one by one.
import { createHash } from 'node:crypto';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { InputError } from '@ritz/errors';
import Type, { type Static } from 'typebox';
import Value from 'typebox/value';
import { FORMAT_1 } from '../schemas/index.ts';
import { extractArrays, restoreArrays } from './arrays.ts';

const FORMAT_VERSION = 2;
const MAGIC = Buffer.from('RITZMODL');
const PREAMBLE_BYTES = 48;
const LONGEST_HEADER = 64 * 2 ** 20;
const ID_DIGITS = 32;
const HASHED_IN_A_TURN = 2 ** 21;

const Section = Type.Object({
  /** From the end of the header. */
  offset: Type.Integer({ minimum: 0 }),
  length: Type.Integer({ minimum: 0 }),
  sha256: Type.String(),
  content: Type.Unknown(),
});
const Header = Type.Object({
  kind: Type.String({ maxLength: 64 }),
  producer: Type.String({ pattern: '^[\\w.+-]{1,64}$' }),
  createdAt: Type.String(),
  sections: Type.Record(Type.String(), Section),
});
type Header = Static<typeof Header>;

/** The bytes from `start` up to `end`, or fewer if the file ends first. */
export type ReadRange = (start: number, end: number) => Promise<Uint8Array>;

export interface Container extends Omit<Header, 'sections'> {
  /** The start of the header's hash, which covers the sections' hashes in turn. */
  readonly id: string;
  readonly byteLength: number;
  readonly sectionNames: readonly string[];
  readSection(name: string): Promise<unknown>;
}

export function damaged(label: string, cause: string): InputError {
  return new InputError(`${label} is damaged: ${cause}. Copy it again, or train it again`);
}

function sha256(...chunks: Uint8Array[]): string {
  return chunks.reduce((hash, chunk) => hash.update(chunk), createHash('sha256')).digest('hex');
}

/** As `sha256`, but a server goes on answering while it checks a large file. */
async function sha256InTurns(bytes: Uint8Array): Promise<string> {
  const hash = createHash('sha256');
  for (let start = 0; start < bytes.length; start += HASHED_IN_A_TURN) {
    if (start > 0) await nextTurn();
    hash.update(bytes.subarray(start, start + HASHED_IN_A_TURN));
  }
  return hash.digest('hex');
}

export function writeContainer(
  origin: Pick<Header, 'kind' | 'producer'> & { createdAt?: string },
  sections: Record<string, unknown>,
): {
  id: string;
  bytes: Uint8Array;
} {
  const header: Header = {
    ...origin,
    createdAt: origin.createdAt ?? new Date().toISOString(),
    sections: {},
  };
  let offset = 0;
  const body = Object.entries(sections).flatMap(([name, data]) => {
    const { content, chunks } = extractArrays(data);
    const length = chunks.reduce((sum, chunk) => sum + chunk.length, 0);
    header.sections[name] = { offset, length, sha256: sha256(...chunks), content };
    offset += length;
    return chunks;
  });
  const json = JSON.stringify(header);
  const text = Buffer.from(json + ' '.repeat(-Buffer.byteLength(json) & 7));
  const digest = sha256(text);
  const preamble = Buffer.alloc(PREAMBLE_BYTES);
  MAGIC.copy(preamble);
  preamble.writeUInt32LE(FORMAT_VERSION, 8);
  preamble.writeUInt32LE(text.length, 12);
  preamble.write(digest, 16, 'hex');
  return { id: digest.slice(0, ID_DIGITS), bytes: Buffer.concat([preamble, text, ...body]) };
}

export async function openContainer(read: ReadRange, label: string): Promise<Container> {
  const readChecked = async (
    start: number,
    length: number,
    digest: string,
    part: string,
  ): Promise<Uint8Array> => {
    const bytes = length === 0 ? new Uint8Array() : await read(start, start + length);
    if (bytes.length < length) throw damaged(label, `it is truncated in its ${part}`);
    if ((await sha256InTurns(bytes)) !== digest)
      throw damaged(label, `its ${part} does not match its checksum`);
    return bytes;
  };
  const preamble = Buffer.from(await read(0, PREAMBLE_BYTES));
  if (!MAGIC.equals(preamble.subarray(0, MAGIC.length))) {
    throw new InputError(`${label} is not a Ritz model file; \`ritz train\` writes one`);
  }
  if (preamble.length < PREAMBLE_BYTES) throw damaged(label, 'it is truncated in its preamble');
  const version = preamble.readUInt32LE(8);
  if (version > FORMAT_VERSION) {
    throw new InputError(
      `${label} has format ${version}, which is newer than this release's ${FORMAT_VERSION}; upgrade Ritz`,
    );
  }
  const headerLength = preamble.readUInt32LE(12);
  if (version === 0 || headerLength > LONGEST_HEADER)
    throw damaged(label, 'its preamble is corrupt');
  const digest = preamble.toString('hex', 16);
  const text = await readChecked(PREAMBLE_BYTES, headerLength, digest, 'header');
  const written = orDamaged(label, () => JSON.parse(new TextDecoder().decode(text)) as object);
  const header = version === 1 ? { ...written, ...FORMAT_1 } : written;
  if (!Value.Check(Header, header)) throw damaged(label, 'its header is incomplete');
  const start = PREAMBLE_BYTES + headerLength;
  return {
    id: digest.slice(0, ID_DIGITS),
    kind: header.kind,
    producer: header.producer,
    createdAt: header.createdAt,
    byteLength: Object.values(header.sections).reduce((sum, { length }) => sum + length, start),
    sectionNames: Object.keys(header.sections),
    readSection: async (name) => {
      if (!Object.hasOwn(header.sections, name)) throw damaged(label, `it has no ${name} section`);
      const { offset, length, sha256, content } = header.sections[name];
      const bytes = await readChecked(start + offset, length, sha256, `${name} section`);
      return orDamaged(label, () => restoreArrays(content, bytes));
    },
  };
}

/** Runs a step that only reads the file's data, so that whatever it throws is the file's fault. */
export function orDamaged<T>(label: string, step: () => T): T {
  try {
    return step();
  } catch (error) {
    throw damaged(label, error instanceof Error ? error.message : String(error));
  }
}
