import { InputError } from '@ritz/errors';
import type { AffineSystem } from '@ritz/problem';
import { FullModel } from '../full/full-model.ts';
import { Journal, type Checkpoint } from '../journal.ts';
import { coercive } from '../operators/coercive.ts';
import type { OperatorClass } from '../operators/operator-class.ts';
import { saddlePoint } from '../operators/saddle-point.ts';
import { staged } from '../operators/staged.ts';
import { prepare } from '../prepare/prepare.ts';
import type { PreparedSystem } from '../prepare/prepared-system.ts';
import { samplingFor } from '../sampling.ts';

/** What training needs before its first snapshot. */
export interface Setup {
  readonly prepared: PreparedSystem;
  readonly operatorClass: OperatorClass;
  readonly full: FullModel;
  readonly sampling: ReturnType<typeof samplingFor>;
}

export function setUp(system: AffineSystem, checkpoint?: Checkpoint): Setup {
  const settings = system.training;
  const prepared = prepare(system);
  if (settings.norm === 'energy' && (!prepared.symmetric || prepared.blocks)) {
    throw new InputError(
      'training.norm: the operator is not symmetric and definite, so it has no energy norm; use inner-product',
    );
  }
  const operatorClass = prepared.blocks
    ? saddlePoint(prepared, prepared.blocks, settings)
    : system.stages
      ? staged(system, system.stages, prepared, setUp)
      : { ...coercive(prepared), ...(system.interpolated && { guarantee: 'estimate' as const }) };
  const journal = new Journal(system, checkpoint);
  const full = new FullModel(prepared, operatorClass.machinery, journal, settings.tolerance);
  const sampling = samplingFor(system);
  return { prepared, operatorClass, full, sampling };
}
