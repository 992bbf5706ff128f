import type { AnyNode, BinaryExpression, Identifier } from 'acorn';
import type { ScopedCallback } from './scopes.js';
import { staticName } from './syntax.js';

/** Those that make no sense of `undefined`. Equality may test for it, and `n | 0` turns it into 0. */
const COMPUTING_OPERATORS = ['+', '-', '*', '/', '%', '**', '<', '<=', '>', '>='];
const EQUALITY_OPERATORS = ['===', '!==', '==', '!='];
const INDEX_FINDERS = ['indexOf', 'lastIndexOf', 'findIndex', 'findLastIndex'];
const INDEX_NAMES = ['i', 'idx', 'index'];

/**
 * How many arguments a callback needs. A parameter is not optional if it is never given a default, and no mention of it
 * makes sense without a value: `i + 1`, `rows[i]`, `i !== 1`. A helper may also keep an optional one, or compare it. A
 * callback that is written in place has no other caller, so there those count too.
 */
export function neededParameters(callback: ScopedCallback, isInPlace: boolean): number {
  const isNeeded = (parameter: AnyNode): boolean => {
    const { reads = [], writes = [] } = callback.variableOf(parameter) ?? {};
    const needsIt = (read: Identifier): boolean =>
      needsValue(read, callback, isInPlace) || (isInPlace && usesAsIndex(read, callback));
    return writes.length === 1 && reads.length > 0 && reads.every(needsIt);
  };
  return callback.root.params.findLastIndex(isNeeded) + 1;
}

function needsValue(read: AnyNode, { parentOf }: ScopedCallback, isInPlace: boolean): boolean {
  const parent = parentOf(read);
  switch (parent?.type) {
    case 'MemberExpression':
      return !parent.optional || parent.object !== read;
    case 'BinaryExpression':
      if (EQUALITY_OPERATORS.includes(parent.operator)) return comparesAsIndex(parent, read, isInPlace);
      return COMPUTING_OPERATORS.includes(parent.operator) || (isInPlace && parent.operator === '&');
    case 'TemplateLiteral':
      return parentOf(parent)?.type !== 'TaggedTemplateExpression';
    case 'Property':
      return isInPlace || INDEX_NAMES.includes(staticName(parent) ?? '');
    case 'ArrayExpression':
    case 'ReturnStatement':
    case 'ArrowFunctionExpression':
      return isInPlace;
    default:
      return false;
  }
}

/** Uses that could suit an optional parameter, but not one that is named as an index: `row.place = i`, `i ? a : b`. */
function usesAsIndex(read: Identifier, { parentOf, variableOf }: ScopedCallback): boolean {
  const parent = parentOf(read) ?? read;
  if (!INDEX_NAMES.includes(read.name)) return false;
  if ('operator' in parent) return ['=', '!', '&&'].includes(parent.operator);
  // A wrapper, such as `(row, i) => !test(row, i)`, hands on whatever it is given to a function that may ignore it.
  const previous = 'arguments' in parent && parent.arguments[parent.arguments.indexOf(read) - 1];
  return !previous || variableOf(previous)?.kind !== 'parameter';
}

function comparesAsIndex({ left, right }: BinaryExpression, read: AnyNode, isInPlace: boolean): boolean {
  const other = left === read ? right : left;
  if (other.type === 'Literal') return typeof other.value === 'number';
  const callee = other.type === 'CallExpression' ? other.callee : undefined;
  if (callee?.type === 'MemberExpression' && INDEX_FINDERS.includes(staticName(callee) ?? '')) return true;
  const isUndefined =
    (other.type === 'Identifier' && other.name === 'undefined') ||
    (other.type === 'UnaryExpression' && other.operator === 'void');
  return isInPlace && !isUndefined;
}
