import { posix } from 'node:path';
import { InputError, quote, unknownName } from '@ritz/errors';
import { referencedFiles } from './affine-parts.ts';
import type { ProblemDocument } from './schema.ts';

/**
 * For each file name as the document writes it, the uploaded name that supplies it. Clients drop or
 * add leading folders, so names also match if one ends with the other and no other reading exists.
 */
export function matchFiles(
  document: ProblemDocument,
  available: readonly string[],
): Map<string, string> {
  const uploads = available.map((name) => ({ name, path: normalize(name) }));
  const matches = new Map<string, string>();
  const claims = new Map<string, string>();
  for (const name of referencedFiles(document)) {
    const path = normalize(name);
    const exact = uploads.filter((upload) => upload.path === path);
    const candidates =
      exact.length > 0
        ? exact
        : uploads.filter((upload) => path.endsWith(upload.path) || upload.path.endsWith(path));
    if (candidates.length === 0) throw notUploaded(name, available);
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

/** One spelling for a path. It starts with a slash, so that an ending is a whole number of parts. */
function normalize(name: string): string {
  return `/${posix.normalize(name.normalize('NFC').replaceAll('\\', '/'))}`;
}

function notUploaded(name: string, available: readonly string[]): InputError {
  const missing = `the document needs the file ${quote(name)}, which was not uploaded`;
  return new InputError(
    available.length === 0
      ? `${missing}; send the document and its files together, as multipart/form-data`
      : `${missing}: ${unknownName('file', name, available)}`,
  );
}

function ambiguous(fault: string): InputError {
  return new InputError(`${fault}; give every file a name of its own, whatever its folder`);
}
