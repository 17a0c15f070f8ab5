import { posix } from 'node:path';
import { InputError, quote, unknownName } from '@ritz/errors';
import { referencedFiles } from './affine-parts.ts';
import { withIncludes } from './includes.ts';
import type { ProblemDocument } from './schema.ts';

/**
 * For each file name as the document writes it, the uploaded name that supplies it. Clients drop or
 * add leading folders, so names also match if one ends with the other and no other reading exists.
 */
export function matchFiles(
  document: ProblemDocument,
  available: readonly string[],
  included: readonly string[] = [],
): Map<string, string> {
  const uploads = available.map((name) => ({ name, path: normalize(name) }));
  const matches = new Map<string, string>();
  const claims = new Map<string, string>();
  for (const name of [...referencedFiles(document), ...included]) {
    const path = normalize(name);
    const exact = uploads.filter((upload) => upload.path === path);
    const candidates =
      exact.length > 0
        ? exact
        : uploads.filter((upload) => path.endsWith(upload.path) || upload.path.endsWith(path));
    if (candidates.length === 0) {
      throw notUploaded(included.includes(name) ? 'mesh' : 'document', name, available);
    }
    const [{ name: upload }, other] = candidates;
    if (other) {
      throw ambiguous(
        `${quote(name)} could be the upload ${quote(upload)} or ${quote(other.name)}`,
      );
    }
    const rival = claims.get(upload) ?? name;
    if (normalize(rival) !== path) {
      throw ambiguous(`the upload ${quote(upload)} could be ${quote(rival)} or ${quote(name)}`);
    }
    claims.set(upload, name);
    matches.set(name, upload);
  }
  return matches;
}

/**
 * The files that a document needs, with those that its mesh includes, from among some uploads.
 * `check` sees them before they are looked into.
 */
export async function uploadedFiles(
  document: ProblemDocument,
  available: readonly string[],
  bytesOf: (upload: string) => Uint8Array | Promise<Uint8Array>,
  check?: (files: ReadonlyMap<string, Uint8Array>) => Promise<void>,
): Promise<Map<string, Uint8Array>> {
  const files = new Map<string, Uint8Array>();
  const included: string[] = [];
  const read = async (names: readonly string[]): Promise<typeof files> => {
    included.push(...names);
    for (const [name, upload] of matchFiles(document, available, included)) {
      if (!files.has(name)) files.set(name, await bytesOf(upload));
    }
    await check?.(files);
    return files;
  };
  return withIncludes({ document, files: await read([]) }, read);
}

/** One spelling for a path. It starts with a slash, so that an ending is a whole number of parts. */
function normalize(name: string): string {
  return `/${posix.normalize(name.normalize('NFC').replaceAll('\\', '/'))}`;
}

function notUploaded(needer: string, name: string, available: readonly string[]): InputError {
  const missing = `the ${needer} needs the file ${quote(name)}, which was not uploaded`;
  return new InputError(
    available.length === 0
      ? `${missing}; send the document and its files together, as multipart/form-data`
      : `${missing}: ${unknownName('file', name, available)}`,
  );
}

function ambiguous(fault: string): InputError {
  return new InputError(`${fault}; give every file a name of its own, whatever its folder`);
}
