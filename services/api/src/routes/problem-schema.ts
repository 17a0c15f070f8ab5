import { DOCUMENT_SCHEMA } from '@ritz/problem/document';
import Type from 'typebox';
import type { Routes } from '../context.ts';
import { errors, json } from '../schemas/responses.ts';

const schema = {
  operationId: 'getProblemSchema',
  summary: "The problem document's JSON Schema, for editors",
  tags: ['jobs'],
  response: { 200: json('The schema.', Type.Record(Type.String(), Type.Unknown())), ...errors },
};

export const problemSchemaRoutes: Routes = async (app) => {
  // Editors send no key.
  app.get(
    '/v1/schemas/problem.json',
    { schema, config: { access: 'public' } },
    () => DOCUMENT_SCHEMA,
  );
};
