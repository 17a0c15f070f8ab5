// What leaves through a boundary, taken from the weak form: heat, or the momentum that is a force.
import { FieldError, type FieldPath } from '@ritz/errors';
import { evaluate, variablesOf } from '@ritz/expression';
import type { GroupNames } from '@ritz/mesh';
import type { Datum } from '../forms/datum.ts';
import { OTHERWISE, patchesOver } from '../physics/names.ts';
import { nodesOfSide, sidesOf } from '../physics/patch-nodes.ts';
import { productOf, type PointwiseForm } from './form.ts';
import type { PointwisePart } from './outputs.ts';
import { onSides } from './quadrature.ts';

/**
 * Where a value is given, it is minus the residual for a test function that is 1 on those nodes. That
 * counts a little of the held sides next to them, which their gradient takes out again. `along` has a
 * weight for each of the first components.
 */
export function outflow(
  form: PointwiseForm,
  over: GroupNames | undefined,
  along: readonly Datum[],
  factor: Datum,
  path: FieldPath,
): { part: PointwisePart; sides: number[] } {
  const { writer, prescriptions, borders } = form;
  const { domain, normal } = writer;
  const { components, size } = domain.space;
  const weights = along.map((entry) => numberOf(entry) * numberOf(factor));
  const sides = domain.sides.withTwins(sidesOver(form, over, [...path, 'over']));
  const wanted = new Set(sides);
  const [residual, everywhere] = [new Float64Array(size), new Float64Array(size)];
  const beside = weights.flatMap((weight, c) => {
    const { offset, count } = components[c];
    everywhere.fill(weight, offset, offset + count);
    const held = domain.sides.withTwins(
      prescriptions.flatMap((own) => (own.component === c ? own.sides : [])),
    );
    const test = new Float64Array(size);
    for (const side of held.filter((own) => wanted.has(own))) {
      for (const node of nodesOfSide(domain, side))
        residual[offset + node] = -(test[offset + node] = weight);
    }
    const near = held.filter(
      (side) => !wanted.has(side) && nodesOfSide(domain, side).some((node) => test[offset + node]),
    );
    const terms = form.byBody('facets', near, path, ({ fluxes }) =>
      weights.map((_, own) =>
        productOf(own === c ? normal : [], fluxes.slice(c * (normal.length + 1) + 1)),
      ),
    );
    return { terms, test };
  });
  const open = borders.flatMap((border) => {
    const own = border.sides.filter((side) => wanted.has(side));
    return own.length > 0 ? writer.ofValues(onSides(domain, own), border.outflow, path) : [];
  });
  const carried = form.byBody('facets', sides, path, ({ carried = [] }) => [
    productOf(carried, normal),
  ]);
  const tested = [...beside, { terms: [...open, ...carried], test: everywhere }];
  return { part: { tested, residual }, sides };
}

function numberOf({ expression, path }: Datum): number {
  if (variablesOf(expression).length === 0) return evaluate(expression, []);
  const fault =
    'in a nonlinear problem it must be a number; multiply in an output with "expression"';
  throw new FieldError('', path, fault);
}

function sidesOver(form: PointwiseForm, over: GroupNames | undefined, path: FieldPath): number[] {
  const { domain } = form.writer;
  if (over === undefined) return domain.sides.outer();
  const names = over.names.filter((name) => name !== OTHERWISE);
  const patches = names.length > 0 ? patchesOver(domain, { ...over, names }, path) : [];
  const sides = patches.flatMap((patch) => sidesOf(domain, patch));
  const conditioned = new Set([...form.prescriptions, ...form.borders].flatMap((own) => own.sides));
  const isCrossed = (side: number): boolean =>
    domain.sides.twins[side] >= 0 && !conditioned.has(side);
  if (patches[0]?.support.kind === 'cells' || sides.some(isCrossed)) {
    const fault =
      'in a nonlinear problem it must be outer boundaries, or ones that have a condition';
    throw new FieldError('', path, fault);
  }
  return names.length < over.names.length ? [...new Set([...sides, ...form.otherwise])] : sides;
}
