// Why a fit's numbers may mislead.
import { dot } from '@ritz/linalg';
import type { CalibrateAnswer, FittedOutput, FittedParameter } from '@ritz/model';

/** A fit is poor if noise alone would be as bad less often than this. */
const POOR = 1e-3;
/** Such a correlation of neighbouring residuals makes standard errors too small by a third. */
const PATTERN = 0.4;
const CUT_SHORT = { 'time-limit': 'time', 'iteration-limit': 'iterations' };

export function warningsOf(answer: Omit<CalibrateAnswer, 'warnings'>, hasNoise: boolean): string[] {
  const { status, parameters, outputs, undetermined, alternatives, pValue } = answer;
  const warnings: string[] = [];
  const warn = (names: readonly string[], text: (list: string) => string): void => {
    if (names.length > 0) warnings.push(text(names.join(', ')));
  };
  const determined = (test: (own: FittedParameter, sd: number) => boolean): string[] =>
    Object.keys(parameters).filter((name) => {
      const { sd } = parameters[name];
      return sd !== null && test(parameters[name], sd);
    });
  const names = Object.keys(outputs);

  if (status !== 'converged')
    warnings.push(`the search ran out of ${CUT_SHORT[status]}, so a better fit may exist`);
  warn(
    undetermined,
    (list) =>
      `the readings do not determine ${list}; give a value to one of those, or add readings of another kind`,
  );
  if (alternatives.length > 0)
    warnings.push('other values, far from these, fit about as well; see the alternatives');
  warn(
    determined(({ edge }) => edge !== undefined),
    (list) =>
      `the fit is at the edge of the range of ${list}, and the best value may lie beyond it; the errors given do not allow for that`,
  );
  if (pValue !== null && pValue < POOR) {
    const start = names.some((name) => outputs[name].times) ? ', how the run starts' : '';
    warnings.push(
      `the residuals are too large for the noise given, so the standard errors are too small; check the noise, the known parameters${start} and the problem`,
    );
  }
  warn(
    names.filter((name) => hasPattern(outputs[name])),
    (list) =>
      `the residuals of ${list} follow a pattern in time, so the standard errors, which take them as independent, are too small`,
  );
  if (!hasNoise && new Set(names.map((name) => outputs[name].unit)).size > 1)
    warnings.push(
      'outputs of different units were taken to have the same noise; give that of each',
    );
  warn(
    determined(({ modelError }, sd) => modelError! > sd),
    (list) =>
      `the model's bounds may move ${list} by more than a standard error; train to a lower tolerance`,
  );
  warn(
    determined(({ meshError = 0 }, sd) => meshError > sd),
    (list) =>
      `the mesh's error may move ${list} by more than a standard error; train on a finer mesh`,
  );
  warn(
    determined(({ stepError = 0 }, sd) => stepError > sd),
    (list) =>
      `the length of the steps moves ${list} by more than a standard error; ask for more substeps`,
  );
  return warnings;
}

/** Residuals that are far below the noise, or within the bounds, are smooth for no reason of note. */
function hasPattern({ times, observations, residuals, bounds, noise }: FittedOutput): boolean {
  const squares = dot(residuals, residuals);
  const { length } = residuals;
  if (!times || squares <= Math.max(dot(bounds, bounds), (length * noise ** 2) / 10)) return false;
  const products = residuals.reduce(
    (sum, own, j) => (observations[j - 1] === observations[j] ? sum + own * residuals[j - 1] : sum),
    0,
  );
  return products / squares > Math.max(PATTERN, 3 / Math.sqrt(length));
}
