// An Abaqus or CalculiX mesh may include other files, which the document does not name.
import { InputError } from '@ritz/errors';
import { decodeText, isGzip } from '@ritz/text';
import { LIMITS } from './limits.ts';
import type { ProblemSource } from './schema.ts';

const CHUNK_BYTES = 2 ** 20;
/** Longer than anything that `INPUT` matches. */
const OVERLAP = 4096;
/** The option may be on a continuation line, which starts with a letter. */
const INPUT =
  /[\r\n][ \t]{0,80}\*[ \t]{0,80}(?:include|node|element|nset|elset)[ \t]{0,80}(?:,\s{0,80}[a-z][^,\r\n]{0,200}){0,8}?,\s{0,80}input[ \t]{0,80}=((?:"[^"\r\n]{0,1000}"|[^",\r\n]){1,1000})(?=[,\r\n])/gi;

/** An included file's name in a source. Both programs look for it from the first file's folder. */
export function includedName(meshFile: string, input: string): string {
  return /^([a-z]:)?[\\/]/i.test(input) ? input : meshFile.replace(/[^\\/]*$/, '') + input;
}

/** A source's files, with all that its mesh includes. `read` gives the files of some names, or throws. */
export async function withIncludes(
  { document, files: given }: ProblemSource,
  read: (names: string[]) => Promise<ReadonlyMap<string, Uint8Array>>,
): Promise<Map<string, Uint8Array>> {
  const files = new Map(given);
  const meshFile = document.mesh?.file;
  const found = new Set<string>();
  let depth = 0;
  for (let names = meshFile === undefined ? [] : [meshFile]; names.length > 0; depth++) {
    if (depth > LIMITS.includeDepth) {
      throw new InputError(`${meshFile}: its includes are over ${LIMITS.includeDepth} deep`);
    }
    const known = found.size;
    for (const name of names) {
      for await (const input of inputsOf(files.get(name)!)) {
        if (found.add(includedName(meshFile!, input)).size <= LIMITS.includes) continue;
        throw new InputError(`${meshFile}: it includes over ${LIMITS.includes} files; join some`);
      }
    }
    names = [...found].slice(known).filter((name) => !files.has(name));
    if (names.length > 0) for (const [name, bytes] of await read(names)) files.set(name, bytes);
  }
  return files;
}

/** It takes constant memory, as the API runs it. Any fault in a file is left to the reader. */
async function* inputsOf(bytes: Uint8Array): AsyncGenerator<string> {
  let [text, size] = ['\n', 0];
  for await (const chunk of chunksOf(bytes)) {
    // Without its zeros and its mark, UTF-16 is as good as Latin-1.
    let piece = Buffer.from(chunk).toString('latin1').replaceAll('\0', '');
    if (size === 0) piece = piece.replace(/^(\xef\xbb\xbf|\xff\xfe|\xfe\xff)/, '');
    if ((size === 0 && piece.includes('$MeshFormat')) || size > LIMITS.fileBytes) return;
    size += chunk.length;
    text = text.slice(-OVERLAP) + piece;
    for (const [, value] of text.matchAll(INPUT)) {
      const name = decodeText(Buffer.from(value, 'latin1'), 'INPUT');
      yield name.replaceAll('"', '').replaceAll('\x1a', '').trim().normalize('NFC');
    }
  }
}

async function* chunksOf(bytes: Uint8Array): AsyncGenerator<Uint8Array> {
  if (isGzip(bytes)) {
    const packed = new Blob([bytes as Uint8Array<ArrayBuffer>]).stream();
    const reader = packed.pipeThrough(new DecompressionStream('gzip')).getReader();
    const next = async (): Promise<Uint8Array | undefined> =>
      (await reader.read().catch(() => undefined))?.value as Uint8Array | undefined;
    for (let chunk = await next(); chunk; chunk = await next()) yield chunk;
  } else {
    for (let at = 0; at < bytes.length; at += CHUNK_BYTES)
      yield bytes.subarray(at, at + CHUNK_BYTES);
  }
  yield Buffer.from('\n');
}
