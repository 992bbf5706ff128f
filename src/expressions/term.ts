import type { PlanTerm } from '../../planner/expr/self-contained.js';
import type { BinaryOperator, LogicalOperator, UnaryOperator } from '../../planner/expr/term.js';
import { isMissing } from '../values/equality.js';

type Compute = (row: unknown) => unknown;
/** The operators take any value, as JavaScript's do. The type is only there to satisfy the compiler. */
type Operand = (row: unknown) => number;
type Member = Extract<PlanTerm, { kind: 'member' }>;
type Properties = Record<string, unknown>;

/** What the links of an optional chain hand on once one of them has met nothing. The chain's end takes it. */
const CUT_SHORT = Symbol('cut short');

/** Computes a term exactly as JavaScript would, without generating code. */
export function termEvaluator(term: PlanTerm): (row: unknown) => unknown {
  switch (term.kind) {
    case 'parameter':
      return (row) => row;
    case 'literal':
      return constant(term.value);
    case 'bigint':
      return constant(BigInt(term.digits));
    case 'template':
      return template(term.texts, term.values.map(termEvaluator));
    case 'member':
      return member(term);
    case 'call':
      return methodCall(term.callee, term.args.map(termEvaluator));
    case 'chain':
      return chainEnd(termEvaluator(term.chain));
    case 'unary':
      return unary(term.operator, termEvaluator(term.operand) as Operand);
    case 'binary':
      return binary(term.operator, termEvaluator(term.left) as Operand, termEvaluator(term.right) as Operand);
    case 'logical':
      return logical(term.operator, termEvaluator(term.left), termEvaluator(term.right));
    case 'conditional':
      return conditional(termEvaluator(term.test), termEvaluator(term.ifTrue), termEvaluator(term.ifFalse));
  }
}

function constant(value: unknown): Compute {
  return () => value;
}

function template(texts: readonly string[], values: readonly Compute[]): Compute {
  return (row) => {
    let text = texts[0];
    for (let index = 0; index < values.length; index++) {
      text += `${(values[index] as Compute)(row)}${texts[index + 1]}`;
    }
    return text;
  };
}

function member({ object, name, optional }: Member): Compute {
  if (object.kind === 'parameter' && !optional) return (row) => (row as Properties)[name];
  const objectOf = termEvaluator(object);
  return (row) => {
    const target = objectOf(row);
    return endsChain(target, optional) ? CUT_SHORT : (target as Properties)[name];
  };
}

function methodCall({ object, name, optional }: Member, args: readonly Compute[]): Compute {
  const receiverOf = termEvaluator(object);
  return (row) => {
    const receiver = receiverOf(row);
    if (endsChain(receiver, optional)) return CUT_SHORT;
    const method = (receiver as Properties)[name];
    const values = args.map((arg) => arg(row));
    if (typeof method !== 'function') throw new TypeError(`${name} is not a function`);
    return Reflect.apply(method, receiver, values);
  };
}

function endsChain(target: unknown, optional: boolean): boolean {
  return target === CUT_SHORT || (optional && isMissing(target));
}

function chainEnd(chain: Compute): Compute {
  return (row) => {
    const value = chain(row);
    return value === CUT_SHORT ? undefined : value;
  };
}

function conditional(test: Compute, ifTrue: Compute, ifFalse: Compute): Compute {
  return (row) => (test(row) ? ifTrue(row) : ifFalse(row));
}

function logical(operator: LogicalOperator, left: Compute, right: Compute): Compute {
  switch (operator) {
    case '&&':
      return (row) => left(row) && right(row);
    case '||':
      return (row) => left(row) || right(row);
    case '??':
      return (row) => left(row) ?? right(row);
  }
}

function unary(operator: UnaryOperator, operand: Operand): Compute {
  switch (operator) {
    case '!':
      return (row) => !operand(row);
    case '-':
      return (row) => -operand(row);
    case '+':
      return (row) => +operand(row);
    case '~':
      return (row) => ~operand(row);
    case 'typeof':
      return (row) => typeof operand(row);
  }
}

function binary(operator: BinaryOperator, left: Operand, right: Operand): Compute {
  return BINARY[operator](left, right);
}

const BINARY: Record<BinaryOperator, (left: Operand, right: Operand) => Compute> = {
  '===': (left, right) => (row) => left(row) === right(row),
  '!==': (left, right) => (row) => left(row) !== right(row),
  // biome-ignore lint/suspicious/noDoubleEquals: the callback's own operator
  '==': (left, right) => (row) => left(row) == right(row),
  // biome-ignore lint/suspicious/noDoubleEquals: the callback's own operator
  '!=': (left, right) => (row) => left(row) != right(row),
  '<': (left, right) => (row) => left(row) < right(row),
  '<=': (left, right) => (row) => left(row) <= right(row),
  '>': (left, right) => (row) => left(row) > right(row),
  '>=': (left, right) => (row) => left(row) >= right(row),
  '+': (left, right) => (row) => left(row) + right(row),
  '-': (left, right) => (row) => left(row) - right(row),
  '*': (left, right) => (row) => left(row) * right(row),
  '/': (left, right) => (row) => left(row) / right(row),
  '%': (left, right) => (row) => left(row) % right(row),
  '**': (left, right) => (row) => left(row) ** right(row),
  '&': (left, right) => (row) => left(row) & right(row),
  '|': (left, right) => (row) => left(row) | right(row),
  '^': (left, right) => (row) => left(row) ^ right(row),
  '<<': (left, right) => (row) => left(row) << right(row),
  '>>': (left, right) => (row) => left(row) >> right(row),
  '>>>': (left, right) => (row) => left(row) >>> right(row),
};
