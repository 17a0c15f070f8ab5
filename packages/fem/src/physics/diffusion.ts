import { formatPath } from '@ritz/errors';
import type { Expression } from '@ritz/expression';
import type { SparseMatrix } from '@ritz/linalg';
import {
  Assembly,
  type MatrixTerm,
  type RegroupedTerm,
  type VectorTerm,
} from '../forms/assemble.ts';
import type { Domain } from '../forms/domain.ts';
import type { Pieces } from '../forms/pieces.ts';
import { prescribe } from '../forms/prescribe.ts';
import type { Integral } from '../forms/products.ts';
import { interpolateIntegrals } from '../interpolation/interpolate.ts';
import { checkAnchored } from './anchors.ts';
import { crossedContacts } from './contact.ts';
import {
  massIntegrals,
  weakForm,
  type Condition,
  type DiffusionProblem,
} from './diffusion-form.ts';
import { checkMaterials } from './materials.ts';
import { diffusionAt, subdomainTensors } from './subdomains.ts';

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

/** For a domain whose space has one component. */
export function assembleDiffusion(domain: Domain, problem: DiffusionProblem): DiffusionSystem {
  const written = weakForm(domain, problem);
  const { form, materials, conditions } = written;
  const prescriptions = conditions.flatMap(({ sides, condition: { value } }) =>
    value ? { sides, component: 0, value } : [],
  );
  const warnings = [
    ...checkMaterials(domain, materials),
    ...innerTransfers(domain, conditions),
    ...crossedContacts(domain, written),
  ];
  checkAnchored(domain, prescriptions, form.absorption);

  const { affine, vectors } = interpolateIntegrals(domain, Object.values(form).flat());
  const assembly = new Assembly(domain, affine, ['physics']);
  // The stability bound must describe the operator as it is merged, not as it was written.
  const { terms, parts, pieces } = assembly.operator();
  const partsOf = (integrals: Integral[]): typeof parts => {
    const wanted = new Set(integrals);
    return parts.filter(({ integral }) => wanted.has(integral));
  };
  const tensors = subdomainTensors(domain, assembly, partsOf(form.diffusion));
  return {
    operator: terms,
    load: [...assembly.vectors(), ...vectors],
    prescribed: prescribe(domain, prescriptions),
    subdomains: tensors && {
      ...tensors,
      pieces,
      diffusionAt: movedDiffusion(domain, affine, form.diffusion),
      // Convection is skew only as a whole, once the pieces' shares of each interface cancel.
      others: [
        ...assembly.regrouped(partsOf(form.convection), 'dependent'),
        ...assembly.regrouped(partsOf([...form.absorption, ...form.contact]), 'multiples'),
      ],
    },
    warnings,
  };
}

/** ∫ capacity u v. */
export function assembleMass(domain: Domain, problem: DiffusionProblem): MatrixTerm[] {
  const integrals = massIntegrals(domain, problem);
  return new Assembly(domain, integrals, ['physics', 'capacity']).matrices('multiples');
}

/** A `transfer` between two cells is easily taken for a contact resistance, which it is not. */
export function innerTransfers(
  { sides: { twins } }: Domain,
  conditions: readonly { sides: number[]; condition: Condition }[],
): string[] {
  return conditions.flatMap(({ sides, condition: { transfer } }) =>
    transfer && sides.some((side) => twins[side] >= 0)
      ? `${formatPath(transfer.path)}: this boundary lies inside the shape, where "transfer" is a ` +
        'sink that draws u towards "ambient", and no contact resistance; for that, write ' +
        '"contact" in its place'
      : [],
  );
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
