// −∇·(K ∇u) + b·∇u + c u = f, with u given or K ∇u·n + h (u − ambient) = g on each boundary.
import { FieldError, formatPath, inField, quote, type FieldPath } from '@ritz/errors';
import { isConstant, type Expression } from '@ritz/expression';
import type { SparseMatrix } from '@ritz/linalg';
import { dot, product, type Polynomial } from '../algebra/polynomial.ts';
import {
  Assembly,
  type MatrixTerm,
  type RegroupedTerm,
  type VectorTerm,
} from '../forms/assemble.ts';
import { perAxis, type Datum, type Listed } from '../forms/datum.ts';
import type { Domain } from '../forms/domain.ts';
import type { Patch } from '../forms/patch.ts';
import type { Pieces } from '../forms/pieces.ts';
import { prescribe } from '../forms/prescribe.ts';
import type { Integral } from '../forms/products.ts';
import { checkAnchored } from './anchors.ts';
import { checkMaterials, type Material } from './materials.ts';
import { cellsByProperties, sidesByCondition } from './names.ts';
import { diffusionAt, subdomainTensors } from './subdomains.ts';

export interface Condition {
  readonly value?: Datum;
  readonly flux?: Datum;
  readonly transfer?: Datum;
  readonly ambient?: Datum;
}

export interface DiffusionProblem {
  readonly defaults: Material;
  readonly regions: ReadonlyMap<string, Partial<Material>>;
  readonly boundaries: ReadonlyMap<string, Condition>;
}

export interface DiffusionSystem {
  readonly operator: MatrixTerm[];
  readonly load: VectorTerm[];
  readonly prescribed: { unknowns: Int32Array; values: VectorTerm[] };
  readonly subdomains?: {
    tensors: Expression[][][];
    diffusion: SparseMatrix;
    understated: number;
    diffusionAt: (point: readonly number[]) => SparseMatrix;
    others: RegroupedTerm[];
    pieces: Pieces;
  };
  readonly warnings: string[];
}

/** The weak form's integrals, by what the stability bound makes of them. */
type Form = Record<'diffusion' | 'convection' | 'absorption' | 'load', Integral[]>;

/** For a domain whose space has one component. */
export function assembleDiffusion(domain: Domain, problem: DiffusionProblem): DiffusionSystem {
  const materials = cellsByProperties(domain, problem.defaults, problem.regions);
  const conditions = offAxis(domain, sidesByCondition(domain, problem.boundaries));
  const form: Form = { diffusion: [], convection: [], absorption: [], load: [] };
  for (const { cells, properties } of materials) {
    for (const patch of domain.cellPatches(cells)) addCells(form, patch, properties);
  }
  for (const { sides, condition } of conditions) {
    if (!condition.flux && !condition.transfer) continue;
    for (const patch of domain.facetPatches(sides)) addFacets(form, patch, condition);
  }
  const prescriptions = conditions.flatMap(({ sides, condition: { value } }) =>
    value ? { sides, component: 0, value } : [],
  );
  const warnings = [...checkMaterials(domain, materials), ...innerTransfers(domain, conditions)];
  checkAnchored(domain, prescriptions, form.absorption);

  const assembly = new Assembly(domain, Object.values(form).flat(), ['physics']);
  // The stability bound must describe the operator as it is merged, not as it was written.
  const { terms, parts, pieces } = assembly.operator();
  const partsOf = (integrals: Integral[]): typeof parts => {
    const wanted = new Set(integrals);
    return parts.filter(({ integral }) => wanted.has(integral));
  };
  const tensors = subdomainTensors(domain, assembly, partsOf(form.diffusion));
  return {
    operator: terms,
    load: assembly.vectors(),
    prescribed: prescribe(domain, prescriptions),
    subdomains: tensors && {
      ...tensors,
      pieces,
      diffusionAt: movedDiffusion(domain, Object.values(form).flat(), form.diffusion),
      // Convection is skew only as a whole, once the pieces' shares of each interface cancel.
      others: [
        ...assembly.regrouped(partsOf(form.convection), 'dependent'),
        ...assembly.regrouped(partsOf(form.absorption), 'multiples'),
      ],
    },
    warnings,
  };
}

