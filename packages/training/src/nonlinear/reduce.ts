// From a basis to the reduced equations.
import { addScaled, dot, multiply, norm } from '@ritz/linalg';
import type { NonlinearSystem, StoredTerm } from '@ritz/online';
import type { NonlinearEquations, NonlinearOutput } from '@ritz/problem';
import type { Point } from '../sampling.ts';
import type { FullEquations } from './full-equations.ts';
import type { Lifting } from './lifting.ts';
import { QuadratureFitter, type FitState } from './quadrature.ts';
import { fixedParameters } from './runs.ts';
import type { Snapshots } from './snapshots.ts';
import { reduceExactly } from './tensors.ts';
import { testFunctions } from './test-functions.ts';

/** States are moved off the solutions by so many tolerances, so that the fit holds for the Jacobian too. */
const DISTURBANCE = 40;
/** The conditions of the equations' fit, and the states of an output's for each trial function. */
const CONDITIONS = { least: 400, most: 5000, ofOutput: 6 };
/** An output's fit is this much closer than the equations'. It costs few sites. */
const OF_OUTPUT = 0.03;
const MOST_CANDIDATES = 2000;

export interface Ingredients {
  readonly full: FullEquations;
  readonly lifting: Lifting;
  readonly snapshots: Snapshots;
  readonly basis: readonly Float64Array[];
  /** Of the quadrature. */
  readonly tolerance: number;
  /** At which functions of the parameters are looked at. */
  readonly points: readonly Point[];
  readonly random: () => number;
}

/** Its size is the whole basis, and its floors are zero. */
export function reduce(ingredients: Ingredients): NonlinearSystem {
  const { full, lifting, snapshots, basis, tolerance, points, random } = ingredients;
  const { assembler, equations, innerProduct, system, one } = full;
  const { outputs, space, time } = equations;
  const { leastScale } = snapshots;
  const trial = [...lifting.functions, ...basis];
  const images = trial.map((own) => multiply(innerProduct, own));
  const ofBasis = images.slice(lifting.functions.length);
  const project = (values: Float64Array): Float64Array => {
    const { lifted, rest } = snapshots.split(values);
    return Float64Array.from([...lifted, ...ofBasis.map((image) => dot(image, rest))]);
  };
  const atStart = (values: Float64Array): Float64Array =>
    Float64Array.from([
      ...lifting.places.map(() => 0),
      ...lifting.initial.map((place) => values[time!.initial.unknowns[place]]),
    ]);
  const states = snapshots.all.map(({ point, values, step, isFirst, norm }): FitState => ({
    point,
    coordinates: project(values),
    step: step && { ...step, last: (isFirst ? atStart : project)(step.last) },
    scale: Math.max(norm, leastScale),
  }));
  const disturbed = (count: number, share: number): FitState[] =>
    Array.from({ length: count }, (_, k) => {
      const state =
        states[count < states.length ? Math.floor((k * states.length) / count) : k % states.length];
      const change = Float64Array.from(basis, () => random() - 0.5);
      const coordinates = state.coordinates.slice();
      addScaled(
        coordinates.subarray(lifting.functions.length),
        (share * state.scale) / norm(change),
        change,
      );
      return { ...state, coordinates };
    });

  const { tests, ofOutputs, ofFit } = testFunctions(full, basis, ofBasis);
  const fitter = new QuadratureFitter(
    assembler,
    trial,
    random,
    one.length,
    space.components[0].perCell,
  );
  const [least, most] = [CONDITIONS.least, CONDITIONS.most].map((n) =>
    Math.ceil(n / (ofFit.length || 1)),
  );
  const count = Math.min(Math.max(states.length, least), most);
  const spaces = {
    trial,
    tests: [...tests, ...ofOutputs],
    scale: Math.max(...states.map(({ scale }) => scale)),
  };
  const { tensor, others } = reduceExactly(full, spaces, fitter, points, random);
  const chosen = fitter.fit(
    [{ terms: others, tests: ofFit }],
    disturbed(count, DISTURBANCE * tolerance),
    tolerance,
  );

  const nearby = disturbed(
    Math.max(states.length, CONDITIONS.ofOutput * trial.length),
    DISTURBANCE * tolerance,
  );
  const integrals = outputs.flatMap(({ tested }, k) => {
    const groups = tested.map(({ terms, test = one }) => ({ terms, tests: [test] }));
    return fitter.fit(groups, nearby, OF_OUTPUT * tolerance, true).map((own) =>
      fitter.store(
        own,
        outputs.map((_, j) => (j === k ? groups[own.group].tests[0] : undefined)),
      ),
    );
  });
  const extremeOf = ({ sign, term }: NonlinearOutput['extreme'] & {}): StoredTerm => {
    const lags = new Float64Array(term.sites.weights.length).fill(Infinity);
    for (const { point, values } of snapshots.all) {
      assembler.ground.moveTo(point);
      const own = assembler.values(term, { values }).map((value) => sign * value);
      const [top, bottom] = [Math.max, Math.min].map((pick) => own.reduce((a, b) => pick(a, b)));
      if (top > bottom)
        own.forEach((value, i) => (lags[i] = Math.min(lags[i], (top - value) / (top - bottom))));
    }
    const sites = [...lags.keys()].sort((a, b) => lags[a] - lags[b] || 0).slice(0, MOST_CANDIDATES);
    return fitter.store({ term, sites }, []);
  };

  const { parameters, dimension, components } = assembler.ground;
  const floors = { state: 0, outputs: new Float64Array(outputs.length) };
  const none = (places: readonly number[]): number[] => places.map(() => -1);
  return {
    ...{ parameters, dimension, components, leastScale, integrals, floors, tensor },
    unknowns: one.length,
    time: time && {
      ...{ step: time.step, fixed: fixedParameters(full), floors },
      initial: givenTerms([time.initial], [...none(lifting.places), ...lifting.initial], fitter),
    },
    maps: system.mesh!.maps.map((own) => [...own]),
    lifted: lifting.functions.length,
    basis: basis.length,
    size: basis.length,
    gram: Float64Array.from(trial.flatMap((own) => images.map((image) => dot(own, image)))),
    given: givenTerms(equations.given, [...lifting.places, ...none(lifting.initial)], fitter),
    equations: chosen.map((own) => fitter.store(own, spaces.tests)),
    outputs: outputs.map(({ name, extreme }) => ({
      name,
      ...(extreme && { extreme: { sign: extreme.sign, term: extremeOf(extreme) } }),
    })),
    starts: states
      .filter(({ step }) => !step)
      .map(({ point, coordinates }) => ({
        point: Float64Array.from(point),
        coordinates: coordinates.slice(lifting.functions.length),
      })),
  };
}

/** Each lifted function's coordinate is the value that is given at one place, or zero if that is −1. */
function givenTerms(
  given: NonlinearEquations['given'],
  places: readonly number[],
  fitter: QuadratureFitter,
): StoredTerm[] {
  let end = 0;
  return given.flatMap((term) => {
    const start = end;
    end += term.unknowns.length;
    const own = places.filter((place) => place >= start && place < end);
    if (own.length === 0) return [];
    const stored = fitter.store({ term, sites: own.map((place) => place - start) }, [], []);
    return {
      ...stored,
      test: Float64Array.from(places.flatMap((a) => own.map((b) => Number(a === b)))),
    };
  });
}
