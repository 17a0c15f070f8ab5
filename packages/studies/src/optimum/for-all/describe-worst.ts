import type { ConstraintValue, Design } from '@ritz/model';
import type { Vector } from '@ritz/optimize';
import { describeDesign } from '../describe-design.ts';
import type { Uncertain } from './uncertain.ts';
import type { Worst } from './worst-case.ts';

/** JSON has no infinity. */
const capped = (bound = Infinity): number => Math.min(bound, Number.MAX_VALUE);

/**
 * What a reply says of a design, from the worst case of each role. A constraint with one limit gets the
 * other end of its interval from that role's `otherSide`.
 */
export function describeWorst(
  uncertain: Uncertain,
  worst: readonly Worst[],
  otherSide: (role: number) => Worst | undefined,
  margins: readonly number[],
): Design {
  const { nominal, roles } = uncertain;
  const constraints = nominal.constraints.map((given, c): ConstraintValue => {
    const own = nominal.limits.flatMap(({ formula }, l) => (formula === c + 1 ? [l + 1] : []));
    const excess = (k: number): number => worst[k].bound - roles[k].sign * roles[k].limit!;
    const side = (sign: number): Worst | undefined =>
      worst[own.find((k) => roles[k].sign === sign) ?? -1] ?? otherSide(own[0]);
    const nearest = own.reduce((a, b) => (excess(b) > excess(a) ? b : a));
    const { design, unit, value } = worst[nearest];
    return {
      ...given,
      value: roles[nearest].sign * value,
      lower: -capped(side(-1)?.bound),
      upper: capped(side(1)?.bound),
      satisfied: excess(nearest) <= 0,
      active: own.some((k) => excess(k) >= -2 * margins[k]),
      worstAt: uncertain.caseOf(design.region.named(unit)),
    };
  });
  const [{ design, value, lower, bound }] = worst;
  const k = worst.findIndex(({ fault }) => fault !== undefined);
  return {
    ...describeDesign(
      design,
      shownCase(uncertain, worst),
      'a worst case has kinks; a global search gives a proof instead',
    ),
    objective: {
      value: nominal.sign * value,
      bound: capped(Math.max(bound - value, value - lower) * (1 + 2 * Number.EPSILON)),
    },
    constraints,
    feasible: constraints.every(({ satisfied }) => satisfied),
    ...(k >= 0 && { warning: `"${roles[k].text}" has no worst case: ${worst[k].fault}` }),
  };
}

/** The objective's worst case. If it is as bad at that of the nearest limit, as a cost is, then that one. */
export function shownCase({ roles }: Uncertain, worst: readonly Worst[]): Vector {
  const [{ design, unit, value }] = worst;
  const excesses = roles.map(({ sign, limit }, k) =>
    limit === undefined ? -Infinity : (worst[k].value - sign * limit) / (Math.abs(limit) || 1),
  );
  const other = worst[excesses.indexOf(Math.max(...excesses))]?.unit ?? unit;
  const reading = design.read(design.region.point(other));
  return typeof reading !== 'string' && roles[0].sign * reading.values[0].value === value
    ? other
    : unit;
}
