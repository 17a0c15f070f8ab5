import Type from 'typebox';

/** What tells a reader the meaning of a parameter or an output. Ritz computes nothing from it. */
export const LABELS = {
  unit: Type.Optional(
    Type.String({
      maxLength: 32,
      description: 'Shown beside its numbers. Ritz converts no units.',
    }),
  ),
  description: Type.Optional(Type.String({ maxLength: 1000 })),
};
