import { FieldError, inField, quote, type FieldPath } from '@ritz/errors';
import { RESERVED_NAMES } from '@ritz/expression';
import { checkModelName } from '@ritz/schema';
import type { ProblemDocument } from './schema.ts';
import { symbolsOf } from './symbols.ts';

const IDENTIFIER = /^[\p{L}_][\p{L}\p{N}_]{0,63}$/u;

/** Parameters and outputs appear together in expressions, and as keys of JSON objects. */
export function checkNames(document: ProblemDocument): void {
  inField(['name'], () => checkModelName(document.name));
  const owners = new Map(RESERVED_NAMES.map((name) => [name, 'a built-in function or constant']));
  for (const symbol of document.physics ? symbolsOf(document.physics) : []) {
    owners.set(symbol, 'a coordinate, normal or unknown of the physics');
  }
  const claim = (name: string, owner: string, path: FieldPath): void => {
    const fail = (fault: string): never => {
      throw new FieldError('', path, `${quote(name)} ${fault}`);
    };
    if (!IDENTIFIER.test(name)) {
      fail('is not a valid name; use 1 to 64 letters, digits and "_", not starting with a digit');
    }
    if (name in Object.prototype) fail('is reserved; choose another name');
    if (owners.has(name)) fail(`is already the name of ${owners.get(name)}; choose another`);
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
