import { FieldError } from '@ritz/errors';
import { ONE } from '@ritz/expression';
import { heatForm, makeSpace, outflow, P1, P2, type Datum, type DiffusionProblem } from '@ritz/fem';
import type { BuiltSystem } from '../../affine-system.ts';
import { fail } from '../../document/formulas.ts';
import { buildNonlinear } from '../nonlinear.ts';
import type { Setting } from '../setting.ts';
import type { Diffusion } from './schema.ts';

/** For a linear problem that is not affine where interpolation does not reach. `refusal` says where. */
export function buildPointwiseHeat(
  problem: DiffusionProblem & Pick<Diffusion, 'element'>,
  refusal: FieldError,
  setting: Setting,
): BuiltSystem {
  if ([...problem.boundaries.values()].some(({ contact }) => contact)) throw refusal;
  try {
    return buildNonlinearHeat(problem, refusal, setting);
  } catch (error) {
    if (!(error instanceof FieldError)) throw error;
    const reason = `It could be trained as a nonlinear problem, but for this: ${error.message}`;
    return fail(refusal.path, `${refusal.fault}. ${reason}`);
  }
}

/** `cause` is a datum that depends on the solution. */
export function buildNonlinearHeat(
  problem: DiffusionProblem & Pick<Diffusion, 'element'>,
  cause: Pick<Datum, 'path'>,
  setting: Setting,
): BuiltSystem {
  const { shape, control, frequencies, time, domainOf } = setting;
  const hasContact = [...problem.boundaries.values()].some(({ contact }) => contact);
  const stray = Object.entries({ control, frequency: frequencies, contact: hasContact }).find(
    ([, isGiven]) => isGiven,
  );
  if (stray) fail(cause.path, `depends on u, and a nonlinear problem cannot have "${stray[0]}"`);
  const domain = domainOf(makeSpace(shape.mesh, { u: { P1, P2 }[problem.element ?? 'P2'] }));
  const { form, warnings } = heatForm(domain, problem, time !== undefined);
  const built = buildNonlinear(
    form,
    setting,
    ({ flows = [] }) =>
      flows.map(({ over, from, to, factor, path }) => {
        if (from ?? to)
          fail(
            [...path, from ? 'from' : 'to'],
            'is not for a nonlinear problem; give boundaries in "over"',
          );
        return outflow(form, over, [{ expression: ONE, path }], factor, path).part;
      }),
    { time: time && { step: time.step, initial: form.everywhere(time.initial) } },
  );
  return { ...built, warnings: [...shape.warnings, ...warnings] };
}
