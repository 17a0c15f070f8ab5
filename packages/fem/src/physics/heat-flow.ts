import { FieldError } from '@ritz/errors';
import { variablesOf } from '@ritz/expression';
import { dot, product, scale, type Polynomial } from '../algebra/polynomial.ts';
import type { Datum } from '../forms/datum.ts';
import type { Domain } from '../forms/domain.ts';
import { Flow } from '../forms/flow.ts';
import type { Patch } from '../forms/patch.ts';
import type { Integral } from '../forms/products.ts';
import {
  byMaterial,
  conducted,
  integralOf,
  massIntegrals,
  weakForm,
  type DiffusionProblem,
} from './diffusion-form.ts';
import { sidesOfPassage, type Passage } from './flow-sides.ts';

export interface HeatFlowRequest extends Passage {
  /** A function of the parameters. What is stored must not change with a signal, so in time a number. */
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
  const { form, materials, conditions } = weakForm(domain, problem);
  const bothOf = (sides: readonly number[]): number[] => domain.sides.withTwins(sides);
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
  const onSides = byMaterial(domain, materials);
  const along = (patch: Patch, vector: Polynomial[]): Polynomial => dot(vector, patch.normal!);

  return (request) => {
    if (inTime && variablesOf(request.factor.expression).length > 0) {
      const fault = 'with "time" it must be a number; multiply in an output with "expression"';
      throw new FieldError('', request.factor.path, fault);
    }
    const open = conditions.filter(({ condition }) => !condition.contact);
    const { sides, sign = 1, warnings = [] } = sidesOfPassage(domain, request, open);
    const flow = new Flow(domain, 0, sides, held);
    const carried = onSides([...sides], (patch, { convection }) =>
      integralOf(patch, convection, (b) =>
        product(along(patch, patch.vector(b)), patch.trial().value),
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
        integrand: scale(sign, product(own.patch.data(request.factor), own.integrand)),
      }));
    return {
      integrals: scaled([...flow.ofResidual(residual), ...atEdges, ...carried]),
      stored: scaled(flow.ofResidual(mass)),
      warnings,
    };
  };
}
