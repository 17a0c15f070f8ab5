import { quote } from '@ritz/errors';
import { outputsOf } from './affine-parts.ts';
import { fail } from './formulas.ts';
import type { ProblemDocument } from './schema.ts';

export interface Labels {
  description?: string;
  outputDetails?: Record<string, { unit?: string; description?: string }>;
}

/** The words of a document that its model shows. Any part of an output may give the whole its own. */
export function labelsOf(document: ProblemDocument): Labels {
  const labels: Labels = document.description ? { description: document.description } : {};
  for (const [entry, path] of outputsOf(document)) {
    for (const key of ['unit', 'description'] as const) {
      if (!entry[key]) continue;
      const details = (labels.outputDetails ??= {});
      const own = (details[path[1]] = { ...details[path[1]] });
      if ((own[key] ??= entry[key]) !== entry[key]) {
        fail([...path, key], `an earlier part has ${quote(own[key])}; give the output one ${key}`);
      }
    }
  }
  return labels;
}
