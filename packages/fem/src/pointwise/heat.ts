// −∇·(K ∇u) + b·∇u + c u = f, in which every datum but a given value may depend on u.
import { FieldError } from '@ritz/errors';
import {
  add,
  constant,
  divide,
  format,
  isConstant,
  subtract,
  times,
  type Expression,
} from '@ritz/expression';
import { perAxis, variableIndices, type Datum } from '../forms/datum.ts';
import type { Domain } from '../forms/domain.ts';
import { checkCapacity, offAxis, type DiffusionProblem } from '../physics/diffusion-form.ts';
import { innerTransfers } from '../physics/diffusion.ts';
import { checkMaterials, type Material } from '../physics/materials.ts';
import { cellsByProperties, sidesByCondition } from '../physics/names.ts';
import { PointwiseForm, productOf, sidesOtherwise, symbol, Writer, type Body } from './form.ts';

const u = symbol('u');

export function heatForm(
  domain: Domain,
  problem: DiffusionProblem,
  inTime: boolean,
): { form: PointwiseForm; warnings: string[] } {
  const writer = new Writer(domain);
  const materials = cellsByProperties(domain, problem.defaults, problem.regions);
  const bodies = materials.map(({ cells, properties }) => {
    if (inTime) checkCapacity(domain, cells, properties);
    return bodyOf(writer, cells, properties);
  });
  const conditions = offAxis(domain, sidesByCondition(domain, problem.boundaries));
  const borders = conditions.flatMap(({ name, sides, condition: { flux, transfer, ambient } }) => {
    const lost = times(writer.data(transfer), subtract(u, writer.data(ambient)));
    const outflow = subtract(lost, writer.data(flux));
    if (isConstant(outflow, 0)) return [];
    return { sides, outflow: [outflow], path: ['physics', 'boundaries', name] };
  });
  const prescriptions = conditions.flatMap(({ sides, condition: { value } }) =>
    value ? { sides, component: 0, value } : [],
  );
  const otherwise = sidesOtherwise(domain, problem.boundaries);
  const plain = materials.filter(
    ({ properties: { diffusion, convection } }) => !usingSolution([diffusion, convection]),
  );
  return {
    form: new PointwiseForm(writer, bodies, borders, prescriptions, otherwise),
    warnings: [...checkMaterials(domain, plain), ...innerTransfers(domain, conditions)],
  };
}

/** The first datum that depends on u, anywhere within some data. */
export function usingSolution(data: unknown): Datum | undefined {
  if (typeof data !== 'object' || data === null) return undefined;
  if (!('expression' in data)) return Object.values(data).map(usingSolution).find(Boolean);
  return variableIndices((data as Datum).expression).has('u') ? (data as Datum) : undefined;
}

function bodyOf(writer: Writer, cells: number[], material: Material): Body {
  const { diffusion, convection, reaction, source, capacity } = material;
  const gradient = writer.gradient('u');
  const { path } = diffusion;
  const tensor =
    'entries' in diffusion
      ? perAxis(diffusion, gradient.length).map((entries) => writer.vector({ entries, path }))
      : [[writer.data(diffusion)]];
  if (tensor.some((row, i) => row.some((entry, j) => format(entry) !== format(tensor[j][i]))))
    throw new FieldError('', path, 'must be symmetric; write mirrored entries alike');
  const conducted = gradient.map((slope, i) =>
    tensor.length > 1 ? productOf(tensor[i], gradient) : times(tensor[0][0], slope),
  );
  const b = writer.vector(convection);
  const taken = add(productOf(b, gradient), times(writer.data(reaction), u));
  const positive = pivots(tensor).map((expression) => ({ expression, path }));
  return {
    cells,
    fluxes: [subtract(taken, writer.data(source)), ...conducted],
    capacity,
    positive,
    norm: [divide(u, constant(writer.domain.extent ** 2)), ...gradient],
    carried: convection && b.map((speed) => times(speed, u)),
    path: ['physics'],
  };
}

/** All are positive if a symmetric matrix is definite. */
function pivots([[pivot, ...first], ...rest]: readonly (readonly Expression[])[]): Expression[] {
  if (rest.length === 0) return [pivot];
  const remainder = first.map((a, i) =>
    first.map((b, j) => subtract(rest[i][j + 1], divide(times(a, b), pivot))),
  );
  return [pivot, ...pivots(remainder)];
}
