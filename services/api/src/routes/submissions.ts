import { InputError, quote } from '@ritz/input';
import {
  matchFiles,
  parseDocument,
  readExample,
  withTraining,
  type ProblemSource,
} from '@ritz/problem/document';
import type { Routes } from '../context.ts';
import { acceptMultipart, readParts, type Part } from '../http/multipart.ts';
import { LIMITS } from '../limits.ts';
import { errors, jobAccepted } from '../schemas/responses.ts';
import { Submission, SubmissionParts } from '../schemas/submission.ts';

const schema = {
  operationId: 'submitJob',
  summary: 'Train a model',
  tags: ['jobs'],
  body: {
    content: {
      'application/json': { schema: Submission },
      'multipart/form-data': { schema: SubmissionParts },
    },
  },
  response: { ...jobAccepted, ...errors },
};

export const submissionRoutes: Routes = async (app, { jobs, examplesFolder }) => {
  await acceptMultipart(app);

  app.post('/v1/jobs', { schema, bodyLimit: LIMITS.submission }, async (request, reply) => {
    const { document, files } = request.isMultipart()
      ? fromParts(await readParts(request))
      : await fromJson((request.body ?? {}) as Submission, examplesFolder);
    const job = await jobs.submit({ version: 1, kind: 'train', document }, files);
    return reply.code(202).header('location', `/v1/jobs/${job.id}`).send(job);
  });
};

async function fromJson(body: Submission, examplesFolder: string): Promise<ProblemSource> {
  const { problem, files, example, training = {} } = body;
  let source: ProblemSource;
  if (problem !== undefined && example === undefined) {
    const uploads = Object.entries(files ?? {}).map(
      ([name, text]) => [name, Buffer.from(text)] as const,
    );
    source = withUploads(parseDocument(problem, 'problem'), new Map(uploads));
  } else if (example !== undefined && problem === undefined) {
    if (files) throw new InputError('body: "files" goes with "problem"; an example has its own');
    source = await readExample(examplesFolder, example);
  } else {
    throw new InputError('body: give either "problem" (a document) or "example" (a name)');
  }
  return { ...source, document: withTraining(source.document, training) };
}

function fromParts(parts: readonly Part[]): ProblemSource {
  const documents = parts.filter(({ field }) => field === 'problem');
  if (documents.length !== 1) {
    throw new InputError(
      `body: ${documents.length} parts are named "problem"; send the document in exactly one`,
    );
  }
  const uploads = new Map<string, Buffer>();
  for (const { field, name, bytes } of parts) {
    if (field === 'problem') continue;
    if (uploads.get(name)?.equals(bytes) === false) {
      throw new InputError(`body: two different files are named ${quote(name)}; rename one`);
    }
    uploads.set(name, bytes);
  }
  const source = withUploads(parseDocument(documents[0].bytes, documents[0].name), uploads);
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
function withUploads(
  document: ProblemSource['document'],
  uploads: ReadonlyMap<string, Uint8Array>,
): ProblemSource {
  const matches = [...matchFiles(document, [...uploads.keys()])];
  const files = new Map(matches.map(([written, uploaded]) => [written, uploads.get(uploaded)!]));
  return { document, files };
}
