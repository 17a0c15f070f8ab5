import { ProblemDocument } from './schema.ts';

/** The document's schema as it is published. Draft 7 is the one that every editor reads. */
export const DOCUMENT_SCHEMA: Readonly<Record<string, unknown>> = {
  $schema: 'http://json-schema.org/draft-07/schema#',
  title: 'Ritz problem document',
  ...ProblemDocument,
};
