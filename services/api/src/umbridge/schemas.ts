// The messages of UM-Bridge 1.0. A request may hold keys that are not read here; `config` may not.
import { closed, QueryOptions } from '@ritz/model';
import Type from 'typebox';

const Vector = Type.Array(Type.Number());
const Sizes = Type.Array(Type.Integer());

export const Named = Type.Object({
  name: Type.String({
    description: "A model's name, which means its newest model; an alias; or an id.",
  }),
});

export const Config = Type.Object(
  {
    ...QueryOptions.properties,
    bounds: Type.Optional(
      Type.Boolean({
        description: 'Whether a second output vector has the bounds. Default: true.',
      }),
    ),
  },
  closed,
);

export const Configured = Type.Object({
  ...Named.properties,
  // Clients write "no configuration" as their language's empty value.
  config: Type.Optional(
    Type.Union([Config, Type.Null(), Type.Array(Type.Number(), { maxItems: 0 })]),
  ),
});

export const Evaluation = Type.Object({
  ...Configured.properties,
  input: Type.Array(Vector, { description: "One vector: the parameters, in the model's order." }),
});

const inWrt = Type.Enum([0], { description: 'There is one input vector.' });
const outWrt = Type.Enum([0, 1], { description: 'Only 0, the values, has derivatives.' });
// MATLAB writes a vector of one number as that number.
const sens = Type.Union([Vector, Type.Number()], { description: 'A weight for each output.' });
const vec = Type.Union([Vector, Type.Number()], { description: 'A number for each parameter.' });

export const GradientRequest = Type.Object({ ...Evaluation.properties, inWrt, outWrt, sens });
export const JacobianRequest = Type.Object({ ...Evaluation.properties, inWrt, outWrt, vec });
export const HessianRequest = Type.Object({
  ...Evaluation.properties,
  inWrt1: inWrt,
  inWrt2: inWrt,
  outWrt,
  sens,
  vec,
});

export const Info = Type.Object(
  { protocolVersion: Type.Number(), models: Type.Array(Type.String()) },
  closed,
);
export const ModelInfo = Type.Object(
  { support: Type.Record(Type.String(), Type.Boolean()) },
  closed,
);
export const InputSizes = Type.Object({ inputSizes: Sizes }, closed);
export const OutputSizes = Type.Object({ outputSizes: Sizes }, closed);
export const Vectors = Type.Object({ output: Type.Array(Vector) }, closed);
export const OneVector = Type.Object({ output: Vector }, closed);

export const Failure = Type.Object(
  { error: Type.Object({ type: Type.String(), message: Type.String() }, closed) },
  closed,
);
