import type { TestOperator } from '../../planner/expr/expr.js';
import { equals, isMissing } from '../values/equality.js';
import { KeyedSet } from '../values/keyed-tables.js';
import { isDate } from '../values/kinds.js';
import { compareValues, isOrderable } from '../values/order.js';

type Test = (value: unknown) => boolean;
type Ordering = '<' | '<=' | '>' | '>=';

const never: Test = () => false;

/**
 * The meaning of one comparison of `where`. The test never throws, and gives equal values the same verdict.
 * @example createTest('between', [1, 5])(3n) // true
 */
export function createTest(operator: TestOperator, operand: unknown): (value: unknown) => boolean {
  switch (operator) {
    case '=':
      return equalTo(operand);
    case '!=':
      return not(equalTo(operand));
    case 'in':
      return oneOf(operand as Iterable<unknown>);
    case 'not in':
      return not(oneOf(operand as Iterable<unknown>));
    case 'between':
      return between(operand as readonly unknown[]);
    case 'startsWith':
      return typeof operand === 'string' ? (value) => typeof value === 'string' && value.startsWith(operand) : never;
    case 'endsWith':
      return typeof operand === 'string' ? (value) => typeof value === 'string' && value.endsWith(operand) : never;
    case 'includes':
      return including(operand);
    default:
      return ordered(operator, operand);
  }
}

function not(test: Test): Test {
  return (value) => !test(value);
}

function equalTo(operand: unknown): Test {
  if (isMissing(operand)) return isMissing;
  if (typeof operand === 'object' || Number.isNaN(operand)) return (value) => equals(value, operand);
  return (value) => value === operand;
}

function oneOf(operands: Iterable<unknown>): Test {
  const members = new KeyedSet();
  for (const operand of operands) members.add(operand);
  return (value) => members.has(value);
}

function between([low, high]: readonly unknown[]): Test {
  const fromLow = ordered('>=', low);
  const upToHigh = ordered('<=', high);
  return (value) => fromLow(value) && upToHigh(value);
}

function including(operand: unknown): Test {
  const isOperand = equalTo(operand);
  return (value) => {
    if (typeof value === 'string') return typeof operand === 'string' && value.includes(operand);
    // Unlike `some`, `findIndex` visits holes, which are missing values.
    return Array.isArray(value) && value.findIndex(isOperand) >= 0;
  };
}

function ordered(operator: Ordering, operand: unknown): Test {
  if (isNumeric(operand)) return orderedNumber(operator, operand);
  if (typeof operand === 'string') return orderedText(operator, operand);
  if (isDate(operand)) {
    const testTime = orderedNumber(operator, operand.getTime());
    return (value) => isDate(value) && testTime(value.getTime());
  }

  const testSign = orderedNumber(operator, 0);
  if (typeof operand === 'boolean') {
    return (value) => typeof value === 'boolean' && testSign(compareValues(value, operand));
  }
  if (Array.isArray(operand) && isOrderable(operand)) {
    return (value) => Array.isArray(value) && isOrderable(value) && testSign(compareValues(value, operand));
  }
  return never;
}

function isNumeric(value: unknown): value is number | bigint {
  return typeof value === 'number' || typeof value === 'bigint';
}

// Numbers and text have their own closures so that the engine sees one type at each comparison.
function orderedNumber(operator: Ordering, operand: number | bigint): Test {
  switch (operator) {
    case '<':
      return (value) => isNumeric(value) && value < operand;
    case '<=':
      return (value) => isNumeric(value) && value <= operand;
    case '>':
      return (value) => isNumeric(value) && value > operand;
    case '>=':
      return (value) => isNumeric(value) && value >= operand;
  }
}

function orderedText(operator: Ordering, operand: string): Test {
  switch (operator) {
    case '<':
      return (value) => typeof value === 'string' && value < operand;
    case '<=':
      return (value) => typeof value === 'string' && value <= operand;
    case '>':
      return (value) => typeof value === 'string' && value > operand;
    case '>=':
      return (value) => typeof value === 'string' && value >= operand;
  }
}
