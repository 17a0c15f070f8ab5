import { shapeChecker } from '@ritz/schema';
import type { FastifySchemaCompiler } from 'fastify';
import type { TObject, TSchema } from 'typebox';

/**
 * Validates a part of a request as it is: nothing is coerced, dropped or defaulted, except that the
 * numbers and flags of a query string arrive as text. A body that is left as bytes is the route's to check.
 */
export const compileValidator: FastifySchemaCompiler<TSchema> = ({ schema, httpPart }) => {
  const isQueryString = httpPart === 'querystring';
  const check = shapeChecker(schema, isQueryString ? 'query string' : String(httpPart));
  return (sent: unknown) => {
    if (sent instanceof Uint8Array) return true;
    // Fastify passes an absent body as null.
    const value = isQueryString ? readValues(schema as TObject, sent as object) : (sent ?? {});
    try {
      return { value: check(value) };
    } catch (error) {
      return { error: error as Error };
    }
  };
};

function readValues({ properties }: TObject, query: object): object {
  return Object.fromEntries(
    Object.entries(query).map(([key, text]: [string, unknown]) => {
      const { type } = (properties[key] ?? {}) as { type?: string };
      if (type === 'boolean' && (text === 'true' || text === 'false'))
        return [key, text === 'true'];
      const wanted = type === 'number' || type === 'integer';
      const given = typeof text === 'string' && text.trim() !== '' && !Number.isNaN(Number(text));
      return [key, wanted && given ? Number(text) : text];
    }),
  );
}
