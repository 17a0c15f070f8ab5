import type { ModelKind } from '@ritz/model';
import { parseAllStored } from '../coefficients.ts';
import { isConsistent, meshExpressions } from '../fields/stored-mesh.ts';
import { operatorFits } from '../fields/stored-operators.ts';
import { demand } from '../steady/consistency.ts';
import { HIERARCHICAL, NonlinearField, NonlinearModel, type StoredTerm } from './data.ts';
import { signalsOf } from './dynamics.ts';
import { Ground } from './ground.ts';
import { Integrand } from './integrand.ts';
import { NonlinearSurrogate } from './surrogate.ts';
import { monomialCount } from './tensor.ts';

/** R(u; μ) = 0, by Newton's method on a reduced quadrature. Its bounds are estimates. */
export const nonlinear: ModelKind<NonlinearModel, NonlinearField> = {
  schemas: { data: NonlinearModel, field: NonlinearField },
  check(model) {
    const {
      parameters,
      dimension: d,
      components,
      maps,
      lifted,
      basis,
      outputs,
      starts,
      steepness,
      time,
      tensor,
    } = model;
    const width = lifted + basis;
    demand(model.guarantee === 'estimate', 'guarantee');
    demand(['u', 'u,v,p', 'u,v,w,p'].includes(components.join()), 'components');
    demand(model.size <= basis && model.gram.length === width ** 2, 'basis');
    demand(
      maps.every(({ length }) => length === d * (d + 1)),
      'maps',
    );
    demand(
      starts.every(
        (own) => own.point.length === parameters.length && own.coordinates.length === basis,
      ),
      'starts',
    );
    const ground = new Ground(model);
    const fits = (term: StoredTerm, trials: number, tests: number): boolean => {
      const { fluxes, pieces, places, trial, test } = term;
      if (fluxes.length !== components.length * (d + 1)) return false;
      const rows = pieces.length * new Integrand(ground, term).slots.length;
      return (
        rows > 0 &&
        (term.capacity === undefined || model.equations.includes(term)) &&
        pieces.every((piece) => piece >= 0 && piece < maps.length) &&
        places.length === 2 * d * pieces.length &&
        trial.length === rows * trials &&
        test.length === rows * tests
      );
    };
    demand(
      [...model.given, ...(time?.initial ?? [])].every((term) => fits(term, 0, lifted)),
      'given values',
    );
    demand(
      [model, time ?? model].every(
        ({ floors }) =>
          floors.outputs.length === outputs.length && floors.outputs.every((floor) => floor >= 0),
      ),
      'floors',
    );
    demand(
      !steepness ||
        (steepness.length === parameters.length * outputs.length &&
          steepness.every((own) => own >= 0)),
      'steepness',
    );
    demand(
      model.equations.every((term) => fits(term, width, basis + outputs.length)),
      'equations',
    );
    if (tensor) {
      const { degree, count, weights, values } = tensor;
      const length = count * (basis + outputs.length) * monomialCount(degree, width);
      demand(
        count > 0 && values.length === length && weights.every((term) => fits(term, 1, count)),
        'tensor',
      );
    }
    demand(
      model.integrals.every((term) => fits(term, width, outputs.length)),
      'outputs',
    );
    demand(
      outputs.every(({ extreme }) => !extreme || fits(extreme.term, width, 0)),
      'outputs',
    );
  },
  checkField({ basis, mesh, operators = [] }, model) {
    const { unknowns, parameters } = model;
    const nodes = operators.length > 0 ? mesh.pieces.length : unknowns;
    demand(
      basis.length === model.lifted + model.basis &&
        basis.every(({ length }) => length === unknowns) &&
        isConsistent(mesh, nodes) &&
        !(mesh.flow ?? mesh.solid) &&
        operators.every((operator) => operatorFits(operator, unknowns, nodes)),
      'field',
    );
    const ofOperators = operators.flatMap(({ scale, mean }) => [
      scale,
      ...mean.map(({ coefficient }) => coefficient),
    ]);
    parseAllStored([...meshExpressions(mesh), ...ofOperators], parameters);
  },
  describe(model) {
    const { outputs, size, parameters, time } = model;
    const signals =
      time && parameters.filter((_, k) => signalsOf(model)[k]).map(({ name }) => name);
    const extremes = outputs.filter(({ extreme }) => extreme).map(({ name }) => name);
    return {
      outputs: outputs.map(({ name }) => name),
      extremes: extremes.length > 0 ? extremes : undefined,
      time: time && { step: time.step, signals: signals! },
      size,
      stability: { method: HIERARCHICAL },
    };
  },
  open: (model) => new NonlinearSurrogate(model),
};
