import { VTU_TYPE } from '@ritz/field';
import { bytesIn, FieldAnswer } from '@ritz/model';
import { jsonPieces, NO_MESH, vtuPieces } from '@ritz/operations';
import { encode } from 'cborg/extended';
import Type from 'typebox';
import type { Routes } from '../context.ts';
import { chooseType } from '../http/accept.ts';
import { HttpError } from '../http/problem.ts';
import { inTurn } from '../in-turn.ts';
import { LIMITS } from '../limits.ts';
import { streamOf } from '../memory/replies.ts';
import { operationSchema } from '../schemas/operation.ts';
import { Bytes, errors } from '../schemas/responses.ts';

const JSON_TYPE = 'application/json';
const CBOR_TYPE = 'application/cbor';

const schema = {
  ...operationSchema('field'),
  description:
    `To \`Accept: ${CBOR_TYPE}\` the same answer comes as CBOR, with typed arrays. ` +
    `A model with a mesh also answers as VTU, to \`Accept: ${VTU_TYPE}\`.`,
  response: {
    200: {
      description: 'The answer.',
      content: {
        [JSON_TYPE]: { schema: FieldAnswer },
        [CBOR_TYPE]: { schema: Bytes },
        [VTU_TYPE]: { schema: Type.String() },
      },
    },
    ...errors,
  },
};

export const fieldRoutes: Routes = async (app, { models, replies }) => {
  app.post('/v1/models/:ref/field', { schema }, async ({ params, body, headers }, reply) => {
    const model = await models.load(params.ref);
    const field = await models.loadField(model, body);
    const offered = [JSON_TYPE, ...(field.mesh ? [VTU_TYPE, 'application/xml'] : []), CBOR_TYPE];
    const type = chooseType(headers.accept, offered);
    if (type === undefined) {
      const cause = field.mesh ? '' : `${NO_MESH}; `;
      throw new HttpError(406, `Accept: ${cause}ask for ${offered.join(' or ')}`);
    }
    const isVtu = type !== JSON_TYPE && type !== CBOR_TYPE;
    const content = await inTurn(() => {
      const answer = model.answers.fieldArrays(isVtu ? { ...body, mesh: 'all' } : body, field);
      if (type === CBOR_TYPE) return encode(answer);
      const pieces = isVtu ? vtuPieces(answer, body.parameters ?? {}) : jsonPieces(answer);
      const bytes = bytesIn(answer);
      if (bytes <= LIMITS.smallReply) return [...pieces].join('');
      replies.hold(reply.raw, bytes);
      return streamOf(pieces);
    });
    return reply.type(type === JSON_TYPE ? `${type}; charset=utf-8` : type).send(content as never);
  });
};
