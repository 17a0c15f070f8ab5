import { InputError } from '@ritz/errors';
import { boxCentre } from '@ritz/expression';
import { byParameter, type OptimizeRequest, type Point, type Surrogate } from '@ritz/model';
import { DesignProblem } from '../design-problem.ts';
import { narrowedBox } from '../region.ts';

/** The objective or one side of a constraint. Its worst case is the largest of sign · its expression. */
export interface Role {
  readonly text: string;
  readonly sign: 1 | -1;
  /** The objective has none. */
  readonly limit?: number;
}

/** A request with `forAll`, checked, and the plain design problems into which it falls. */
export class Uncertain {
  /** With the uncertain parameters at the centres of their ranges. */
  readonly nominal: DesignProblem;
  /** The objective, and then each of the nominal problem's limits. */
  readonly roles: readonly Role[];
  private readonly centre: Point;

  constructor(
    private readonly surrogate: Surrogate,
    private readonly request: OptimizeRequest,
    size: number,
  ) {
    const { forAll = {}, ranges, fixed, start } = request;
    const sides = narrowedBox(surrogate.parameters, forAll, 'forAll').filter(({ name }) =>
      Object.hasOwn(forAll, name),
    );
    for (const [field, named = {}] of Object.entries({ ranges, fixed, start })) {
      const twice = sides.find(({ name }) => Object.hasOwn(named, name));
      if (twice) {
        throw new InputError(
          `forAll: ${twice.name} is in ${field} too. An uncertain parameter is not yours to choose; keep one`,
        );
      }
    }
    const centre = boxCentre(sides);
    this.centre = byParameter(sides, (k) => centre[k]);
    const whole = { ...request, fixed: { ...fixed, ...this.centre } };
    const { formulas, limits, sign } = (this.nominal = new DesignProblem(surrogate, whole, size));
    this.roles = [
      { text: formulas[0].text, sign },
      ...limits.map(({ formula, sign, limit }) => ({ text: formulas[formula].text, sign, limit })),
    ];
  }

  /** The uncertain parameters' part of a point. */
  caseOf(point: Point): Point {
    return Object.fromEntries(Object.keys(this.centre).map((name) => [name, point[name]]));
  }

  /** One role alone, over the designs and the uncertain parameters. */
  joint({ text, sign, limit }: Role): DesignProblem {
    const { ranges, forAll, fixed, start } = this.request;
    const goal =
      limit === undefined
        ? { [sign > 0 ? 'minimize' : 'maximize']: text }
        : { minimize: '0', subjectTo: [{ expression: text, [sign > 0 ? 'max' : 'min']: limit }] };
    return this.problem({ ...goal, ranges: { ...ranges, ...forAll }, start, fixed });
  }

  /** The search for a role's worst case, at one design. */
  atDesign({ text, sign }: Role, design: Point): DesignProblem {
    const fixed = Object.entries(design).filter(([name]) => !Object.hasOwn(this.centre, name));
    return this.problem({
      [sign > 0 ? 'maximize' : 'minimize']: text,
      ranges: this.request.forAll,
      fixed: Object.fromEntries(fixed),
    });
  }

  private problem(request: OptimizeRequest): DesignProblem {
    return new DesignProblem(this.surrogate, request, this.nominal.size, this.nominal.tally);
  }
}
