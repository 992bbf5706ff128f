import type { AnyNode, BinaryExpression, Identifier } from 'acorn';
import type { ScopedCallback } from './scopes.js';
import { standardCallOf } from './standard-calls.js';
import { invocationOf, staticName } from './syntax.js';

/** Those that make no sense of `undefined`. Equality may test for it, and `n | 0` turns it into 0. */
const COMPUTING_OPERATORS = ['+', '-', '*', '/', '%', '**', '<', '<=', '>', '>='];
const EQUALITY_OPERATORS = ['===', '!==', '==', '!='];
const INDEX_FINDERS = ['indexOf', 'lastIndexOf', 'findIndex', 'findLastIndex'];
const INDEX_NAMES = ['i', 'idx', 'index'];
/** The standard functions by which code may ask whether it was given a value, such as `Number.isInteger`. */
const TYPE_TESTS = /^Boolean$|\bis/;

/**
 * How many arguments a callback needs. A parameter is not optional if it is never given a default, and no mention of it
 * makes sense without a value: `i + 1`, `rows[i]`, `i !== 1`. A helper may also keep an optional one, or compare it. A
 * callback without a name is taken to be written in place, where it has no other caller, so there those count too.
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

/**
 * Uses that could suit an optional parameter, but not one that is named as an index: `row.place = i`, `slice(0, i)`.
 * Handing it to the application's own function is not one, since that may ignore it: `(row, i) => format(row.name, i)`.
 */
function usesAsIndex(read: Identifier, callback: ScopedCallback): boolean {
  const parent = callback.parentOf(read);
  if (parent === undefined || !INDEX_NAMES.includes(read.name)) return false;
  if (read.name === 'i' && looksMinified(callback)) return false;
  if (parent.type === 'AssignmentExpression') return parent.operator === '=' && parent.left.type === 'MemberExpression';
  // A test of `index` is how a helper asks whether it was given a position or a lookup table. One of `i` means "not first".
  if (isTestIn(parent, read)) return read.name === 'i';

  const invocation = invocationOf(parent);
  const call = invocation && standardCallOf(invocation, callback);
  return call !== undefined && !TYPE_TESTS.test(call.path ?? '');
}

function isTestIn(parent: AnyNode, read: AnyNode): boolean {
  if ('test' in parent) return parent.test === read;
  return 'operator' in parent && (parent.operator === '!' || parent.operator === '&&');
}

/** A minifier may give the name `i` to any parameter. It leaves no space after the first, and no long name. */
function looksMinified({ root }: ScopedCallback): boolean {
  const [first, second] = root.params;
  if (first === undefined || second?.start !== first.end + 1) return false;
  return first.type !== 'Identifier' || first.name.length === 1;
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
