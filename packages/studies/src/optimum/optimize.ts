import { InputError } from '@ritz/errors';
import type { Design, OptimizeAnswer, OptimizeRequest, Surrogate } from '@ritz/model';
import { spreadPoints, type Method, type Search } from '@ritz/optimize';
import { certify } from './certificate.ts';
import type { Clock } from './clock.ts';
import { describeDesign } from './describe-design.ts';
import { DesignProblem } from './design-problem.ts';
import { BestDesign } from './global/best-design.ts';
import { searchGlobally } from './global/optimum.ts';
import { describeViolations, diagnose, provedInfeasible } from './infeasibility.ts';
import { sampling } from './sampling.ts';

const MOST_MINIMA = 100;

/** Minimises or maximises an expression of outputs and parameters. The request's targets are in force. */
export function optimize(
  surrogate: Surrogate,
  request: OptimizeRequest,
  size: number,
  clock: Clock,
): Omit<OptimizeAnswer, 'model' | 'size' | 'guarantee'> {
  const design = new DesignProblem(surrogate, request, size);
  const { region, sign } = design;
  const method = chooseMethod(design, request);
  if (request.gap !== undefined && !request.global)
    throw new InputError('gap: it is the width of a global proof; set global, or leave it out');
  if (Object.keys(request.start ?? {}).length > 0 && !sampling(design)(region.start, 2))
    throw new InputError(`start: ${whyUndefined(design)}; give another start`);

  const { starts = 1, maxIterations } = request;
  const hasKinks = design.formulas.some((formula) => formula.hasKinks);
  const designs = new BestDesign(design, { method, maxIterations, hasKinks, isLate: clock.isLate });
  designs.searchFromAll([region.start, ...spreadPoints(region.moving.length, starts - 1)]);
  const global = request.global ? searchGlobally(designs, request, clock) : undefined;
  const best = global?.verdict.optimum ? designs.best : designs.ends.at(0);
  if (best === undefined) {
    throw new InputError(
      `${whyUndefined(design)}, and no other point tried was any better; give a start or ranges where every expression is defined`,
    );
  }

  const describe = ({ end: { point } }: Search): Design =>
    describeDesign(design, point, certify(design, region.point(point)));
  const found = describe(best);
  const minima: OptimizeAnswer['minima'] = [];
  const converged = designs.ends.filter(({ status }) => status === 'converged');
  for (const end of converged.slice(0, MOST_MINIMA)) {
    const isBest = end.end === best.end;
    if (!isBest && clock.isOverdue()) break;
    const minimum = isBest ? found : describe(end);
    if (minimum.feasible) minima.push({ ...minimum, starts: end.starts });
  }
  const ended = global?.status ?? (designs.late ? 'time-limit' : best.status);
  const status = ended === 'converged' && !found.feasible ? 'infeasible' : ended;
  const diagnosis = (): Partial<OptimizeAnswer> => {
    if (global?.isInfeasible) return provedInfeasible(found.constraints);
    return status === 'infeasible'
      ? diagnose(design, best.end.point, found.constraints, clock.isOverdue)
      : { infeasibleReason: `the search was cut short. ${describeViolations(found.constraints)}` };
  };
  return {
    method,
    status,
    ...found,
    ...global?.verdict,
    ...(found.feasible ? {} : diagnosis()),
    minima,
    iterations: best.path.length - 1,
    evaluations: design.evaluations,
    history: best.path.map(({ point, objective, violation }) => ({
      parameters: region.named(point),
      objective: sign * objective,
      violation,
    })),
  };
}

/** Hessians are cheap on a reduced model, and both of these use them to end only at minima. */
function chooseMethod({ limits }: DesignProblem, { method = 'auto' }: OptimizeRequest): Method {
  if (method !== 'auto') return method;
  return limits.length > 0 ? 'interior-point' : 'newton';
}

function whyUndefined(design: DesignProblem): string {
  const { region } = design;
  const point = region.point(region.start);
  const causes = [design.read(point), design.differentiate(point, 2), 'a derivative overflows'];
  return `at ${region.describe(region.start)}, ${causes.find((cause) => typeof cause === 'string')}`;
}
