import { FieldError, quote, unknownName, type FieldPath } from '@ritz/errors';
import type { Static, TSchema } from 'typebox';
import Value from 'typebox/value';

/** The JSON Schema keywords that get wording of their own. */
export interface Schema {
  readonly type?: string;
  readonly const?: unknown;
  readonly enum?: readonly unknown[];
  readonly anyOf?: readonly Schema[];
  readonly properties?: Readonly<Record<string, Schema>>;
  readonly patternProperties?: Readonly<Record<string, Schema>>;
  readonly additionalProperties?: Schema | boolean;
  readonly required?: readonly string[];
  readonly items?: Schema;
}

interface Fault {
  readonly path: FieldPath;
  readonly text: string;
  readonly key?: string;
}

const TYPE_NAMES: Readonly<Record<string, string>> = {
  number: 'a number',
  integer: 'a whole number',
  string: 'a string',
  boolean: 'true or false',
  array: 'a list',
  object: 'an object of keys and values',
};

const LIMIT_WORDS: Readonly<Record<string, (limit: unknown) => string>> = {
  minimum: (limit) => `be at least ${limit}`,
  maximum: (limit) => `be at most ${limit}`,
  exclusiveMinimum: (limit) => `be greater than ${limit}`,
  exclusiveMaximum: (limit) => `be less than ${limit}`,
  minItems: (limit) => atLeast(limit, 'items'),
  maxItems: (limit) => `have at most ${limit} items`,
  minProperties: (limit) => atLeast(limit, 'keys'),
  maxProperties: (limit) => `have at most ${limit} keys`,
  minLength: (limit) => atLeast(limit, 'characters'),
  maxLength: (limit) => `have at most ${limit} characters`,
};

/**
 * Returns `value` itself if it fits `schema`, with nothing coerced, dropped or defaulted. Otherwise
 * throws a `FieldError` for the first field at fault; `label` (a file, or "body") starts its message.
 */
export function checkShape<T extends TSchema>(schema: T, value: unknown, label: string): Static<T> {
  if (Value.Check(schema, value)) return value;
  const { path, text, key } = explain(schema, value, []);
  throw new FieldError(label, path, text, key);
}

/** Finds why `value` does not fit, as deep within it as can be told. */
function explain(schema: Schema, value: unknown, path: FieldPath): Fault {
  const candidates = (schema.anyOf ?? [schema]).filter((option) => isOfKind(option, value));
  if (candidates.length === 0) {
    return { path, text: `must be ${expected(schema)}, not ${describe(value)}` };
  }
  if (schema.anyOf)
    return explain(byType(candidates, value) ?? nearestOption(candidates, value), value, path);
  const inner = isObject(value) ? explainKeys(schema, value, path) : undefined;
  return inner ?? explainItems(schema, value, path) ?? explainLimit(schema, value, path);
}

function explainKeys(
  schema: Schema,
  value: Record<string, unknown>,
  path: FieldPath,
): Fault | undefined {
  const keys = Object.keys(value);
  // A misspelt key comes first, as it is the cause of the missing one.
  const stray = keys.find((key) => schemaOfKey(schema, key) === false);
  if (stray !== undefined) {
    const text = unknownName('key', stray, Object.keys(schema.properties ?? {}));
    return { path, text, key: stray };
  }
  for (const key of keys) {
    const field = schemaOfKey(schema, key);
    if (typeof field === 'object' && value[key] !== undefined && !Value.Check(field, value[key])) {
      return explain(field, value[key], [...path, key]);
    }
  }
  const missing = schema.required?.find((key) => value[key] === undefined);
  if (missing === undefined) return undefined;
  const wanted = expected(schema.properties?.[missing] ?? {});
  return { path, text: `the key "${missing}" is missing; add it, with ${wanted}` };
}

function explainItems({ items }: Schema, value: unknown, path: FieldPath): Fault | undefined {
  if (!items || !Array.isArray(value)) return undefined;
  const index = value.findIndex((item) => !Value.Check(items, item));
  return index < 0 ? undefined : explain(items, value[index], [...path, index]);
}

function explainLimit(schema: Schema, value: unknown, path: FieldPath): Fault {
  const [{ keyword, params, message }] = Value.Errors(schema, value);
  if (!('limit' in params && keyword in LIMIT_WORDS)) return { path, text: message };
  const found = typeof value === 'number' ? `, not ${value}` : '';
  return { path, text: `must ${LIMIT_WORDS[keyword](params.limit)}${found}` };
}

export function schemaOfKey(schema: Schema, key: string): Schema | boolean {
  if (schema.properties && Object.hasOwn(schema.properties, key)) return schema.properties[key];
  const patterns = Object.entries(schema.patternProperties ?? {});
  const match = patterns.find(([pattern]) => new RegExp(pattern, 'u').test(key));
  return match?.[1] ?? schema.additionalProperties ?? true;
}

/** Where each alternative has its own `type`: the one named, or else a schema that asks for a name. */
function byType(options: readonly Schema[], value: unknown): Schema | undefined {
  const types = options.map(({ properties }) => properties?.type?.const);
  if (!isObject(value) || types.includes(undefined)) return undefined;
  return (
    options[types.indexOf(value.type)] ?? {
      properties: { type: { enum: types } },
      required: ['type'],
    }
  );
}

/** The alternative that knows the most of the value's keys is the one that the user meant. */
export function nearestOption(options: readonly Schema[], value: unknown): Schema {
  const keys = isObject(value) ? Object.keys(value) : [];
  const known = options.map(
    ({ properties = {} }) => keys.filter((key) => Object.hasOwn(properties, key)).length,
  );
  return options[known.indexOf(Math.max(...known))];
}

function isOfKind(schema: Schema, value: unknown): boolean {
  if (schema.anyOf) return schema.anyOf.some((option) => isOfKind(option, value));
  if (schema.enum) return schema.enum.includes(value);
  if ('const' in schema) return schema.const === value;
  return schema.type === undefined || Value.Check({ type: schema.type }, value);
}

function expected(schema: Schema): string {
  if (schema.anyOf) return [...new Set(schema.anyOf.map(expected))].join(' or ');
  const choices = schema.enum ?? ('const' in schema ? [schema.const] : undefined);
  if (choices) return choices.map((choice) => JSON.stringify(choice)).join(' or ');
  return schema.type === undefined ? 'a value' : (TYPE_NAMES[schema.type] ?? schema.type);
}

function describe(value: unknown): string {
  if (typeof value === 'string') return `the string ${quote(value)}`;
  if (value === undefined) return 'nothing';
  if (Array.isArray(value)) return 'a list';
  return isObject(value) ? 'an object' : String(value);
}

function atLeast(limit: unknown, unit: string): string {
  return limit === 1 ? 'not be empty' : `have at least ${limit} ${unit}`;
}

export function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}
