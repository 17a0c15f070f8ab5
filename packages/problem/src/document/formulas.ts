import { FieldError, inField, type FieldPath } from '@ritz/errors';
import { constant, evaluate, parse, type Expression, type Parameter } from '@ritz/expression';

/** Parses one of the document's expressions. Extra variables are numbered after the parameters. */
export type FormulaReader = (
  text: number | string,
  path: FieldPath,
  extraVariables?: readonly string[],
) => Expression;

export function fail(path: FieldPath, fault: string): never {
  throw new FieldError('', path, fault);
}

export function parseFormula(
  formula: number | string,
  variables: readonly string[],
  path: FieldPath,
): Expression {
  if (typeof formula === 'number') return constant(formula);
  return inField(path, () => parse(formula, variables));
}

type WrittenParameter = Pick<Parameter, 'name'> &
  Partial<Pick<Parameter, 'scale' | 'unit' | 'description'>> & {
    default?: number | string;
  } & Record<'min' | 'max', number | string>;

/** The document's parameters, with their limits evaluated and their scales filled in. */
export function parameterBox(document: {
  readonly parameters: readonly WrittenParameter[];
}): Parameter[] {
  return document.parameters.map((entry, index) => {
    const { name, scale = 'linear', default: usual, ...rest } = entry;
    const read = (key: 'min' | 'max' | 'default'): number =>
      evaluate(parseFormula(entry[key]!, [], ['parameters', index, key]), []);
    const [min, max] = [read('min'), read('max')];
    const refuse = (fault: string): never =>
      fail(['parameters', index, 'min'], `"${name}" ${fault}`);
    if (min > max) refuse(`has min ${min} above max ${max}; swap them`);
    if (scale === 'log' && min <= 0) {
      refuse(`has a log scale, which needs min above 0, not ${min}; raise it or use scale: linear`);
    }
    if (!Number.isFinite(scale === 'log' ? max / min : max - min)) {
      refuse('has a range too wide for double precision; narrow it');
    }
    const parameter = { name, ...rest, min, max, scale };
    if (usual === undefined) return parameter;
    const value = read('default');
    if (value >= min && value <= max) return { ...parameter, default: value };
    return fail(
      ['parameters', index, 'default'],
      `${value} is outside the range of "${name}", ${min} to ${max}`,
    );
  });
}
