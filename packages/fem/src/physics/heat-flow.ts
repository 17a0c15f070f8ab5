import { dot, product, scale, type Polynomial } from '../algebra/polynomial.ts';
import type { Datum } from '../forms/datum.ts';
import type { Domain } from '../forms/domain.ts';
import { Flow } from '../forms/flow.ts';
import type { Patch } from '../forms/patch.ts';
import type { Integral } from '../forms/products.ts';
import {
  conducted,
  integralOf,
  massIntegrals,
  vectorOn,
  weakForm,
  type DiffusionProblem,
} from './diffusion-form.ts';
import { sidesOfPassage, type Passage } from './flow-sides.ts';
import type { Material } from './materials.ts';

export interface HeatFlowRequest extends Passage {
  /** A function of the parameters. */
  readonly factor: Datum;
}

/** In time, the flow is the sum of `integrals`, less the rate of change of the sum of `stored`. */
export interface HeatFlow {
  readonly integrals: Integral[];
  readonly stored: Integral[];
  readonly warnings: string[];
}

/** What conduction and convection carry through each passage. */
export function heatFlows(
  domain: Domain,
  problem: DiffusionProblem,
  inTime: boolean,
): (request: HeatFlowRequest) => HeatFlow {
  const { twins } = domain.sides;
  const { form, materials, conditions } = weakForm(domain, problem);
  const bothOf = (sides: readonly number[]): number[] =>
    sides.flatMap((side) => (twins[side] < 0 ? side : [side, twins[side]]));
  const held = new Set(
    conditions.flatMap(({ sides, condition }) => (condition.value ? bothOf(sides) : [])),
  );
  const contacts = conditions.flatMap(({ sides, condition: { contact } }) =>
    (contact ? domain.facetPatches(bothOf(sides)) : []).flatMap((patch) =>
      integralOf(patch, contact, (h) =>
        product(patch.data(h), patch.jump(false), patch.test().value),
      ),
    ),
  );
  const operator = [...form.diffusion, ...form.convection, ...form.absorption, ...contacts];
  const residual = [
    ...form.load,
    ...operator.map((own) => ({ ...own, integrand: scale(-1, own.integrand) })),
  ];
  const mass = inTime ? massIntegrals(domain, problem) : [];
  const materialOf = new Int32Array(domain.shape.pieces.length);
  materials.forEach(({ cells }, k) => cells.forEach((cell) => (materialOf[cell] = k)));
  const onSides = (
    sides: number[],
    write: (patch: Patch, own: Material) => Integral[],
  ): Integral[] =>
    materials.flatMap(({ properties }, k) =>
      domain
        .facetPatches(
          sides.filter((side) => materialOf[Math.floor(side / (domain.normal.length + 1))] === k),
        )
        .flatMap((patch) => write(patch, properties)),
    );
  const along = (patch: Patch, vector: Polynomial[]): Polynomial => dot(vector, patch.normal!);

  return (request) => {
    const open = conditions.filter(({ condition }) => !condition.contact);
    const { sides, warnings } = sidesOfPassage(domain, request, open);
    const flow = new Flow(domain, 0, sides, held);
    const carried = onSides([...sides], (patch, { convection }) =>
      integralOf(patch, convection, (b) =>
        product(along(patch, vectorOn(patch, b)), patch.trial().value),
      ),
    );
    const atEdges = flow.ofGradients((edges) =>
      onSides(edges, (patch, { diffusion }) =>
        integralOf(patch, diffusion, (K) =>
          scale(-1, product(along(patch, conducted(patch, K)), patch.test().value)),
        ),
      ),
    );
    const scaled = (integrals: Integral[]): Integral[] =>
      integrals.map((own) => ({
        ...own,
        integrand: product(own.patch.data(request.factor), own.integrand),
      }));
    return {
      integrals: scaled([...flow.ofResidual(residual), ...atEdges, ...carried]),
      stored: scaled(flow.ofResidual(mass)),
      warnings,
    };
  };
}
