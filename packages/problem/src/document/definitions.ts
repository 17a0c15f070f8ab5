import { quote, type FieldPath } from '@ritz/errors';
import { constant, evaluate, type Expression } from '@ritz/expression';
import { fail, parseFormula, type FormulaReader } from './formulas.ts';
import { LIMITS } from './limits.ts';
import type { ProblemDocument } from './schema.ts';
import { symbolsOf } from '../physics/table.ts';

/** Reads a document's expressions, with the names under `define` written out. */
export function formulaReader(document: ProblemDocument): FormulaReader {
  const parameters = document.parameters.map(({ name }) => name);
  const definitions = new Map<string, Expression>();
  const read: FormulaReader = (text, path, extra = []) => {
    const variables = [...parameters, ...extra];
    const expression = parseFormula(text, [...variables, ...definitions.keys()], path);
    return definitions.size === 0 ? expression : writeOut(expression, variables, definitions, path);
  };
  // A definition may use any symbol, even a curve's `s`. Where it is used decides whether it can.
  const symbols = document.physics ? [...symbolsOf(document.physics), 's'] : [];
  for (const [name, text] of Object.entries(document.define ?? {})) {
    const free = symbols.filter((symbol) => !definitions.has(symbol));
    definitions.set(name, read(text, ['define', name], free));
  }
  return read;
}

function writeOut(
  expression: Expression,
  variables: readonly string[],
  definitions: ReadonlyMap<string, Expression>,
  path: FieldPath,
): Expression {
  let size = 0;
  const visit = (node: Expression, depth: number, within?: string): Expression => {
    if (++size > LIMITS.operations || depth > LIMITS.operationDepth) {
      fail(
        path,
        `with its definitions written out, this has more than ${LIMITS.operations} operations, ` +
          `or is more than ${LIMITS.operationDepth} deep; simplify it`,
      );
    }
    if (node.kind === 'constant') return node;
    if (node.kind === 'variable') {
      const index = variables.indexOf(node.name);
      if (index >= 0) return { ...node, index };
      if (within === undefined) return visit(definitions.get(node.name)!, depth, node.name);
      return fail(path, `${quote(within)} depends on ${node.name}, which has no meaning here`);
    }
    const inner = (child: Expression): Expression => visit(child, depth + 1, within);
    const built =
      node.kind === 'binary'
        ? { ...node, left: inner(node.left), right: inner(node.right) }
        : { ...node, argument: inner(node.argument) };
    const children = built.kind === 'binary' ? [built.left, built.right] : [built.argument];
    if (children.some(({ kind }) => kind !== 'constant')) return built;
    const value = evaluate(built, []);
    if (Number.isNaN(value))
      fail(path, 'with its definitions written out, this has no finite value');
    return constant(value);
  };
  return visit(expression, 0);
}