/** ∫ capacity u v. A region without a capacity is refused, since it would silently hold no heat. */
export function assembleMass(
  domain: Domain,
  { defaults, regions }: DiffusionProblem,
): MatrixTerm[] {
  const path = ['physics', 'capacity'];
  const integrals = cellsByProperties(domain, defaults, regions).flatMap(
    ({ cells, properties }) => {
      if (cells.length > 0 && !properties.capacity) {
        const [name] =
          [...domain.shape.mesh.regions].find(([, own]) => own.includes(cells[0])) ?? [];
        const part = name === undefined ? 'part of the shape' : `the region ${quote(name)}`;
        throw new FieldError(
          '',
          path,
          `${part} has none; give it one, or 0 if it is to hold no heat`,
        );
      }
      return domain
        .cellPatches(cells)
        .flatMap((patch) =>
          integralOf(patch, properties.capacity, (c) =>
            product(patch.data(c), patch.trial().value, patch.test().value),
          ),
        );
    },
  );
  return new Assembly(domain, integrals, path).matrices('multiples');
}

/** The axis is a line inside the body, so a boundary's part on it has no condition. */
function offAxis<T extends { name: string; sides: number[]; condition: Condition }>(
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

/** A `transfer` between two cells is easily taken for a contact resistance, which it is not. */
function innerTransfers(
  { sides: { twins } }: Domain,
  conditions: readonly { sides: number[]; condition: Condition }[],
): string[] {
  return conditions.flatMap(({ sides, condition: { transfer } }) =>
    transfer && sides.some((side) => twins[side] >= 0)
      ? `${formatPath(transfer.path)}: this boundary lies inside the shape, where "transfer" is a ` +
        'sink that draws u towards "ambient", and no contact resistance; for a contact, put a ' +
        'thin region there whose diffusion is this coefficient times its thickness'
      : [],
  );
}

function addCells(form: Form, patch: Patch, material: Material): void {
  const { diffusion, convection, reaction, source } = material;
  const [u, v] = [patch.trial(), patch.test()];
  const vector = (list: Listed<Datum>): Polynomial[] =>
    perAxis(list, u.gradient.length).map((entry) => patch.data(entry));
  const flux = (): Polynomial[] =>
    'entries' in diffusion
      ? perAxis(diffusion, u.gradient.length).map((entries) =>
          dot(vector({ ...diffusion, entries }), u.gradient),
        )
      : u.gradient.map((slope) => product(patch.data(diffusion), slope));

  form.diffusion.push(...integralOf(patch, diffusion, () => dot(flux(), v.gradient)));
  form.convection.push(
    ...integralOf(patch, convection, (b) => product(dot(vector(b), u.gradient), v.value)),
  );
  form.absorption.push(
    ...integralOf(patch, reaction, (c) => product(patch.data(c), u.value, v.value)),
  );
  form.load.push(...integralOf(patch, source, (f) => product(patch.data(f), v.value)));
}

function addFacets(form: Form, patch: Patch, { flux, transfer, ambient }: Condition): void {
  const [u, v] = [patch.trial(), patch.test()];
  form.load.push(...integralOf(patch, flux, (g) => product(patch.data(g), v.value)));
  if (transfer === undefined) return;
  const h = patch.data(transfer);
  form.absorption.push(...integralOf(patch, transfer, () => product(h, u.value, v.value)));
  form.load.push(
    ...integralOf(patch, ambient, (outside) => product(h, patch.data(outside), v.value)),
  );
}

/** The integral that a datum gives rise to, unless it is absent or zero. */
function integralOf<T extends { path: FieldPath }>(
  patch: Patch,
  datum: T | undefined,
  write: (datum: T) => Polynomial,
): Integral[] {
  if (datum === undefined) return [];
  const integrand = inField(datum.path, () => write(datum));
  return integrand.size > 0 ? [{ patch, integrand, path: datum.path }] : [];
}

/** The parts are large and seldom needed, so they are not kept, but integrated again at the first call. */
function movedDiffusion(
  domain: Domain,
  all: readonly Integral[],
  diffusion: readonly Integral[],
): (point: readonly number[]) => SparseMatrix {
  const prepare = (): ((point: readonly number[]) => SparseMatrix) => {
    const assembly = new Assembly(domain, all, ['physics']);
    const wanted = new Set(diffusion);
    const parts = assembly.operator().parts.filter(({ integral }) => wanted.has(integral));
    return (point) => diffusionAt(domain, assembly, parts, point);
  };
  let at: ReturnType<typeof prepare> | undefined;
  return (point) => (at ??= prepare())(point);
}
