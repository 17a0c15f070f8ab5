// Units as text beside numbers. The console uses this too, so it imports only types.
import type { ModelSummary } from './schemas/index.ts';

export function withUnit(text: string, unit?: string): string {
  return unit ? `${text} ${unit}` : text;
}

/** Of a parameter or an output. */
export function labelsOf(
  { parameters, outputDetails }: ModelSummary,
  name: string,
): { readonly unit?: string; readonly description?: string } {
  return parameters.find((own) => own.name === name) ?? outputDetails?.[name] ?? {};
}

export function unitOf(model: ModelSummary, name: string): string | undefined {
  return labelsOf(model, name).unit;
}

/** Of a derivative along some parameters. */
export function unitOfSlope(
  unit: string | undefined,
  ...along: (string | undefined)[]
): string | undefined {
  return unit && [unit, ...along.filter(Boolean)].join(' per ');
}
