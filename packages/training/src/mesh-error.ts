import type { VerificationReport } from '@ritz/model';
import type { AffineSystem } from '@ritz/problem';
import { withExpressionValues } from './expressions.ts';
import { FullProblem } from './full/full-problem.ts';

/**
 * Adds each output's value on a mesh with edges half as long, and an estimate of its error on the
 * model's own mesh: twice the change, which is right if refining halves the error and too much if it
 * does better.
 */
export function withMeshError(
  verification: VerificationReport,
  refined: AffineSystem,
  onPoint: (share: number) => void,
): VerificationReport {
  const problem = new FullProblem(refined);
  const points = verification.points.map((point, k, { length }) => {
    onPoint(k / length);
    const at = refined.parameters.map(({ name }) => point.parameters[name]);
    const finer = withExpressionValues(refined, at, problem.solve(at).outputs);
    const outputs = Object.entries(point.outputs).map(([name, output]) => {
      const value = finer[name];
      if (Number.isNaN(value)) return [name, output] as const;
      return [
        name,
        { ...output, refined: value, meshError: 2 * Math.abs(value - output.full) },
      ] as const;
    });
    return { ...point, outputs: Object.fromEntries(outputs) };
  });
  return { ...verification, refinedUnknowns: refined.unknowns, points };
}
