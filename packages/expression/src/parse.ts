import { InputError, unknownName } from '@ritz/errors';
import {
  constant,
  evaluate,
  isChoice,
  type Choice,
  type Expression,
  type Operator,
} from './expression.ts';
import { isFunctionName, WRITTEN_FUNCTIONS } from './functions.ts';

export interface ParseLimits {
  readonly length: number;
  /** Of the tree: a sum of n terms is n deep. */
  readonly depth: number;
}

const USER_LIMITS: ParseLimits = { length: 10_000, depth: 400 };

const TOKEN = /\s*((?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?|[\p{L}_][\p{L}\p{N}_]*|\*\*|\S|$)/uy;
const LONGEST_QUOTED = 120;
/** Looking a bracket up costs its length, so those deep within others are just read. */
const DEEPEST_SHARED = 16;

/**
 * Reads `+ - * / ^ **`, `pi`, the elementary functions and the given variables. `-x^2` is `-(x^2)`
 * and `^` groups to the right. A part without variables becomes the double that it evaluates to.
 */
export function parse(
  text: string,
  variables: readonly string[],
  limits = USER_LIMITS,
): Expression {
  return parseAll([text], variables, limits)[0];
}

/** As `parse`. Equal brackets are read once and become one branch, in all of the texts. */
export function parseAll(
  texts: readonly string[],
  variables: readonly string[],
  limits = USER_LIMITS,
): Expression[] {
  const depths = new Map<Expression, number>();
  const brackets = new Map<string, Expression>();
  return texts.map((text) => {
    if (text.length > limits.length) {
      throw new InputError(
        `an expression has ${text.length} characters; the limit is ${limits.length}`,
      );
    }
    return new Parser(text, variables, limits.depth, depths, brackets).whole();
  });
}

/** The place after the ")" that closes the bracket which is open at `start`, or else `start`. */
function endOfBracket(text: string, start: number): number {
  for (let k = start, open = 1; k < text.length; k++) {
    if (text[k] === '(') open++;
    else if (text[k] === ')' && --open === 0) return k + 1;
  }
  return start;
}

class Parser {
  private token = '';
  private end = 0;
  private nesting = 0;

  constructor(
    private readonly text: string,
    private readonly variables: readonly string[],
    private readonly depthLimit: number,
    private readonly depths: Map<Expression, number>,
    private readonly brackets: Map<string, Expression>,
  ) {
    this.advance();
  }

  whole(): Expression {
    const expression = this.sum();
    if (this.token === ')') this.fail('this ")" closes nothing');
    if (this.token !== '') this.unexpected('an operator');
    return expression;
  }

  private sum(): Expression {
    return this.chain(['+', '-'], () => this.chain(['*', '/'], () => this.signed()));
  }

  private chain(operators: readonly Operator[], operand: () => Expression): Expression {
    let left = operand();
    for (;;) {
      const operator = operators.find((candidate) => this.accept(candidate));
      if (operator === undefined) return left;
      left = this.node({ kind: 'binary', operator, left, right: operand() });
    }
  }

  private signed(): Expression {
    if (++this.nesting > this.depthLimit) this.tooDeep();
    let result: Expression;
    if (this.accept('-')) result = this.node({ kind: 'negate', argument: this.signed() });
    else result = this.accept('+') ? this.signed() : this.power();
    this.nesting--;
    return result;
  }

  private power(): Expression {
    const left = this.atom();
    if (!this.accept('^') && !this.accept('**')) return left;
    return this.node({ kind: 'binary', operator: '^', left, right: this.signed() });
  }

  private atom(): Expression {
    const { token } = this;
    if (token === '(') return this.bracketed();
    if (/^\.?\d/.test(token)) {
      if (!Number.isFinite(Number(token))) this.fail(`${token} is too large for a number`);
      this.advance();
      return constant(Number(token));
    }
    if (!/^[\p{L}_]/u.test(token)) this.unexpected('a number, a name or "("');
    const index = this.variables.indexOf(token);
    if (isFunctionName(token) && (index < 0 || this.isCalled())) {
      this.advance();
      return this.node({ kind: 'call', name: token, argument: this.bracketed() });
    }
    if (isChoice(token) && this.isCalled()) return this.choice(token);
    if (index < 0 && token !== 'pi') {
      this.fail(
        this.isCalled()
          ? unknownName('function', token, WRITTEN_FUNCTIONS)
          : unknownName('name', token, [...this.variables, 'pi']),
      );
    }
    this.advance();
    return index < 0 ? constant(Math.PI) : { kind: 'variable', index, name: token };
  }

  /** Of two or more arguments. */
  private choice(operator: Choice): Expression {
    this.advance();
    const { end } = this;
    this.advance();
    let left = this.sum();
    if (this.token === ')') this.fail(`${operator} needs two or more arguments, between commas`);
    while (this.accept(','))
      left = this.node({ kind: 'binary', operator, left, right: this.sum() });
    this.close(end);
    return left;
  }

  private close(opened: number): void {
    if (this.accept('')) this.fail('this "(" is not closed', opened);
    if (!this.accept(')')) this.unexpected('")"');
  }

  private isCalled(): boolean {
    return /^\s*\(/.test(this.text.slice(this.end));
  }

  private bracketed(): Expression {
    if (this.token !== '(') this.unexpected('"("');
    const { text, end } = this;
    const key = this.nesting > DEEPEST_SHARED ? '' : text.slice(end, endOfBracket(text, end));
    const known = this.brackets.get(key);
    if (known) this.end += key.length;
    this.advance();
    if (known) return known;
    const inside = this.sum();
    this.close(end);
    if (key !== '') this.brackets.set(key, inside);
    return inside;
  }

  private node(node: Expression & { kind: 'binary' | 'call' | 'negate' }): Expression {
    const children = node.kind === 'binary' ? [node.left, node.right] : [node.argument];
    if (children.every((child) => child.kind === 'constant')) {
      const value = evaluate(node, []);
      if (Number.isNaN(value)) this.fail('the part that ends here has no finite value');
      return constant(value);
    }
    const depth = 1 + Math.max(...children.map((child) => this.depths.get(child) ?? 0));
    if (depth > this.depthLimit) this.tooDeep();
    this.depths.set(node, depth);
    return node;
  }

  private advance(): void {
    TOKEN.lastIndex = this.end;
    this.token = TOKEN.exec(this.text)?.[1] ?? '';
    this.end = TOKEN.lastIndex;
  }

  private accept(token: string): boolean {
    if (this.token !== token) return false;
    this.advance();
    return true;
  }

  private unexpected(wanted: string): never {
    const found = this.token === '' ? 'the end' : JSON.stringify(this.token.slice(0, 20));
    let hint = '';
    if (this.token === ',')
      hint = '; a decimal mark is a point, and a function takes one argument, but for min and max';
    else if (wanted === 'an operator' && /^[\p{L}(]/u.test(this.token))
      hint = '; a product needs "*"';
    this.fail(`expected ${wanted} but found ${found}${hint}`);
  }

  private tooDeep(): never {
    this.fail(`the expression is more than ${this.depthLimit} operations deep`);
  }

  private fail(cause: string, place = this.end - this.token.length + 1): never {
    const quoted =
      this.text.length > LONGEST_QUOTED ? `${this.text.slice(0, LONGEST_QUOTED)}…` : this.text;
    throw new InputError(`in ${JSON.stringify(quoted)} at character ${place}: ${cause}`);
  }
}
