import { InputError } from '@ritz/errors';
import type { Design, OptimizeAnswer, OptimizeRequest, Surrogate } from '@ritz/model';
import { multiStart, spreadPoints, type Method, type Minimum } from '@ritz/optimize';
import { certify } from './certificate.ts';
import { describeDesign } from './describe-design.ts';
import { DesignProblem } from './design-problem.ts';
import { describeViolations, diagnose } from './infeasibility.ts';
import { sampling } from './sampling.ts';

const MOST_MINIMA = 100;
/** How long after the time limit the other minima are still described. */
const DESCRIBING_SECONDS = 1;

/** Minimises or maximises an expression of outputs and parameters. The request's targets are in force. */
export function optimize(
  surrogate: Surrogate,
  request: OptimizeRequest,
  { size, seconds }: { readonly size: number; readonly seconds: number },
): Omit<OptimizeAnswer, 'model' | 'size' | 'guarantee'> {
  const started = performance.now();
  const isLate = (grace = 0): boolean => performance.now() - started >= 1000 * (seconds + grace);
  const design = new DesignProblem(surrogate, request, size);
  const { region, sign } = design;
  const method = chooseMethod(design, request);
  const problem = sampling(design);
  if (Object.keys(request.start ?? {}).length > 0 && problem(region.start, 2) === undefined)
    throw new InputError(`start: ${whyUndefined(design)}; give another start`);

  const { starts = 1, maxIterations } = request;
  const { ends, late } = multiStart(
    problem,
    [region.start, ...spreadPoints(region.moving.length, starts - 1)],
    { method, maxIterations, isLate },
  );
  if (ends.length === 0) {
    throw new InputError(
      `${whyUndefined(design)}, and no other point tried was any better; give a start or ranges where every expression is defined`,
    );
  }

  const describe = ({ end: { point } }: Minimum): Design =>
    describeDesign(design, point, certify(design, region.point(point)));
  const [best] = ends;
  const found = describe(best);
  const minima: OptimizeAnswer['minima'] = [];
  for (const end of ends.filter(({ status }) => status === 'converged').slice(0, MOST_MINIMA)) {
    if (end !== best && isLate(DESCRIBING_SECONDS)) break;
    const minimum = end === best ? found : describe(end);
    if (minimum.feasible) minima.push({ ...minimum, starts: end.starts });
  }
  const ended = late ? 'time-limit' : best.status;
  const status = ended === 'converged' && !found.feasible ? 'infeasible' : ended;
  const diagnosis =
    status === 'infeasible'
      ? diagnose(design, best.end.point, found.constraints, () => isLate(DESCRIBING_SECONDS))
      : {
          infeasibleReason: `the search was cut short. ${describeViolations(found.constraints)}`,
        };
  return {
    method,
    status,
    ...found,
    ...(found.feasible ? {} : diagnosis),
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
