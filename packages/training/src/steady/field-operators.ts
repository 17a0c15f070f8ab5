import { format, ONE } from '@ritz/expression';
import { fromTriplets, rowIndices, submatrix, type SparseMatrix } from '@ritz/linalg';
import type { FieldData } from '@ritz/online';
import type { AffineSystem, FieldOperator } from '@ritz/problem';
import type { PreparedSystem } from '../prepare/prepared-system.ts';

/** A system's named fields as a model stores them. A saddle point that has none gets its blocks. */
export function fieldOperators(
  system: AffineSystem,
  prepared: PreparedSystem,
  blocks?: readonly { readonly unknowns: Int32Array }[],
): FieldData['operators'] {
  const fields = system.fields ?? (system.control ? undefined : blockFields(system, prepared));
  const blocksIn = ({ column }: SparseMatrix, offset: number): Int32Array => {
    const used = new Set(column.map((j) => j + offset));
    const isUsed = (place: number): boolean => used.has(prepared.kept[place]);
    return Int32Array.from(blocks!.keys()).filter((i) => blocks![i].unknowns.some(isUsed));
  };
  return fields?.map((field) => ({
    ...storedOperator(field),
    ...(blocks && { blocks: blocksIn(field.extraction, field.offset ?? 0) }),
  }));
}

export function storedOperator(field: FieldOperator): NonNullable<FieldData['operators']>[number] {
  const { name, components, extraction, offset = 0, gram, scale, mean = [] } = field;
  return {
    name,
    components,
    extraction,
    offset,
    gram,
    scale: format(scale),
    mean: mean.map(({ coefficient, vector }) => ({ coefficient: format(coefficient), vector })),
  };
}

/** Each in the order of the user's unknowns, and in its own block of the inner product. */
function blockFields(
  { pressure, unknowns }: AffineSystem,
  { innerProduct, kept }: PreparedSystem,
): FieldOperator[] | undefined {
  if (pressure === undefined) return undefined;
  const [rows, columns] = [rowIndices(innerProduct), innerProduct.column].map((places) =>
    places.map((place) => kept[place]),
  );
  const whole = fromTriplets(unknowns, unknowns, rows, columns, innerProduct.values);
  const pressures = new Set(pressure);
  const velocity = new Int32Array(unknowns).map((_, i) => i).filter((i) => !pressures.has(i));
  return Object.entries({ velocity, pressure }).map(([name, block]) => ({
    name,
    extraction: fromTriplets(
      block.length,
      unknowns,
      block.map((_, k) => k),
      block,
      new Float64Array(block.length).fill(1),
    ),
    gram: submatrix(whole, block),
    scale: ONE,
  }));
}
