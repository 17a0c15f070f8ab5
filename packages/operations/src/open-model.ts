import type { ModelData, ModelSummary } from '@ritz/model';
import { openSurrogate } from '@ritz/online';
import { Answers } from '@ritz/studies';

/** A model that is ready to be queried. */
export interface OpenModel {
  readonly summary: ModelSummary;
  readonly answers: Answers;
}

export function answersOf(id: string, model: ModelData): Answers {
  return new Answers(id, openSurrogate(model), model.outputDetails, model.meshErrors);
}

export function openModel({
  summary,
  model,
}: {
  summary: ModelSummary;
  model: ModelData;
}): OpenModel {
  return { summary, answers: answersOf(summary.id, model) };
}
