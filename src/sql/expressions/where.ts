import type { TestOperator } from '../../../planner/expr/expr.js';
import { showInstance } from '../../values/lookalikes.js';
import { isUnordered } from '../../values/order.js';
import { isValueObject } from '../../values/value-objects.js';
import { unsupported } from '../refusal.js';
import type { Statement } from '../statement.js';
import { all, any, not, type Truth } from '../values/condition.js';
import { readField } from '../values/merge.js';
import { constant, expand, isComposite, isJson, isMissing, kindOf, type Value, type Wrapped } from '../values/value.js';
import { type Comparison, compare, isAmong, isNotANumber, isNumeric } from './compare.js';
import { compareDecimal } from './decimals.js';
import { compareJson, searchJson } from './json.js';
import { asArray, containsKnown, someItem } from './lists.js';
import { readMember } from './members.js';
import { searchText } from './text.js';

/** One comparison of a `where`, with Quern's meaning and not SQL's. */
export function whereTest(subject: Value, operator: TestOperator, operand: unknown, statement: Statement): Truth {
  switch (operator) {
    case '=':
      return equals(subject, operand, statement);
    case '!=':
      return not(equals(subject, operand, statement));
    case 'in':
      return isIn(subject, operand as unknown[], statement);
    case 'not in':
      return not(isIn(subject, operand as unknown[], statement));
    case 'between': {
      const [low, high] = operand as unknown[];
      // NaN fails the upper bound, so the lower need not test for it.
      const number = subject.type === 'scalar' ? { ...subject, mayBeNaN: false } : subject;
      return all([orders('>=', number, low, statement), orders('<=', subject, high, statement)]);
    }
    case 'startsWith':
    case 'endsWith':
    case 'includes':
      return contains(operator, expand(subject), operand, statement);
    default:
      return orders(operator, subject, operand, statement);
  }
}

function refuseValueObject(operand: unknown): void {
  if (Array.isArray(operand)) for (const item of operand) refuseValueObject(item);
  if (!isValueObject(operand)) return;
  throw unsupported(`comparing with ${showInstance(operand)}, a value object,`, 'Pass a number, string or Date');
}

function compareWrapped(operator: Comparison, subject: Wrapped, operand: unknown, statement: Statement): Truth {
  if (operand === null || operand === undefined) return operator === '=' && isMissing(subject);
  if (subject.form === 'decimal') return compareDecimal(operator, subject, operand, statement);
  return compareJson(operator, subject, constant(operand), statement);
}

function equals(value: Value, operand: unknown, statement: Statement): Truth {
  if (value.type === 'wrapped') return compareWrapped('=', value, operand, statement);
  refuseValueObject(operand);
  const [subject, known] = [expand(value), expand(constant(operand))];
  if (isMissing(known) === true) return isMissing(subject);
  if (subject.type === 'packed') {
    if (!Array.isArray(operand)) return false;
    const isAlike = (item: unknown, index: number): Truth =>
      equals(readMember(subject, String(index), statement), item, statement);
    return all([compare('=', subject.length, constant(operand.length), statement), ...Array.from(operand, isAlike)]);
  }
  if (isComposite(subject)) {
    if (known.type !== subject.type) return false;
    const names = new Set([...subject.fields.keys(), ...known.fields.keys()]);
    const parts = [...names].map((name) => {
      const { value: actual, own } = readField(subject, name, statement);
      const isWanted = known.fields.has(name);
      const matches = equals(actual, isWanted ? (operand as Record<string, unknown>)[name] : undefined, statement);
      return subject.type === 'array' ? all([matches, isWanted ? own : not(own)]) : matches;
    });
    return all([subject.present, ...parts]);
  }
  if (kindOf(subject) === undefined || kindOf(subject) !== kindOf(known)) return false;
  return isUnordered(operand) ? isNotANumber(subject, statement) : compare('=', subject, known, statement);
}

function isIn(subject: Value, list: readonly unknown[], statement: Statement): Truth {
  if (subject.type !== 'scalar') return any(list.map((item) => equals(subject, item, statement)));
  refuseValueObject(list);
  const hasMissing = list.includes(null) || list.includes(undefined);
  return any([isAmong(subject, list, statement), hasMissing && isMissing(subject)]);
}

function orders(operator: Comparison, subject: Value, operand: unknown, statement: Statement): Truth {
  if (subject.type === 'wrapped') return compareWrapped(operator, subject, operand, statement);
  refuseValueObject(operand);
  const known = constant(operand);
  if (Array.isArray(operand) && kindOf(subject) === undefined) throw unsupported('ordering arrays');
  const isSameKind = kindOf(subject) !== undefined && kindOf(subject) === kindOf(known);
  return (isSameKind || (isNumeric(subject) && isNumeric(known))) && compare(operator, subject, known, statement);
}

function contains(
  operator: 'startsWith' | 'endsWith' | 'includes',
  subject: Value,
  operand: unknown,
  statement: Statement,
): Truth {
  refuseValueObject(operand);
  if (isJson(subject)) return searchJson(operator, subject, operand, statement);
  const array = operator === 'includes' ? asArray(subject) : undefined;
  if (array !== undefined) {
    const known = array.type === 'packed' ? containsKnown(array, constant(operand), statement) : undefined;
    return known ?? someItem(array, (item) => equals(item, operand, statement), statement);
  }
  if (kindOf(subject) !== 'string' || typeof operand !== 'string') return false;
  return searchText(operator, subject, constant(operand), statement);
}
