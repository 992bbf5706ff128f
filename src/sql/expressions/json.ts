import type { TestOperator } from '../../../planner/expr/expr.js';
import { showName } from '../../../planner/show-value.js';
import { unsupported } from '../refusal.js';
import type { Statement } from '../statement.js';
import { all, any, cases, not, type Truth } from '../values/condition.js';
import { hasJsonType, jsonAs, jsonContains, jsonMember, supportFor, unquoted } from '../values/json.js';
import { choose } from '../values/merge.js';
import {
  booleanOf,
  constant,
  describeValue,
  isJson,
  isMissing,
  kindOf,
  scalar,
  UNDEFINED,
  type Value,
  type WrappedJson,
} from '../values/value.js';
import { type Comparison, compare } from './compare.js';
import { callTextMethod, searchText, textLength } from './text.js';

const SCALAR_TYPES = ['string', 'number', 'boolean'] as const;

/** Methods that an array has too. */
const SHARED_METHODS = ['at', 'concat', 'indexOf', 'lastIndexOf', 'slice', 'toString'];

/** A comparison that holds only where both have one type. */
export function compareJson(operator: Comparison, value: WrappedJson, other: Value, statement: Statement): Truth {
  if (isJson(other)) {
    return any(SCALAR_TYPES.map((type) => compareJson(operator, value, jsonAs(type, other, statement), statement)));
  }
  const kind = kindOf(other);
  if (kind === undefined && isMissing(other) !== true) throw unsupported(`comparing JSON with ${describeValue(other)}`);
  if (kind === undefined || kind === 'date' || (kind === 'bigint' && operator === '=')) return false;
  if (kind !== 'string') {
    return compare(operator, jsonAs(kind === 'bigint' ? 'number' : kind, value, statement), other, statement);
  }
  // Apart from the test of its type, this is what an index on the path holds.
  return all([
    compare(operator, unquoted(value, statement), other, statement),
    hasJsonType(value, 'string', statement),
  ]);
}

/** `startsWith`, `endsWith` and `includes` of a `where`. */
export function searchJson(operator: TestOperator, value: WrappedJson, operand: unknown, statement: Statement): Truth {
  const inText =
    typeof operand === 'string' &&
    searchText(operator as 'includes', jsonAs('string', value, statement), constant(operand), statement);
  return any([inText, operator === 'includes' && jsonContains(value, operand, statement)]);
}

export function readJsonMember(value: WrappedJson, name: string, statement: Statement): Value {
  if (name in Object.prototype) throw unsupported(`the inherited ${name}`);
  if (name !== 'length') return jsonMember(value, name, statement);
  const items = supportFor(value, statement).length(value.scalar.sql);
  const characters = statement.typed(textLength(jsonAs('string', value, statement), statement));
  const sql = cases(
    [
      [hasJsonType(value, 'array', statement), statement.toDouble(items)],
      [hasJsonType(value, 'string', statement), characters.sql],
    ],
    jsonAs('number', jsonMember(value, name, statement), statement).sql,
  );
  return scalar('number', sql, { optional: true, mayBeNaN: false });
}

export function callJsonMethod(
  value: WrappedJson,
  method: string,
  args: readonly Value[],
  statement: Statement,
): Value {
  const [sought, another] = args;
  if (method === 'includes' && sought?.type === 'constant' && another === undefined) {
    const found = booleanOf(searchJson('includes', value, sought.value, statement));
    return choose(not(isMissing(value)), found, UNDEFINED, statement);
  }
  if (method === 'includes' || SHARED_METHODS.includes(method)) {
    throw unsupported(`${showName(method)}() on JSON, which may be text or an array,`, 'Wrap text in String()');
  }
  return callTextMethod(jsonAs('string', value, statement), method, args, statement);
}
