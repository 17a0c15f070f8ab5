import type { VerificationReport } from '@ritz/model';
import type { AffineSystem } from '@ritz/problem';
import { FullProblem } from '../full/full-problem.ts';
import { errorFrom, solveFiner } from './comparison.ts';

/** A verification assumes only that refining halves the error, and so overstates it if that does better. */
const RATIO = 0.5;

/** Adds each output's value on a mesh with edges half as long, and from that its error on the model's. */
export function withMeshError(
  verification: VerificationReport,
  refined: AffineSystem,
  onPoint: (share: number) => void,
): VerificationReport {
  const problem = new FullProblem(refined);
  const points = verification.points.map((point, k, { length }) => {
    onPoint(k / length);
    const at = refined.parameters.map(({ name }) => point.parameters[name]);
    const finer = solveFiner(refined, problem, at).outputs;
    const outputs = Object.entries(point.outputs).map(([name, output]) => {
      const value = finer[name];
      if (Number.isNaN(value)) return [name, output] as const;
      return [
        name,
        { ...output, refined: value, meshError: errorFrom(Math.abs(value - output.full), RATIO) },
      ] as const;
    });
    return { ...point, outputs: Object.fromEntries(outputs) };
  });
  return { ...verification, refinedUnknowns: refined.unknowns, points };
}
