import type { TSchema } from 'typebox';
import { isObject, nearestOption, schemaOfKey, type Schema } from './shape.ts';

/**
 * A copy of what a person typed, in the schema's own spelling: a choice may be in any case, and an
 * optional text or section may be left empty. What does not fit is left for `checkShape` to refuse.
 */
export function tidyShape(schema: TSchema, value: unknown): unknown {
  return tidy(schema, value);
}

function tidy(schema: Schema, value: unknown): unknown {
  if (typeof value === 'string') {
    const isSame = (choice: unknown): boolean =>
      typeof choice === 'string' && choice.toLowerCase() === value.toLowerCase();
    return optionsOf(schema).flatMap(choicesOf).find(isSame) ?? value;
  }
  if (Array.isArray(value)) {
    const items = optionsOf(schema).flatMap((option) => option.items ?? []);
    return value.map((item) => tidy({ anyOf: items }, item));
  }
  const objects = optionsOf(schema).filter(({ type }) => type === 'object');
  if (!isObject(value) || objects.length === 0) return value;
  const isNamed = ({ properties }: Schema): boolean =>
    properties?.type?.const !== undefined &&
    properties.type.const === tidy(properties.type, value.type);
  const own = objects.find(isNamed) ?? nearestOption(objects, value);
  const entries = Object.entries(value).flatMap(([key, item]) => {
    const field = schemaOfKey(own, key);
    if (typeof field !== 'object') return [[key, item]];
    const isOptional = Object.hasOwn(own.properties ?? {}, key) && !own.required?.includes(key);
    const mayBeEmpty = isOptional && (field.type === 'string' || field.type === 'object');
    return item === null && mayBeEmpty ? [] : [[key, tidy(field, item)]];
  });
  return Object.fromEntries(entries);
}

function optionsOf(schema: Schema): readonly Schema[] {
  return schema.anyOf?.flatMap(optionsOf) ?? [schema];
}

function choicesOf(schema: Schema): readonly unknown[] {
  return schema.enum ?? [schema.const];
}
