import type { TestExpr, TestOperator } from '../../../planner/expr/expr.js';
import { createTest } from '../../expressions/test.js';
import { type Code, quote } from './code.js';
import { onceForEachCode } from './once-for-each-code.js';

const NATIVE_OPERATORS: Partial<Record<TestOperator, string>> = {
  '<': '<',
  '<=': '<=',
  '>': '>',
  '>=': '>=',
  '=': '===',
  '!=': '!==',
};

/**
 * The text of one comparison of a `where`. Between two numbers, strings or dates it is JavaScript's own, and a coded
 * column is tested once for each of its values. Anything else calls `createTest`, as the interpreter does.
 */
export function testText(code: Code, { operator, operand: param }: TestExpr, value: string): string {
  const operand = code.argument(param);
  const general = `${code.perRun('test', code.call(createTest, quote(operator), operand))}(${value})`;
  const { coded, time, timeOrMissing, isNumber } = code.deferred.get(value) ?? {};

  const comparisons = comparisonsOf(operator, operand);

  if (coded !== undefined && !(isNumber && comparisons.length > 0)) {
    return `${onceForEachCode(code, coded, 'Uint8Array', `${general} ? 1 : 2`)} === 1`;
  }
  if (comparisons.length === 0) return general;

  /** The text `condition ? comparison : `, for a value that passes `guard` and operands of that type. More must follow. */
  const direct = (type: OperandType, guard: string | undefined, compared: string): string => {
    const applies = code.perRun('applies', comparisons.map(([, given]) => code.call(type.fits, given)).join(' && '));
    const tests = comparisons.map(([sign, given]) => {
      const bound = code.perRun('bound', type.bound(applies, given));
      return `${compared} ${sign} ${bound}`;
    });
    return `${guard === undefined ? applies : `${applies} && ${guard}`} ? ${tests.join(' && ')} : `;
  };

  if (isNumber) return direct(NUMBER, undefined, value) + general;
  if (timeOrMissing !== undefined) {
    return direct(DATE, time ? undefined : `typeof ${timeOrMissing} === 'number'`, timeOrMissing) + general;
  }
  return [
    direct(NUMBER, `typeof ${value} === 'number'`, value),
    direct(TEXT, `typeof ${value} === 'string'`, value),
    direct(DATE, `${value} instanceof Date`, `${value}.getTime()`),
    general,
  ].join('');
}

/** JavaScript's own operators that make up a test, each with its operand. */
function comparisonsOf(operator: TestOperator, operand: string): (readonly [sign: string, operand: string])[] {
  if (operator === 'between') return ['>=', '<='].map((sign, position) => [sign, `${operand}[${position}]`]);
  const sign = NATIVE_OPERATORS[operator];
  return sign === undefined ? [] : [[sign, operand]];
}

interface OperandType {
  readonly fits: (operand: unknown) => boolean;
  /** The text of what values are compared with. A number is one even where it is unused, so that V8 keeps it unboxed. */
  readonly bound: (applies: string, operand: string) => string;
}

const NUMBER: OperandType = {
  fits: (operand) => typeof operand === 'number' && !Number.isNaN(operand),
  bound: (applies, operand) => `${applies} ? +${operand} : 0`,
};

const TEXT: OperandType = { fits: (operand) => typeof operand === 'string', bound: (_applies, operand) => operand };

const DATE: OperandType = {
  fits: (operand) => operand instanceof Date && !Number.isNaN(operand.getTime()),
  bound: (applies, operand) => `${applies} ? +${operand}.getTime() : 0`,
};
