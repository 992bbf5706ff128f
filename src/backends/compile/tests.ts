import type { TestExpr, TestOperator } from '../../../planner/expr/expr.js';
import { createTest } from '../../expressions/test.js';
import { type Code, quote } from './code.js';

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
 * column asks once for each of its values. All else goes to the definition.
 */
export function testText(code: Code, { operator, operand: param }: TestExpr, value: string): string {
  const operand = code.argument(param);
  const general = `${code.perRun('test', code.call(createTest, quote(operator), operand))}(${value})`;
  const { coded, time, timeOrMissing, isNumber } = code.deferred.get(value) ?? {};

  const native = NATIVE_OPERATORS[operator];
  const comparisons: (readonly [string, string])[] =
    operator === 'between'
      ? [
          ['>=', `${operand}[0]`],
          ['<=', `${operand}[1]`],
        ]
      : native === undefined
        ? []
        : [[native, operand]];

  if (coded !== undefined && !(isNumber && comparisons.length > 0)) {
    // The comment keeps the verdicts of one test apart from another's.
    const verdicts = code.perRun('verdicts', `new Uint8Array(${coded.count}) /* ${code.name('test')} */`);
    return `(${verdicts}[${coded.text}] ||= ${general} ? 1 : 2) === 1`;
  }
  if (comparisons.length === 0) return general;

  /** Compares directly where the value passes `guard`, and `boundOf` makes something of each operand. */
  const direct = (boundOf: (operand: unknown) => unknown, guard: string, compared: string): string => {
    const bounds = comparisons.map(([, given]) => code.perRun('bound', code.call(boundOf, given)));
    const applies = code.perRun('applies', bounds.map((bound) => `${bound} !== undefined`).join(' && '));
    const tests = comparisons.map(([sign], position) => `${compared} ${sign} ${bounds[position]}`);
    return `${applies} && ${guard} ? ${tests.join(' && ')} : `;
  };

  if (timeOrMissing !== undefined) {
    return direct(asTime, time ? 'true' : `typeof ${timeOrMissing} === 'number'`, timeOrMissing) + general;
  }
  return [
    direct(asNumber, `typeof ${value} === 'number'`, value),
    direct(asText, `typeof ${value} === 'string'`, value),
    direct(asTime, `${value} instanceof Date`, `${value}.getTime()`),
    general,
  ].join('');
}

function asNumber(operand: unknown): number | undefined {
  return typeof operand === 'number' && !Number.isNaN(operand) ? operand : undefined;
}

function asText(operand: unknown): string | undefined {
  return typeof operand === 'string' ? operand : undefined;
}

function asTime(operand: unknown): number | undefined {
  return operand instanceof Date ? asNumber(operand.getTime()) : undefined;
}
