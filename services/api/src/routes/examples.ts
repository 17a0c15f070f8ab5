import { listExamples } from '@ritz/problem/document';
import { grantAccess } from '../access/guard.ts';
import type { Routes } from '../context.ts';
import { Example } from '../schemas/example.ts';
import { pageAfter, pageOf, PageQuery, readPage } from '../schemas/page.ts';
import { errors, json } from '../schemas/responses.ts';

const schema = {
  operationId: 'listExamples',
  summary: 'List the built-in problems, by name',
  tags: ['jobs'],
  querystring: PageQuery,
  response: { 200: json('A page of examples.', pageOf(Example)), ...errors },
};

export const exampleRoutes: Routes = async (app, { examplesFolder }) => {
  grantAccess(app, 'query');

  app.get('/v1/examples', { schema }, (request) =>
    readPage(request.query, async (page) =>
      pageAfter(await listExamples(examplesFolder), ({ name }) => name, page),
    ),
  );
};
