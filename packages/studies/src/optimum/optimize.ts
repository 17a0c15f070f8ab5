import { InputError } from '@ritz/errors';
import type { OptimizeAnswer, OptimizeRequest, Surrogate } from '@ritz/model';
import { spreadPoints, type Method } from '@ritz/optimize';
import type { Clock } from './clock.ts';
import { DesignProblem } from './design-problem.ts';
import type { Designs } from './designs.ts';
import { RobustDesigns } from './for-all/robust-designs.ts';
import { Uncertain } from './for-all/uncertain.ts';
import { BestDesign } from './global/best-design.ts';
import { whyNoForms } from './global/forms.ts';
import { DEFAULT_GAP, searchGlobally } from './global/optimum.ts';
import { describeViolations, diagnose, provedInfeasible } from './infeasibility.ts';
import { sampling } from './sampling.ts';

const MOST_MINIMA = 100;

/** Minimises or maximises an expression of outputs and parameters. The request's targets are in force. */
export function optimize(
  surrogate: Surrogate,
  request: OptimizeRequest,
  size: number,
  clock: Clock,
): Omit<OptimizeAnswer, 'model' | 'size'> {
  const { forAll = {}, gap = DEFAULT_GAP, starts = 1, maxIterations } = request;
  const uncertain =
    Object.keys(forAll).length > 0 ? new Uncertain(surrogate, request, size) : undefined;
  const design = uncertain?.nominal ?? new DesignProblem(surrogate, request, size);
  const { region, sign } = design;
  if (request.gap !== undefined && !request.global && !uncertain)
    throw new InputError('gap: it says how close a proof must be; set global, or leave it out');
  if (Object.keys(request.start ?? {}).length > 0 && !sampling(design)(region.start, 2))
    throw new InputError(`start: ${whyUndefined(design)}; give another start`);

  const method = chooseMethod(design.limits.length > 0 || uncertain !== undefined, request);
  const hasKinks = design.formulas.some((formula) => formula.hasKinks);
  const settings = { method, maxIterations, hasKinks, isLate: clock.isLate };
  const designs: Designs = uncertain
    ? new RobustDesigns(uncertain, settings, clock, gap)
    : new BestDesign(design, settings);
  designs.searchFromAll([region.start, ...spreadPoints(region.moving.length, starts - 1)]);
  const global = request.global ? searchGlobally(designs, request, clock) : undefined;
  const best = global?.verdict.optimum ? designs.best : designs.ends.at(0);
  if (best === undefined) {
    throw new InputError(
      `${whyUndefined(design)}, and no other point tried was any better; give a start or ranges where every expression is defined`,
    );
  }

  const found = designs.describe(best.end.point);
  const minima: OptimizeAnswer['minima'] = [];
  const converged = designs.ends.filter(({ status }) => status === 'converged');
  for (const end of converged.slice(0, MOST_MINIMA)) {
    const isBest = end.end === best.end;
    if (!isBest && clock.isOverdue()) break;
    const minimum = isBest ? found : designs.describe(end.end.point);
    if (minimum.feasible) minima.push({ ...minimum, starts: end.starts });
  }
  const ended = global?.status ?? (designs.late ? 'time-limit' : best.status);
  const status = ended === 'converged' && !found.feasible ? 'infeasible' : ended;
  const diagnosis = (): Partial<OptimizeAnswer> => {
    if (global?.isInfeasible) return provedInfeasible(found.constraints);
    return status === 'infeasible'
      ? diagnose(designs, best.end.point, found.constraints, clock.isOverdue)
      : { infeasibleReason: `the search was cut short. ${describeViolations(found.constraints)}` };
  };
  return {
    guarantee: surrogate.guarantee,
    ...(uncertain && describeCoverage(design)),
    method,
    status,
    ...found,
    ...global?.verdict,
    ...(found.feasible ? {} : diagnosis()),
    minima,
    iterations: best.path.length - 1,
    evaluations: design.tally.evaluations,
    history: best.path.map(({ point, objective, violation }) => ({
      parameters: designs.named(point),
      objective: sign * objective,
      violation,
    })),
  };
}

/** Bounds over the uncertain parameters are estimates if they rest on local searches. */
function describeCoverage(design: DesignProblem): Partial<OptimizeAnswer> {
  const cause = whyNoForms(design);
  if (cause === undefined) return { forAllProved: true };
  const forAllReason = `the worst cases were searched for and are not proved, since ${cause}`;
  return { guarantee: 'estimate', forAllProved: false, forAllReason };
}

/** Hessians are cheap on a reduced model, and both of these use them to end only at minima. */
function chooseMethod(hasLimits: boolean, { method = 'auto' }: OptimizeRequest): Method {
  if (method !== 'auto') return method;
  return hasLimits ? 'interior-point' : 'newton';
}

function whyUndefined(design: DesignProblem): string {
  const { region } = design;
  const point = region.point(region.start);
  const causes = [design.read(point), design.differentiate(point, 2), 'a derivative overflows'];
  return `at ${region.describe(region.start)}, ${causes.find((cause) => typeof cause === 'string')}`;
}
