import { createHash } from 'node:crypto';
import { InputError, quote } from '@ritz/errors';
import {
  checkUploadSizes,
  parseDocument,
  readExample,
  uploadedFiles,
  withTraining,
  type ProblemSource,
} from '@ritz/problem/document';
import { shapeChecker } from '@ritz/schema';
import { parseJson } from './http/bodies.ts';
import type { Part } from './http/multipart.ts';
import { LIMITS } from './limits.ts';
import { Submission } from './schemas/submission.ts';

export interface SubmissionRequest {
  /** The bytes of a JSON body, or the parts of a form. */
  readonly body: Uint8Array | readonly Part[];
  readonly examplesFolder: string;
}

const checkSubmission = shapeChecker(Submission, 'body');

/** A checked problem, with a digest of its files' names and contents. */
export async function readSubmission({
  body,
  examplesFolder,
}: SubmissionRequest): Promise<ProblemSource & { digest: string }> {
  const source = await (body instanceof Uint8Array
    ? fromJson(checkSubmission(parseJson(body, LIMITS.submission) ?? {}), examplesFolder)
    : fromParts(body));
  return { ...source, digest: digestOf(source.files) };
}

export function digestOf(files: ProblemSource['files']): string {
  const digest = createHash('sha256');
  for (const [name, bytes] of files) {
    digest.update(JSON.stringify([name, bytes.length])).update(bytes);
  }
  return digest.digest('hex');
}

async function fromJson(body: Submission, examplesFolder: string): Promise<ProblemSource> {
  const { problem, files, example, training = {} } = body;
  let source: ProblemSource;
  if (problem !== undefined && example === undefined) {
    const uploads = Object.entries(files ?? {}).map(
      ([name, text]) => [name, Buffer.from(text)] as const,
    );
    source = await withUploads(parseDocument(problem, 'problem'), new Map(uploads));
  } else if (example !== undefined && problem === undefined) {
    if (files) throw new InputError('body: "files" goes with "problem"; an example has its own');
    source = await readExample(examplesFolder, example);
  } else {
    throw new InputError('body: give either "problem" (a document) or "example" (a name)');
  }
  return { ...source, document: withTraining(source.document, training) };
}

async function fromParts(parts: readonly Part[]): Promise<ProblemSource> {
  const documents = parts.filter(({ field }) => field === 'problem');
  if (documents.length !== 1) {
    throw new InputError(
      `body: ${documents.length} parts are named "problem"; send the document in exactly one`,
    );
  }
  const uploads = new Map<string, Uint8Array>();
  for (const { field, name, bytes } of parts) {
    if (field === 'problem') continue;
    if (Buffer.compare(uploads.get(name) ?? bytes, bytes) !== 0) {
      throw new InputError(`body: two different files are named ${quote(name)}; rename one`);
    }
    uploads.set(name, bytes);
  }
  const source = await withUploads(parseDocument(documents[0].bytes, documents[0].name), uploads);
  // A spare file does no harm, but a spare field is an option that would silently have no effect.
  const used = new Set(source.files.values());
  const stray = parts.find(
    (part) => !part.isFile && part !== documents[0] && !used.has(part.bytes),
  );
  if (stray) {
    throw new InputError(
      `body: the part ${quote(stray.field)} has no file name; send only the document, ` +
        'with any options in it, and its files',
    );
  }
  return source;
}

/** A submitted document's file names are looked up among its uploads, and nowhere else. */
async function withUploads(
  document: ProblemSource['document'],
  uploads: ReadonlyMap<string, Uint8Array>,
): Promise<ProblemSource> {
  const bytesOf = (name: string): Uint8Array => uploads.get(name)!;
  const files = await uploadedFiles(document, [...uploads.keys()], bytesOf, checkUploadSizes);
  return { document, files };
}
