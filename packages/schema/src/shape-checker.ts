import type { Static, TSchema } from 'typebox';
import { Compile, type Validator } from 'typebox/compile';
import { checkShape } from './shape.ts';

/** `checkShape` for one schema, compiled at first use. Only a failure takes the slow path that words it. */
export function shapeChecker<Schema extends TSchema>(
  schema: Schema,
  label: string,
): (value: unknown) => Static<Schema> {
  let compiled: Validator | undefined;
  return (value) =>
    (compiled ??= Compile<TSchema>(schema)).Check(value)
      ? (value as Static<Schema>)
      : checkShape(schema, value, label);
}
