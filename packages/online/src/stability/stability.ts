import { Program, type Parameter } from '@ritz/expression';
import { Derivatives } from '@ritz/model';
import type { ReducedSystem, Sum } from '../reduced-model.ts';
import { CoefficientTable, parseStored, type Terms } from '../coefficients.ts';
import { BlockStability } from './block-stability.ts';
import { CoercivityBound } from './coercivity.ts';
import { ControlInverse } from './control.ts';
import { FlowInverse } from './flow.ts';
import { InfSupInterpolant } from './inf-sup.ts';
import { KornBound } from './korn.ts';
import { StagedBound } from './staged.ts';
import { TensorRatio } from './tensors.ts';

/** α at a point, at which the operator's coefficients have been evaluated. */
export interface StabilityBound {
  (point: ArrayLike<number>): number;
  /** What more a proved saddle point knows of the last point. */
  readonly blocks?: BlockStability;
  readonly staged?: StagedBound;
}

interface Stable extends Pick<ReducedSystem, 'stability' | 'assemblyLoss'> {
  readonly parameters: readonly Parameter[];
}

/** The bound that a query would get, before there is a basis. */
export function stabilityAlone(
  system: Stable,
  operator: Sum,
): (point: ArrayLike<number>) => number {
  const { parameters, assemblyLoss } = system;
  const table = new CoefficientTable(parameters, new Derivatives(parameters.length), assemblyLoss);
  const bound = stabilityBound(system, table.add(operator));
  return (point) => (table.evaluate(point, 0) ? bound(point) : NaN);
}

export function stabilityBound({ stability, parameters }: Stable, operator: Terms): StabilityBound {
  if (stability.method === 'interpolation') {
    const interpolant = new InfSupInterpolant(stability, parameters);
    return (point) => stability.safety * interpolant.at(point);
  }
  if (stability.method === 'schur-complement') {
    const { control } = stability;
    const { looseness } = operator.table;
    const flow = new FlowInverse(stability.flow, parameters, looseness);
    const inverse = control ? new ControlInverse(flow, control, parameters, looseness) : flow;
    const blocks = new BlockStability(inverse, stability, operator);
    return Object.assign((point: ArrayLike<number>) => blocks.at(point), { blocks });
  }
  if (stability.method === 'staged') {
    const assemblyLoss = operator.table.looseness.share;
    const stages = stability.stages.map((own) =>
      stabilityAlone({ stability: own.stability, parameters, assemblyLoss }, own.operator),
    );
    const staged = new StagedBound(stability, stages, parameters, assemblyLoss);
    return Object.assign((point: ArrayLike<number>) => staged.at(point), { staged });
  }
  if (stability.method === 'korn') {
    const bound = new KornBound(stability, parameters);
    return (point) =>
      bound.at(point) - bound.slackFactor * operator.weightedMagnitude(0, stability.slack);
  }
  const coercivity = new CoercivityBound(stability);
  const { minorant } = stability;
  if (minorant === undefined) {
    const { table, remainder } = operator;
    return () => coercivity.at(table.values, table.errors) - remainder[0];
  }
  const { looseness } = operator.table;
  const ratio = new TensorRatio(minorant.tensors, parameters, looseness);
  // The first place is for the tensors' ratio.
  const theta = new Program(
    ['0', ...minorant.coefficients].map((text) => parseStored(text, parameters)),
    parameters.length,
    looseness,
  );
  return (point) => {
    theta.run(point);
    theta.values[0] = ratio.at(point);
    return (
      coercivity.at(theta.values, theta.errors) - operator.weightedMagnitude(0, minorant.slack)
    );
  };
}
