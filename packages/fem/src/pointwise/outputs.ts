import { FieldError, inField, type FieldPath } from '@ritz/errors';
import { call, ONE, times, type Expression } from '@ritz/expression';
import type { GroupNames } from '@ritz/mesh';
import { totalOf } from '../forms/assemble.ts';
import type { Datum } from '../forms/datum.ts';
import type { Domain } from '../forms/domain.ts';
import { meshPoint, physicalPoint } from '../forms/locate.ts';
import type { Patch } from '../forms/patch.ts';
import { patchesOver } from '../physics/names.ts';
import type { OutputPart } from '../physics/outputs.ts';
import { sidesOf } from '../physics/patch-nodes.ts';
import { productOf, type PointwiseForm, type PointwiseTerm } from './form.ts';
import { atNodes, atPoint, inCells, onSides, placeOf } from './quadrature.ts';

/** A part of an output. */
export interface PointwisePart {
  /** Terms with a test function of their own. Default: 1, in the first component. */
  readonly tested: readonly {
    readonly terms: readonly PointwiseTerm[];
    readonly test?: Float64Array;
  }[];
  /** A test function for the equations' terms. */
  readonly residual?: Float64Array;
}

export function membersOf(
  domain: Domain,
  patches: readonly Patch[],
): { kind: 'cells' | 'facets'; members: number[] } {
  return patches[0].support.kind === 'facets'
    ? { kind: 'facets', members: patches.flatMap((patch) => sidesOf(domain, patch)) }
    : { kind: 'cells', members: patches.flatMap(({ cells }) => cells) };
}

/** One over the patches' size. */
export function shareOf(domain: Domain, patches: readonly Patch[], path: FieldPath): Expression {
  const size = totalOf(domain, patches, undefined, path);
  if (size.size > 0) return domain.algebra.toExpression(domain.algebra.reciprocal(size));
  throw new FieldError(
    '',
    [...path, 'over'],
    'lies on the axis, so it has no area to take a mean over',
  );
}

export function pointwisePart({ writer }: PointwiseForm, part: OutputPart): PointwisePart {
  const { domain } = writer;
  const { path } = part;
  const alone = (sites: PointwiseTerm['sites'], value: Expression): PointwisePart => ({
    tested: [{ terms: [writer.ofValues(sites, [value], path)] }],
  });
  if (part.kind === 'misfit') {
    const fault =
      'is not for a nonlinear problem; write it as an "integral", such as (u - 300)^2 / 2';
    throw new FieldError('', [...path, 'misfit'], fault);
  }
  if (part.kind === 'constant')
    return alone(atPoint(domain, 0, [1, ...writer.axes.map(() => 0)]), part.value);
  if (part.kind === 'at' || part.kind === 'atReference') {
    const point = inField([...path, part.kind], () =>
      part.kind === 'at' ? physicalPoint(domain, part.place) : meshPoint(domain, part.place),
    );
    writer.checkSymbols(part.of, [point]);
    const { lambda } = point.support as Patch['support'] & { kind: 'point' };
    return alone(atPoint(domain, point.cells[0], lambda), part.of.expression);
  }
  const patches = patchesOver(domain, part.over, [...path, 'over']);
  writer.checkSymbols(part.of, patches);
  const { kind, members } = membersOf(domain, patches);
  const share = part.kind === 'mean' ? shareOf(domain, patches, path) : ONE;
  return alone(
    (kind === 'cells' ? inCells : onSides)(domain, members),
    times(share, part.of.expression),
  );
}

/** A quantity at the nodes, as the first flux; or the length of several. */
export function pointwiseExtreme(
  { writer }: PointwiseForm,
  request: { of: readonly Datum[]; isLength: boolean; over?: GroupNames; path: FieldPath },
): PointwiseTerm {
  const { domain } = writer;
  const { of, isLength, over, path } = request;
  const patches = patchesOver(domain, over, [...path, 'over']);
  for (const datum of of) {
    const stray = writer.namesIn(writer.data(datum)).find((name) => /_[xyz]$/.test(name));
    if (stray === undefined) continue;
    const fault = `in a nonlinear problem this cannot use ${stray}, which has several values at a node`;
    throw new FieldError('', datum.path, fault);
  }
  const { kind, members } = membersOf(domain, patches);
  const places = members.map((own) => (kind === 'cells' ? { cell: own } : placeOf(domain, own)));
  const values = of.map(({ expression }) => expression);
  const value = isLength ? call('sqrt', productOf(values, values)) : values[0];
  return writer.ofValues(atNodes(domain, 0, places).sites, [value], path);
}
