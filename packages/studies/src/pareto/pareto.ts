// The front between two objectives. Each of its designs is the best in one, under a limit on the other.
// Unlike a weighted sum, that also finds the parts of a front that are not convex.
import { InputError, unlessRefused } from '@ritz/errors';
import type {
  OptimizeAnswer,
  OptimizeRequest,
  ParetoAnswer,
  ParetoRequest,
  Point,
} from '@ritz/model';
import type { Answers } from '../answers.ts';
import { Clock, type SearchContext } from '../optimum/clock.ts';
import { Front, type Opening, type Scored } from './front.ts';

export const DEFAULT_COUNT = 17;
const DEFAULT_STARTS = 4;
/** An end gives way by this share of its objective's span, if that gains this much of the other's. */
const [CONCESSION, WORTH_IT] = [1e-9, 0.01];

interface Item extends Scored {
  readonly design: ParetoAnswer['front'][number];
}

export function pareto(
  answers: Answers,
  request: ParetoRequest,
  context: SearchContext = {},
): ParetoAnswer {
  const { count = DEFAULT_COUNT, ...rest } = request;
  const clock = new Clock(context);
  const searches = new Searches(answers, rest, clock);
  const front = new Front<Item>();
  const ends = [0, 1].map((axis) => searches.best(axis));
  for (const end of ends) if (end) front.add(end);
  // Many designs may be equally good in one objective, and the end is the best of those in the other.
  for (const [axis, from] of ends.entries()) {
    if (from === undefined || front.items.length < 2 || clock.isLate()) continue;
    const limit = from.scores[axis] + from.bounds[axis] + CONCESSION * front.span(axis);
    const [better, other] = [searches.within({ from, axis, limit }), 1 - axis];
    if (better && better.scores[other] < from.scores[other] - WORTH_IT * front.span(other)) {
      front.items = front.items.filter((item) => item !== from);
      front.add(better);
    }
  }
  for (let tries = 0; front.items.length < count && tries < 3 * count && !clock.isLate(); tries++) {
    clock.onProgress(front.items.length / count);
    const opening = front.nextOpening(0.25 / count);
    if (opening === undefined) break;
    const found = searches.within(opening);
    if (found) front.add(found);
  }
  return {
    ...searches.summary(front.items.length > 0),
    front: front.items.map(({ design }) => design),
  };
}

/** The optimizations of one request. */
class Searches {
  private readonly shared: OptimizeRequest;
  private readonly goals: readonly { text: string; sign: number }[];
  /** Those that looked for an end, and any other that gave a design. */
  private readonly done: OptimizeAnswer[] = [];

  constructor(
    private readonly answers: Answers,
    { objectives, starts, ...shared }: Omit<ParetoRequest, 'count'>,
    private readonly clock: Clock,
  ) {
    this.shared = { ...shared, starts: starts ?? (shared.global ? 1 : DEFAULT_STARTS) };
    this.goals = objectives.map(({ minimize, maximize }, k) => {
      if ((minimize === undefined) === (maximize === undefined))
        throw new InputError(`objectives[${k}]: give one of minimize and maximize`);
      return { text: (minimize ?? maximize)!, sign: minimize === undefined ? -1 : 1 };
    });
  }

  /** The design that is best in one objective. */
  best(axis: number): Item | undefined {
    const answer = this.optimize(axis, {});
    this.done.push(answer);
    return this.itemOf(answer, axis);
  }

  /** The design that is best in the other objective. */
  within({ from, axis, limit }: Opening<Item>): Item | undefined {
    const { text, sign } = this.goals[axis];
    const own = { expression: text, ...(sign > 0 ? { max: limit } : { min: -limit }) };
    const subjectTo = [...(this.shared.subjectTo ?? []), own];
    const start = this.chosen(from.design.parameters);
    const answer = unlessRefused(() => this.optimize(1 - axis, { subjectTo, start }));
    // The ends have shown that the request is sound, so only this start is at fault.
    if (answer === undefined) return undefined;
    if (answer.feasible) this.done.push(answer);
    return this.itemOf(answer, 1 - axis);
  }

  summary(hasDesigns: boolean): Omit<ParetoAnswer, 'front'> {
    const { done, shared, clock } = this;
    const [{ model, size, targets, infeasibleReason }] = done;
    const unproved = done.find(({ forAllProved }) => forAllProved === false) ?? done[0];
    const { guarantee, forAllProved, forAllReason } = unproved;
    const open = done.find(({ gapMet }) => !gapMet);
    return {
      ...{ model, size, guarantee },
      ...(targets && { targets }),
      status: clock.isLate() ? 'time-limit' : hasDesigns ? 'converged' : 'infeasible',
      ...(!hasDesigns && { infeasibleReason }),
      ...(shared.global && (open?.optimum || !open) && { gapMet: !open }),
      ...(shared.global && open && { optimumReason: open.optimumReason }),
      ...(forAllProved !== undefined && { forAllProved }),
      ...(forAllReason !== undefined && { forAllReason }),
    };
  }

  private itemOf(answer: OptimizeAnswer, axis: number): Item | undefined {
    if (!answer.feasible) return undefined;
    const { parameters, outputs, unanswered, constraints } = answer;
    const there = { fixed: this.chosen(parameters), subjectTo: [], starts: 1 };
    const objectives = [0, 1].map((k) => (k === axis ? answer : this.optimize(k, there)).objective);
    return {
      scores: objectives.map(({ value }, k) => this.goals[k].sign * value),
      bounds: objectives.map(({ bound }) => bound),
      design: {
        parameters,
        objectives,
        outputs,
        ...(unanswered && { unanswered }),
        constraints: constraints.slice(0, this.shared.subjectTo?.length ?? 0),
      },
    };
  }

  /** Without the uncertain parameters. */
  private chosen(parameters: Point): Point {
    const { forAll = {} } = this.shared;
    return Object.fromEntries(
      Object.entries(parameters).filter(([name]) => !Object.hasOwn(forAll, name)),
    );
  }

  private optimize(axis: number, changes: OptimizeRequest): OptimizeAnswer {
    const { text, sign } = this.goals[axis];
    const request = { ...this.shared, ...changes, [sign > 0 ? 'minimize' : 'maximize']: text };
    try {
      return this.answers.optimize(request, { seconds: this.clock.secondsLeft() });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      throw new InputError(error.message.replace(/^m(in|ax)imize:/, `objectives[${axis}].$&`));
    }
  }
}
