import swagger from '@fastify/swagger';
import swaggerUi from '@fastify/swagger-ui';
import * as model from '@ritz/model';
import { StudyAnswer, StudyRequest } from '@ritz/operations';
import { ProblemDocument, TrainingOptions } from '@ritz/problem/document';
import type { FastifyInstance } from 'fastify';
import { grantAccess } from './access/guard.ts';
import { ProblemDetails } from './http/problem.ts';
import { Example } from './schemas/example.ts';
import { JobReply } from './schemas/job.ts';
import { Submission } from './schemas/submission.ts';
import { Failure } from './umbridge/schemas.ts';

/** The schemas that the document names. A generated client takes the names of its types from here. */
const COMPONENTS = {
  Alias: model.Alias,
  Bounded: model.Bounded,
  CalibrateAnswer: model.CalibrateAnswer,
  CalibrateRequest: model.CalibrateRequest,
  Distribution: model.Distribution,
  ErrorBoundAnswer: model.ErrorBoundAnswer,
  Example,
  FieldAnswer: model.FieldAnswer,
  FieldQuery: model.FieldQuery,
  GradientAnswer: model.GradientAnswer,
  GradientQuery: model.GradientQuery,
  Guarantee: model.Guarantee,
  Job: JobReply,
  ModelSummary: model.ModelSummary,
  Observation: model.Observation,
  OptimizeAnswer: model.OptimizeAnswer,
  OptimizeRequest: model.OptimizeRequest,
  ParetoAnswer: model.ParetoAnswer,
  ParetoRequest: model.ParetoRequest,
  OutputValue: model.OutputValue,
  Point: model.Point,
  ProblemDetails,
  ProblemDocument,
  Progress: model.Progress,
  Query: model.Query,
  QueryOptions: model.QueryOptions,
  SimulateAnswer: model.SimulateAnswer,
  SimulateRequest: model.SimulateRequest,
  StateSpace: model.StateSpace,
  StateSpaceRequest: model.StateSpaceRequest,
  SolveAnswer: model.SolveAnswer,
  StudyAnswer,
  StudyRequest,
  Statistic: model.Statistic,
  Submission,
  SweepAnswer: model.SweepAnswer,
  SweepQuery: model.SweepQuery,
  TrainingOptions,
  UmBridgeError: Failure,
  UncertaintyAnswer: model.UncertaintyAnswer,
  UncertaintyRequest: model.UncertaintyRequest,
  VerificationReport: model.VerificationReport,
  VerificationRequest: model.VerificationRequest,
};

const TAGS = [
  { name: 'jobs', description: 'Training, and the jobs that do it.' },
  { name: 'models', description: 'The trained models.' },
  { name: 'queries', description: 'What a model answers.' },
  { name: 'umbridge', description: 'UM-Bridge 1.0, for uncertainty quantification tools.' },
  { name: 'service', description: 'For whoever runs the server.' },
];

const KEYS =
  'Needed only if the server has keys. Each route names its role; `train` may also query.';

/** Describes every route added after it, at /openapi.json and /docs. */
export async function addOpenApi(app: FastifyInstance, version: string): Promise<void> {
  await app.register(swagger, {
    openapi: {
      openapi: '3.1.0',
      info: {
        title: 'Ritz',
        description: 'Certified reduced basis models as a service.',
        version,
        license: { name: 'MIT', identifier: 'MIT' },
      },
      servers: [{ url: '/' }],
      tags: TAGS,
      components: {
        schemas: COMPONENTS as Record<string, object>,
        securitySchemes: { apiKey: { type: 'http', scheme: 'bearer', description: KEYS } },
      },
    },
    transform: ({ schema, url, route }) => {
      const { access = 'train' } = route.config ?? {};
      const security = access === 'public' ? [] : [{ apiKey: [access] }];
      return { url, schema: { ...schema, security } };
    },
    transformObject: (document) =>
      referToComponents((document as { openapiObject: object }).openapiObject),
  });
  await app.register(async (group) => {
    grantAccess(group, 'public');
    await group.register(swaggerUi, { routePrefix: '/docs', theme: { title: 'Ritz' } });
    group.get('/openapi.json', { schema: { hide: true } }, () => app.swagger());
  });
}

/** The routes hold their schemas whole. This puts a reference in place of each copy of a named one. */
function referToComponents<Document extends object>(document: Document): Document {
  const { schemas } = (document as { components: { schemas: Record<string, object> } }).components;
  const names = new Map(Object.entries(schemas).map(([name, s]) => [JSON.stringify(s), name]));
  const text = JSON.stringify(document, function (this: unknown, _key, value: unknown) {
    const name = this === schemas ? undefined : names.get(JSON.stringify(value));
    return name === undefined ? value : { $ref: `#/components/schemas/${name}` };
  });
  return JSON.parse(text) as Document;
}
