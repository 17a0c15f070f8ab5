// What the builders of nonlinear physics share.
import { ZERO } from '@ritz/expression';
import { pointwiseExtreme, pointwisePart, type PointwiseForm, type PointwisePart } from '@ritz/fem';
import { addScaled } from '@ritz/linalg';
import type { BuiltSystem } from '../affine-system.ts';
import { fail } from '../document/formulas.ts';
import { LIMITS } from '../document/limits.ts';
import type { OutputParts } from '../document/read-outputs.ts';
import type { NonlinearEquations, NonlinearOutput } from '../nonlinear-system.ts';
import { meshData } from './mesh-data.ts';
import type { Setting } from './setting.ts';

/** `named` gives an output's parts that are quantities of the physics. */
export function buildNonlinear(
  form: PointwiseForm,
  { shape, outputs: requests }: Setting,
  named: (request: OutputParts) => PointwisePart[],
  more: Pick<NonlinearEquations, 'pinned' | 'time'>,
): BuiltSystem {
  const { terms, given, norm, writer } = form;
  const { space } = writer.domain;
  if (requests.length > LIMITS.nonlinearOutputs)
    fail(
      ['outputs'],
      `a nonlinear problem can have ${LIMITS.nonlinearOutputs}, beside expressions`,
    );
  const outputs = requests.map((request): NonlinearOutput => {
    const { name, extreme } = request;
    if (extreme) {
      const term = pointwiseExtreme(form, { ...extreme, of: extreme.of(shape.mesh.dimension) });
      return { name, tested: [], extreme: { sign: extreme.sign, term } };
    }
    const parts = [...request.parts.map((part) => pointwisePart(form, part)), ...named(request)];
    const residuals = parts.flatMap(({ residual }) => (residual?.some(Boolean) ? [residual] : []));
    return {
      name,
      tested: parts.flatMap(({ tested }) => tested),
      ...(residuals.length > 0 && { residual: residuals.reduce((a, b) => addScaled(a, 1, b)) }),
    };
  });
  return {
    kind: 'nonlinear',
    nonlinear: { space, components: writer.components, terms, given, norm, outputs, ...more },
    unknowns: space.size,
    operator: [],
    load: [],
    outputs: outputs.map(({ name }) => ({ name, quadratic: [], linear: [], constant: ZERO })),
    mesh: meshData(shape, space.components[0]),
    warnings: shape.warnings,
  };
}
