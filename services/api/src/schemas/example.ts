import { ProblemDocument } from '@ritz/problem/document';
import Type from 'typebox';

export const Example = Type.Object({
  name: Type.String({ description: 'What to give as `example` when submitting a job.' }),
  description: Type.Optional(Type.String()),
  document: ProblemDocument,
});
