import { LABELS } from '@ritz/schema';
import Type, { type Static } from 'typebox';
import { closed, Coefficient, fileName, formula } from './fields.ts';
import { Geometry, MeshOptions } from './geometry.ts';
import { LIMITS } from './limits.ts';
import { Physics } from '../physics/table.ts';
import { PHYSICS_OUTPUT } from './physics-output.ts';
import { TrainingOptions } from './training-options.ts';

export const DOCUMENT_VERSION = 1;

const termList = <T extends Type.TSchema>(
  term: T,
  minItems: number,
  description: string,
): Type.TArray<T> => Type.Array(term, { minItems, maxItems: LIMITS.terms, description });

const ParameterEntry = Type.Object(
  {
    name: Type.String({ description: 'Letters, digits and `_`, not starting with a digit.' }),
    min: formula('A number, or a constant expression such as `pi/4`.'),
    max: formula('A number or a constant expression, no less than `min`.'),
    scale: Type.Optional(
      Type.Enum(['linear', 'log'], { description: 'How the range is sampled. Default: `linear`.' }),
    ),
    default: Type.Optional(formula('Its value in a query that leaves it out.')),
    ...LABELS,
  },
  closed,
);

const MatrixEntry = Type.Object(
  {
    coefficient: Coefficient,
    matrix: fileName('A Matrix Market, FreeFEM or CalculiX file, which may be gzipped.'),
  },
  closed,
);
export type MatrixEntry = Static<typeof MatrixEntry>;

const VectorEntry = Type.Object(
  {
    coefficient: Coefficient,
    vector: fileName('A Matrix Market file or a plain list of numbers, which may be gzipped.'),
    column: Type.Optional(
      Type.Integer({
        minimum: 1,
        description: 'Which column of the file, counting from 1. Needed if it has several.',
      }),
    ),
    direction: Type.Optional(
      Type.Integer({
        minimum: 0,
        maximum: 9,
        description:
          "If `vector` is CalculiX's `.dof` file: it is 1 at the unknowns of this direction, and else 0.",
      }),
    ),
    nodes: Type.Optional(
      Type.Array(Type.Integer({ minimum: 1, maximum: 2 ** 31 }), {
        minItems: 1,
        description: 'With `direction`: the numbers of the nodes. Default: all.',
      }),
    ),
  },
  closed,
);
export type VectorEntry = Static<typeof VectorEntry>;

const place = (description: string): Type.TInteger => Type.Integer({ minimum: 1, description });

const Block = Type.Union([
  Type.Object({ first: place('Counting from 1.'), last: place('Included.') }, closed),
  Type.Object(
    {
      mask: fileName('A vector that is not zero at just the unknowns of this block.'),
      column: VectorEntry.properties.column,
    },
    closed,
  ),
]);
export type Block = Static<typeof Block>;

const System = Type.Object(
  {
    operator: termList(MatrixEntry, 1, 'A(μ) = Σ coefficient · matrix.'),
    load: Type.Optional(
      termList(VectorEntry, 1, 'f(μ) = Σ coefficient · vector. Frequencies need none.'),
    ),
    mass: Type.Optional(
      termList(MatrixEntry, 1, "M(μ) = Σ coefficient · matrix, in M u' + A u = f or A v = λ M v."),
    ),
    innerProduct: Type.Optional(
      fileName("The matrix of the norm. Default: the symmetric part of A at the box's centre."),
    ),
    blocks: Type.Optional(
      Type.Object(
        { velocity: Type.Optional(Block), pressure: Block },
        {
          ...closed,
          description: 'Makes A a saddle point. Default for `velocity`: all that is no pressure.',
        },
      ),
    ),
  },
  { ...closed, description: 'The matrices of A(μ) u = f(μ).' },
);

const Time = Type.Object(
  {
    step: Type.Number({ exclusiveMinimum: 0, description: 'The shortest time step to train for.' }),
    initial: Type.Optional(
      Type.Union(
        [...Coefficient.anyOf, termList(VectorEntry, 1, 'With `system`: Σ coefficient · vector.')],
        { description: 'The state at time 0: a number or an expression. Default: 0.' },
      ),
    ),
  },
  { ...closed, description: 'Makes a model that can be simulated in time.' },
);

const extreme = (
  which: string,
): Type.TOptional<Type.TUnsafe<number | string | (number | string)[]>> =>
  Type.Optional(
    Type.Unsafe(
      Type.Union([...Coefficient.anyOf, Type.Array(Coefficient, { minItems: 1, maxItems: 9 })], {
        description: `The ${which} value at any node of an expression that is linear in the solution, or of the length of a list of them. It stands alone.`,
      }),
    ),
  );

const OutputEntry = Type.Object(
  {
    quadratic: Type.Optional(termList(MatrixEntry, 0, 'S = Σ coefficient · matrix.')),
    linear: Type.Optional(termList(VectorEntry, 0, 'l = Σ coefficient · vector.')),
    constant: Type.Optional(Coefficient),
    expression: Type.Optional(formula('Of the parameters and earlier outputs. It stands alone.')),
    frequency: Type.Optional(
      Type.Integer({
        minimum: 1,
        maximum: LIMITS.modes,
        description: 'The natural frequency √λ / 2π of this mode, counting from 1 for the lowest.',
      }),
    ),
    max: extreme('largest'),
    min: extreme('least'),
    unknowns: Type.Optional(
      Type.Union([...Block.anyOf], {
        description: 'With `system`, for `max` or `min`. Default: all.',
      }),
    ),
    ...PHYSICS_OUTPUT,
    ...LABELS,
  },
  {
    ...closed,
    description:
      'With `system`: s = uᵀ S u + lᵀ u + constant. With `physics`: an `integral`, `mean`, ' +
      '`value`, `misfit` or `quantity`, plus `constant`. With either: `max`, `min`, `frequency` or `expression`.',
  },
);
export type OutputEntry = Static<typeof OutputEntry>;

const Output = Type.Union([OutputEntry, termList(OutputEntry, 1, 'The sum of these parts.')]);

export const ProblemDocument = Type.Object(
  {
    $schema: Type.Optional(Type.String({ description: 'For editors. Ritz does not read it.' })),
    version: Type.Literal(DOCUMENT_VERSION, { description: 'The version of this format.' }),
    name: Type.String({
      description: 'Names the model: 1 to 64 letters, digits, `.`, `_` and `-`.',
    }),
    description: Type.Optional(Type.String({ maxLength: 10_000 })),
    parameters: Type.Array(ParameterEntry, {
      minItems: 1,
      maxItems: LIMITS.parameters,
      description: 'The parameter box. Its order is the order of every array.',
    }),
    define: Type.Optional(
      Type.Record(Type.String(), formula('A number or an expression.'), {
        maxProperties: LIMITS.definitions,
        description: 'Names for expressions. Each may use those before it.',
      }),
    ),
    system: Type.Optional(System),
    geometry: Type.Optional(Geometry),
    mesh: Type.Optional(MeshOptions),
    physics: Type.Optional(Physics),
    time: Type.Optional(Time),
    outputs: Type.Optional(
      Type.Record(Type.String(), Output, {
        maxProperties: LIMITS.outputs,
        description: 'By name, in the order in which they are reported.',
      }),
    ),
    training: Type.Optional(TrainingOptions),
  },
  closed,
);
export type ProblemDocument = Static<typeof ProblemDocument>;

/** A checked document, with the content of each file under the name that it has there. */
export interface ProblemSource {
  readonly document: ProblemDocument;
  readonly files: ReadonlyMap<string, Uint8Array>;
}
