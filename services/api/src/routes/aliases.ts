import { quote } from '@ritz/errors';
import { Alias, closed } from '@ritz/model';
import Type from 'typebox';
import { grantAccess } from '../access/guard.ts';
import type { Routes } from '../context.ts';
import { HttpError } from '../http/problem.ts';
import { pageAfter, pageOf, PageQuery, readPage } from '../schemas/page.ts';
import { errors, json, ModelParams } from '../schemas/responses.ts';

const PATH = '/v1/aliases/:alias';
const tags = ['models'];
const one = {
  tags,
  params: Type.Object({ alias: Type.String() }),
  response: { 200: json('The alias.', Alias), ...errors },
};
const config = { access: 'train' } as const;

export const aliasRoutes: Routes = async (app, { catalog, models }) => {
  grantAccess(app, 'query');

  app.get(
    '/v1/aliases',
    {
      schema: {
        operationId: 'listAliases',
        summary: 'List aliases',
        tags,
        querystring: PageQuery,
        response: { 200: json('A page of aliases.', pageOf(Alias)), ...errors },
      },
    },
    (request) =>
      readPage(request.query, async (page) =>
        pageAfter(await catalog.aliases(), ({ alias }) => alias, page),
      ),
  );

  app.get(
    PATH,
    { schema: { operationId: 'getAlias', summary: 'Say which model an alias means', ...one } },
    async ({ params: { alias } }) => (await catalog.alias(alias)) ?? refuse(alias),
  );

  app.put(
    PATH,
    {
      config,
      schema: {
        operationId: 'setAlias',
        summary: 'Make or move an alias',
        description: 'It means the model that `model` means now, until it is moved again.',
        body: Type.Object({ model: ModelParams.properties.ref }, closed),
        ...one,
      },
    },
    async ({ params: { alias }, body, log }) => {
      const id = await models.resolveAfresh(body.model);
      const record = await catalog.setAlias(alias, id).finally(() => models.added(alias));
      if (!record) throw new HttpError(404, `model ${id} has just been deleted`);
      log.info({ alias, model: id }, 'alias set');
      return record;
    },
  );

  app.delete(
    PATH,
    {
      config,
      schema: {
        operationId: 'deleteAlias',
        summary: 'Delete an alias, and keep its model',
        ...one,
        response: { 204: { description: 'Deleted.', type: 'null' }, ...errors },
      },
    },
    async ({ params: { alias }, log }, reply) => {
      if (!(await catalog.deleteAlias(alias).finally(() => models.added(alias)))) refuse(alias);
      log.info({ alias }, 'alias deleted');
      return reply.code(204).send(null);
    },
  );
};

function refuse(alias: string): never {
  throw new HttpError(404, `there is no alias ${quote(alias)}; GET /v1/aliases lists them`);
}
