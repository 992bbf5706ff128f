import { showName } from '../../../planner/show-value.js';
import { isMap, isSet } from '../../values/kinds.js';
import { unsupported } from '../refusal.js';
import type { Statement } from '../statement.js';
import { caseWhen, FALSE } from '../tree/sql.js';
import { all, any, holds, type Truth } from '../values/condition.js';
import { asList, onlyWhen, readField } from '../values/merge.js';
import {
  booleanOf,
  constant,
  describeValue,
  expand,
  isComposite,
  isJson,
  isMissing,
  isWrappedDecimal,
  kindOf,
  UNDEFINED,
  type Value,
} from '../values/value.js';
import { isAmong, isNotANumber } from './compare.js';
import { toText } from './convert.js';
import { callDateMethod } from './dates.js';
import { callDecimalMethod } from './decimals.js';
import { callJsonMethod, readJsonMember } from './json.js';
import { asArray, containsKnown, itemAt, itemUnder, joinItems, someItem, unlessMissing } from './lists.js';
import { lookUpField, lookUpKey } from './look-up.js';
import { strictlyEqual } from './operators.js';
import { requiredText, translateRegex } from './regex.js';
import { callTextMethod, textLength } from './text.js';

/** Shorter text occurs in too many rows for a search to save a regex any work. */
const TELLING_LENGTH = 4;

/** `object?.[name]`. SQL cannot throw for one row, so reading from a missing value always gives `undefined`. */
export function readMember(object: Value, name: string, statement: Statement): Value {
  if (isMissing(object) === true) return UNDEFINED;
  if (object.type === 'constant') return constant((object.value as Record<string, unknown>)[name]);
  if (isJson(object)) return readJsonMember(object, name, statement);
  if (object.type === 'object' || (object.type === 'array' && /^\d+$/.test(name))) {
    return readField(object, name, statement).value;
  }
  if (name === 'length') {
    if (object.type === 'packed') return object.length;
    if (object.type === 'scalar' && object.kind === 'string') return textLength(object, statement);
    if (object.type === 'array' && [...object.fields.values()].every((item) => item.own === true)) {
      return onlyWhen(object.present, constant(object.fields.size), statement);
    }
    if (object.type === 'array') return asList(object, statement).length;
  }
  if (object.type === 'packed') return itemUnder(object, constant(name), statement);
  throw unsupported(`reading ${showName(name)} of ${describeValue(object)}`);
}

/** `object?.[key]`, where the key depends on the row. */
export function readComputedMember(object: Value, key: Value, statement: Statement): Value {
  return object.type === 'packed' ? itemUnder(object, key, statement) : lookUpField(object, key, statement);
}

/** `receiver?.method(...args)`. */
export function callMethod(receiver: Value, method: string, args: readonly Value[], statement: Statement): Value {
  if (isMissing(receiver) === true) return UNDEFINED;
  if (isJson(receiver)) return callJsonMethod(receiver, method, args, statement);
  if (isWrappedDecimal(receiver)) return callDecimalMethod(receiver, method, args, statement);
  if (kindOf(receiver) === 'string') return callTextMethod(receiver, method, args, statement);
  if (kindOf(receiver) === 'date') return callDateMethod(receiver, method, statement);

  const [sought = UNDEFINED] = args;
  const known = receiver.type === 'constant' ? receiver.value : undefined;
  if (method === 'test' && known instanceof RegExp) return testRegex(known.source, known.flags, sought, statement);
  if (method === 'has' && isSet(known)) return booleanOf(includes(constant([...known]), sought, statement));
  if (isMap(known) && !hasOwnMethod(known, method)) {
    if (method === 'get') return lookUpKey(known, sought, statement);
    if (method === 'has') return booleanOf(includes(constant([...known.keys()]), sought, statement));
  }
  const array = asArray(receiver);
  if (array !== undefined && args.length <= 1) {
    if (method === 'includes') return unlessMissing(array, booleanOf(includes(array, sought, statement)), statement);
    if (method === 'at') return itemAt(array, sought, statement);
    if (method === 'join') return joinItems(array, sought, statement);
  }
  throw unsupported(`calling ${showName(method)}() on ${describeValue(receiver)}`);
}

/** A subclass of `Map` may give a default, or change its keys. */
function hasOwnMethod(map: object, method: string): boolean {
  const fn: unknown = Reflect.get(map, method);
  return typeof fn !== 'function' || !Function.prototype.toString.call(fn).includes('[native code]');
}

export function testRegex(pattern: string, flags: string, text: Value, statement: Statement): Value {
  const translated = constant(translateRegex(pattern, flags, statement.dialect));
  const { dialect } = statement;
  const subject = toText(text, statement);
  const matches = dialect.regexTest(subject, toText(translated, statement));
  const required = requiredText(pattern, flags);
  if (required.length < TELLING_LENGTH || required === pattern) return booleanOf(holds(matches, false));
  const mayMatch = dialect.includes(subject, toText(constant(required), statement));
  return booleanOf(holds(caseWhen([[mayMatch, matches]], FALSE), false));
}

function includes(array: Value, sought: Value, statement: Statement): Truth {
  const isSought = (item: Value): Truth => {
    const canBeNaN = [item, sought].every((value) => kindOf(value) === 'number');
    const bothNaN = canBeNaN && all([isNotANumber(item, statement), isNotANumber(sought, statement)]);
    return any([strictlyEqual(item, sought, statement), bothNaN]);
  };
  if (array.type === 'packed') return containsKnown(array, sought, statement) ?? someItem(array, isSought, statement);
  const list = expand(array);
  const items = isComposite(list) ? [...list.fields.values()] : [];
  const known: unknown[] = [];
  const matches: Truth[] = [];
  // Known items go into one IN, but dates do not: `includes` compares those by identity.
  const takesList = sought.type === 'scalar' && sought.kind !== 'date';
  for (const { value, own } of items) {
    if (takesList && own === true && value.type === 'constant' && !isMissing(value)) {
      known.push(value.value);
    } else {
      matches.push(all([own, isSought(value)]));
    }
  }
  return any([takesList && isAmong(sought, known, statement), any(matches)]);
}
