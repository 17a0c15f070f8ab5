// −∇·(K ∇u) + b·∇u + c u = f, with u given or K ∇u·n + h (u − ambient) = g on each boundary.
import { FieldError, inField, type FieldPath } from '@ritz/errors';
import { isConstant } from '@ritz/expression';
import { dot, product, type Polynomial } from '../algebra/polynomial.ts';
import { perAxis, type Datum } from '../forms/datum.ts';
import type { Domain } from '../forms/domain.ts';
import type { Patch } from '../forms/patch.ts';
import type { Integral } from '../forms/products.ts';
import type { Material } from './materials.ts';
import { cellsByProperties, describeCell, sidesByCondition } from './names.ts';

export interface Condition {
  readonly value?: Datum;
  readonly flux?: Datum;
  readonly transfer?: Datum;
  readonly ambient?: Datum;
  /** Between cells: the flow for each unit of area and of the jump in u. */
  readonly contact?: Datum;
}

export interface DiffusionProblem {
  readonly defaults: Material;
  readonly regions: ReadonlyMap<string, Partial<Material>>;
  readonly boundaries: ReadonlyMap<string, Condition>;
}

/** The weak form's integrals, by what the stability bound makes of them. */
type Form = Record<'diffusion' | 'convection' | 'absorption' | 'contact' | 'load', Integral[]>;

/** For a domain whose space has one component, and is cut along each contact. */
export function weakForm(
  domain: Domain,
  problem: DiffusionProblem,
): {
  form: Form;
  materials: { cells: number[]; properties: Material }[];
  conditions: { name: string; sides: number[]; condition: Condition }[];
} {
  const materials = cellsByProperties(domain, problem.defaults, problem.regions);
  const conditions = offAxis(domain, sidesByCondition(domain, problem.boundaries));
  const form: Form = { diffusion: [], convection: [], absorption: [], contact: [], load: [] };
  for (const { cells, properties } of materials) {
    for (const patch of domain.cellPatches(cells)) addCells(form, patch, properties);
  }
  for (const { sides, condition } of conditions) {
    if (!condition.flux && !condition.transfer && !condition.contact) continue;
    for (const patch of domain.facetPatches(sides)) addFacets(form, patch, condition);
  }
  return { form, materials, conditions };
}

/** A region without a capacity is refused, since it would silently hold no heat. */
export function checkCapacity(
  domain: Domain,
  cells: readonly number[],
  { capacity }: Material,
): void {
  if (cells.length === 0 || capacity) return;
  const part = describeCell(domain.shape, cells[0]);
  const fault = `${part} has none; give it one, or 0 if it is to hold no heat`;
  throw new FieldError('', ['physics', 'capacity'], fault);
}

/** ∫ capacity u v. */
export function massIntegrals(domain: Domain, { defaults, regions }: DiffusionProblem): Integral[] {
  return cellsByProperties(domain, defaults, regions).flatMap(({ cells, properties }) => {
    checkCapacity(domain, cells, properties);
    return domain
      .cellPatches(cells)
      .flatMap((patch) =>
        integralOf(patch, properties.capacity, (c) =>
          product(patch.data(c), patch.trial().value, patch.test().value),
        ),
      );
  });
}

/** The axis is a line inside the body, so a boundary's part on it has no condition. */
export function offAxis<T extends { name: string; sides: number[]; condition: Condition }>(
  { isOnAxis }: Domain,
  conditions: readonly T[],
): T[] {
  return conditions.map((own) => {
    const sides = own.sides.filter((side) => !isOnAxis(side));
    const acts = Object.values(own.condition).some(({ expression }) => !isConstant(expression, 0));
    if (sides.length > 0 || own.sides.length === 0 || !(acts || own.condition.value))
      return { ...own, sides };
    const fault = 'it lies on the axis, which is inside the body and takes no condition; remove it';
    throw new FieldError('', ['physics', 'boundaries', own.name], fault);
  });
}

/** Gives what writes integrals on some sides, with the material of each side's own cell. */
export function byMaterial(
  domain: Domain,
  materials: readonly { cells: number[]; properties: Material }[],
): (sides: number[], write: (patch: Patch, own: Material) => Integral[]) => Integral[] {
  const { mesh, pieces } = domain.shape;
  const materialOf = new Int32Array(pieces.length);
  materials.forEach(({ cells }, k) => cells.forEach((cell) => (materialOf[cell] = k)));
  return (sides, write) =>
    materials.flatMap(({ properties }, k) =>
      domain
        .facetPatches(
          sides.filter((side) => materialOf[Math.floor(side / (mesh.dimension + 1))] === k),
        )
        .flatMap((patch) => write(patch, properties)),
    );
}

/** K ∇u. */
export function conducted(patch: Patch, diffusion: Material['diffusion']): Polynomial[] {
  const { gradient } = patch.trial();
  return 'entries' in diffusion
    ? perAxis(diffusion, gradient.length).map((entries) =>
        dot(patch.vector({ ...diffusion, entries }), gradient),
      )
    : gradient.map((slope) => product(patch.data(diffusion), slope));
}

function addCells(form: Form, patch: Patch, material: Material): void {
  const { diffusion, convection, reaction, source } = material;
  const [u, v] = [patch.trial(), patch.test()];

  form.diffusion.push(
    ...integralOf(patch, diffusion, () => dot(conducted(patch, diffusion), v.gradient)),
  );
  form.convection.push(
    ...integralOf(patch, convection, (b) => product(dot(patch.vector(b), u.gradient), v.value)),
  );
  form.absorption.push(
    ...integralOf(patch, reaction, (c) => product(patch.data(c), u.value, v.value)),
  );
  form.load.push(...integralOf(patch, source, (f) => product(patch.anyData(f), v.value)));
}

function addFacets(
  form: Form,
  patch: Patch,
  { flux, transfer, ambient, contact }: Condition,
): void {
  const [u, v] = [patch.trial(), patch.test()];
  form.load.push(...integralOf(patch, flux, (g) => product(patch.anyData(g), v.value)));
  form.contact.push(
    ...integralOf(patch, contact, (h) =>
      product(patch.data(h), patch.jump(false), patch.jump(true)),
    ),
  );
  if (transfer === undefined) return;
  const h = patch.data(transfer);
  form.absorption.push(...integralOf(patch, transfer, () => product(h, u.value, v.value)));
  form.load.push(
    ...integralOf(patch, ambient, (outside) => product(h, patch.anyData(outside), v.value)),
  );
}

/** The integral that a datum gives rise to, unless it is absent or zero. */
export function integralOf<T extends { path: FieldPath }>(
  patch: Patch,
  datum: T | undefined,
  write: (datum: T) => Polynomial,
): Integral[] {
  if (datum === undefined) return [];
  const integrand = inField(datum.path, () => write(datum));
  return integrand.size > 0 ? [{ patch, integrand, path: datum.path }] : [];
}
