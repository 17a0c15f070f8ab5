import { FieldError, inField, quote, type FieldPath } from '@ritz/errors';
import { RESERVED_NAMES } from '@ritz/expression';
import { checkIdentifier, checkModelName } from '@ritz/schema';
import type { ProblemDocument } from './schema.ts';
import { symbolsOf } from '../physics/table.ts';

/** Parameters and outputs appear together in expressions, and as keys of JSON objects. */
export function checkNames(document: ProblemDocument): void {
  inField(['name'], () => checkModelName(document.name));
  const owners = new Map(RESERVED_NAMES.map((name) => [name, 'a built-in function or constant']));
  for (const symbol of document.physics ? symbolsOf(document.physics) : []) {
    owners.set(symbol, 'a coordinate, normal or unknown of the physics');
  }
  const claim = (name: string, owner: string, path: FieldPath): void => {
    inField(path, () => checkIdentifier(name));
    if (owners.has(name)) {
      const fault = `${quote(name)} is already the name of ${owners.get(name)}; choose another`;
      throw new FieldError('', path, fault);
    }
    owners.set(name, owner);
  };
  document.parameters.forEach(({ name }, i) =>
    claim(name, 'a parameter', ['parameters', i, 'name']),
  );
  for (const name of Object.keys(document.define ?? {})) {
    claim(name, 'a definition', ['define', name]);
  }
  for (const name of Object.keys(document.outputs ?? {})) {
    claim(name, 'an output', ['outputs', name]);
  }
}
