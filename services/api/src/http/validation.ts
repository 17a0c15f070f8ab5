import { checkShape } from '@ritz/input';
import type { FastifySchemaCompiler } from 'fastify';
import type { TObject, TSchema } from 'typebox';
import { Compile } from 'typebox/compile';

/**
 * Validates a part of a request as it is: nothing is coerced, dropped or defaulted, except that the
 * numbers of a query string arrive as text. Only a failure takes the slow path that words it.
 */
export const compileValidator: FastifySchemaCompiler<TSchema> = (route) => {
  const { schema, httpPart, contentType = 'application/json' } = route;
  // The schema of any other type only describes bytes, which the route reads itself.
  if (contentType !== 'application/json') return () => true;
  const compiled = Compile(schema);
  const isQueryString = httpPart === 'querystring';
  const label = isQueryString ? 'query string' : String(httpPart);
  return (sent: unknown) => {
    // Fastify passes an absent body as null.
    const value = isQueryString ? readNumbers(schema as TObject, sent as object) : (sent ?? {});
    try {
      return { value: compiled.Check(value) ? value : checkShape(schema, value, label) };
    } catch (error) {
      return { error: error as Error };
    }
  };
};

function readNumbers({ properties }: TObject, query: object): object {
  return Object.fromEntries(
    Object.entries(query).map(([key, text]: [string, unknown]) => {
      const { type } = (properties[key] ?? {}) as { type?: string };
      const wanted = type === 'number' || type === 'integer';
      const given = typeof text === 'string' && text.trim() !== '' && !Number.isNaN(Number(text));
      return [key, wanted && given ? Number(text) : text];
    }),
  );
}
