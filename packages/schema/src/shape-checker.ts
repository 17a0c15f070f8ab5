import Type, { type Static, type TSchema } from 'typebox';
import { Compile, type Validator } from 'typebox/compile';
import { checkShape, type Schema } from './shape.ts';

/** `checkShape` for one schema, compiled at first use. Only a failure takes the slow path that words it. */
export function shapeChecker<Own extends TSchema>(
  schema: Own,
  label: string,
): (value: unknown) => Static<Own> {
  let compiled: Validator | undefined;
  return (value) =>
    (compiled ??= Compile<TSchema>(withQuickPoints(schema))).Check(value)
      ? (value as Static<Own>)
      : checkShape(schema, value, label);
}

const ANY_POINT = Type.Record(Type.String(), Type.Number());

const QUICK_POINT = Type.Refine(
  Type.Unsafe<Record<string, unknown>>({ type: 'object' }),
  (point) => {
    for (const name in point) if (!Number.isFinite(point[name])) return false;
    return true;
  },
);

/** TypeBox's own check of numbers by name lists their entries, which takes a tenth of a small solve. */
function withQuickPoints(schema: Schema & { description?: string }): Schema {
  const { properties, items } = schema;
  const bare = JSON.stringify({ ...schema, description: undefined });
  if (bare === JSON.stringify(ANY_POINT)) return QUICK_POINT as Schema;
  if (items) return { ...schema, items: withQuickPoints(items) };
  if (!properties) return schema;
  const own = Object.entries(properties).map(
    ([key, part]) => [key, withQuickPoints(part)] as const,
  );
  return { ...schema, properties: Object.fromEntries(own) };
}
