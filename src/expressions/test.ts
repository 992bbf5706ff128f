import type { TestOperator } from '../../planner/expr/expr.js';
import { equals, isMissing } from '../values/equality.js';
import { KeyedSet } from '../values/keyed-tables.js';
import { isDate, isObject, objectKind } from '../values/kinds.js';
import { mayHoldInstance, refuseLookalikes } from '../values/lookalikes.js';
import { areOfOneRank, checkOrderable, compareValues, isOrderable } from '../values/order.js';
import { ValueKey } from '../values/value-key.js';
import { comparedAs } from '../values/value-objects.js';

type Test = (value: unknown) => boolean;
type Ordering = '<' | '<=' | '>' | '>=';

const never: Test = () => false;

/**
 * The meaning of one comparison of `where`. The test gives equal values the same verdict. It throws only where an
 * instance of a class is compared with something that gives no right answer.
 */
export function createTest(operator: TestOperator, operand: unknown): (value: unknown) => boolean {
  const part = textOf(operand);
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
      return typeof part === 'string' ? (value) => textOf(value)?.startsWith(part) === true : never;
    case 'endsWith':
      return typeof part === 'string' ? (value) => textOf(value)?.endsWith(part) === true : never;
    case 'includes':
      return including(operand);
    default:
      return ordered(operator, operand);
  }
}

function not(test: Test): Test {
  return (value) => !test(value);
}

/** A string, or the text that a value object stands for. */
function textOf(value: unknown): string | undefined {
  if (typeof value === 'string') return value;
  const key = comparedAs(value);
  return typeof key === 'string' ? key : undefined;
}

function equalTo(operand: unknown): Test {
  if (isMissing(operand)) return isMissing;
  const operandKey = comparedAs(operand);
  const isEqual: Test = (value) => {
    const key = comparedAs(value);
    return equals(key, operandKey) || refuseLookalikes('where', value, operand, key, operandKey);
  };
  if (operand instanceof Date) return (value) => (value instanceof Date ? equals(value, operand) : isEqual(value));
  if (typeof operand === 'object' || Number.isNaN(operand)) return isEqual;
  return (value) => value === operand || (isObject(value) && isEqual(value));
}

function oneOf(operands: Iterable<unknown>): Test {
  const members = new KeyedSet();
  let sample: unknown;
  for (const operand of operands) {
    members.add(operand);
    sample ??= operand;
  }
  const sampleKey = comparedAs(sample);
  const refuse: Test = (value) => refuseLookalikes('where', value, sample, comparedAs(value), sampleKey);
  if (sampleKey !== sample) return (value) => members.has(value) || refuse(value);
  return (value) => members.has(value) || (mayHoldInstance(value) && refuse(value));
}

function between([low, high]: readonly unknown[]): Test {
  const fromLow = ordered('>=', low);
  const upToHigh = ordered('<=', high);
  return (value) => fromLow(value) && upToHigh(value);
}

function including(operand: unknown): Test {
  const isOperand = equalTo(operand);
  const part = textOf(operand);
  return (value) => {
    // Unlike `some`, `findIndex` visits holes, which are missing values.
    if (Array.isArray(value)) return value.findIndex(isOperand) >= 0;
    return part !== undefined && textOf(value)?.includes(part) === true;
  };
}

function ordered(operator: Ordering, operand: unknown): Test {
  const testSign = orderedNumber(operator, 0, never);
  const inGeneral = orderedByKeys(testSign, operand);
  // The fast tests below take the values of the operand's own type. Of all other values, only a value object can pass.
  const otherwise: Test = (value) => isObject(value) && inGeneral(value);
  if (isNumeric(operand)) return orderedNumber(operator, operand, otherwise);
  if (typeof operand === 'string') return orderedText(operator, operand, otherwise);
  if (!isDate(operand)) return inGeneral;
  const testTime = orderedNumber(operator, operand.getTime(), never);
  return (value) => (isDate(value) ? testTime(value.getTime()) : otherwise(value));
}

function orderedByKeys(testSign: Test, operand: unknown): Test {
  const operandKey = comparedAs(operand);
  const isOperandPlaced = hasPlace(operandKey);
  return (value) => {
    const key = comparedAs(value);
    if (!isOperandPlaced || !hasPlace(key)) {
      if (isOfOneClass(value, operand)) checkOrderable(value, 'where');
      return false;
    }
    if (!areOfOneRank(key, operandKey)) return refuseLookalikes('where', value, operand, key, operandKey);
    if (key instanceof ValueKey || operandKey instanceof ValueKey) {
      if (!isNumeric(key) && !isNumeric(operandKey)) refuseLookalikes('where', value, operand, key, operandKey);
      checkOrderable([key, operandKey], 'where');
    }
    return testSign(compareValues(key, operandKey));
  };
}

function hasPlace(key: unknown): boolean {
  return key instanceof ValueKey || isOrderable(key);
}

/**
 * Whether both are instances of one application class. Comparing different types gives `false`, but here that would
 * hide a missing `defineValue`.
 */
function isOfOneClass(a: unknown, b: unknown): boolean {
  if (!isObject(a) || !isObject(b) || Object.getPrototypeOf(a) !== Object.getPrototypeOf(b)) return false;
  return objectKind(a) === 'other' && Object.prototype.toString.call(a) === '[object Object]';
}

function isNumeric(value: unknown): value is number | bigint {
  return typeof value === 'number' || typeof value === 'bigint';
}

// Numbers and text have their own closures so that the engine sees one type at each comparison.
function orderedNumber(operator: Ordering, operand: number | bigint, otherwise: Test): Test {
  switch (operator) {
    case '<':
      return (value) => (isNumeric(value) ? value < operand : otherwise(value));
    case '<=':
      return (value) => (isNumeric(value) ? value <= operand : otherwise(value));
    case '>':
      return (value) => (isNumeric(value) ? value > operand : otherwise(value));
    case '>=':
      return (value) => (isNumeric(value) ? value >= operand : otherwise(value));
  }
}

function orderedText(operator: Ordering, operand: string, otherwise: Test): Test {
  switch (operator) {
    case '<':
      return (value) => (typeof value === 'string' ? value < operand : otherwise(value));
    case '<=':
      return (value) => (typeof value === 'string' ? value <= operand : otherwise(value));
    case '>':
      return (value) => (typeof value === 'string' ? value > operand : otherwise(value));
    case '>=':
      return (value) => (typeof value === 'string' ? value >= operand : otherwise(value));
  }
}
