import Type, { type Static, type TSchema } from 'typebox';
import { MeshErrorData } from './mesh-error-data.ts';
import {
  Guarantee,
  MODEL_LABELS,
  ParameterRange,
  TrainingRecord,
  type ModelSummary,
} from './schemas/index.ts';
import type { FieldSection, Surrogate } from './surrogate.ts';

/** What the data of every kind of model hold. */
export const ModelData = Type.Object({
  kind: Type.String(),
  name: Type.String(),
  parameters: Type.Array(ParameterRange),
  unknowns: Type.Integer({ minimum: 0 }),
  guarantee: Guarantee,
  training: TrainingRecord,
  /** Outputs beside the kind's own, of the parameters and earlier outputs. Places count all, and ascend. */
  expressions: Type.Optional(
    Type.Array(
      Type.Object({ name: Type.String(), place: Type.Integer(), expression: Type.String() }),
      { maxItems: 1000 },
    ),
  ),
  meshErrors: Type.Optional(MeshErrorData),
  ...MODEL_LABELS,
});
export type ModelData = Static<typeof ModelData>;

/** How the models of one kind are read from a file and evaluated. */
export interface ModelKind<
  Data extends ModelData = ModelData,
  Field extends FieldSection = FieldSection,
> {
  /** Of the file's online and field sections. */
  readonly schemas: { readonly data: TSchema; readonly field: TSchema };
  /** These throw for what a schema cannot see, such as sizes that disagree. */
  check(data: Data): void;
  checkField(field: Field, data: Data): void;
  describe(
    data: Data,
  ): Pick<ModelSummary, 'outputs' | 'extremes' | 'targets' | 'time' | 'size' | 'stability'> &
    Partial<Pick<ModelSummary, 'kind' | 'cells'>>;
  open(data: Data): Surrogate;
}
