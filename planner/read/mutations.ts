import type { AnyNode } from 'acorn';
import { definitionsOf, isMadeHere, type Origin, reachedFrom } from './origins.js';
import type { ScopedCallback } from './scopes.js';
import { dottedPath, type Invocation, staticName } from './syntax.js';

/** A change to an object. */
export interface Mutation {
  readonly object: AnyNode;
  /** The expressions whose values it may put into the object. */
  readonly stored: readonly AnyNode[];
  /** The name that they go under: `ITEM` for a collection's items, and `undefined` if it could be any. */
  readonly under: string | typeof ITEM | undefined;
}

const ITEM = Symbol('item');

const MUTATING_METHODS = new Set([
  ...['push', 'pop', 'shift', 'unshift', 'splice', 'sort', 'reverse', 'fill', 'copyWithin'],
  ...['add', 'set', 'delete', 'clear', 'getOrInsert', 'getOrInsertComputed'],
  ...['next', 'return', 'throw', 'test', 'exec', 'read', 'write', 'close', 'abort', 'cancel'],
  ...['append', 'prepend', 'insert', 'remove', 'put', 'enqueue', 'dequeue', 'increment', 'decrement'],
  ...['emit', 'send', 'dispatch', 'dispatchEvent', 'postMessage', '__defineGetter__', '__defineSetter__'],
]);

/** `setHours`, `setItem`, `writeUInt8`, `removeChild`. */
const MUTATING_PREFIX = /^(set|write|append|remove)[A-Z]/;

/** The standard functions that change their first argument. */
const MUTATING_FUNCTION =
  /^(Object|Reflect)\.(assign|set|setPrototypeOf|definePropert(y|ies)|deleteProperty|freeze|seal|preventExtensions)$|^Atomics\./;

/**
 * The change that a call makes, as far as the name of what it calls tells.
 * @example mutationBy(invocation, callback)?.object // the node of `seen`, for `seen.add(r.id)`
 */
export function mutationBy({ callee, args }: Invocation, callback: ScopedCallback): Mutation | undefined {
  const [first, ...rest] = args;
  if (first && definitionsOf(callee, callback).some(isMutatingFunction)) {
    return isBeingBuilt(first) ? undefined : { object: first, stored: rest, under: undefined };
  }
  if (callee.type !== 'MemberExpression') return undefined;

  const name = staticName(callee);
  if (first && (name === 'call' || name === 'apply' || name === 'bind')) {
    const isBorrowed = definitionsOf(callee.object, callback).some(isMutatingMethod);
    return isBorrowed ? { object: first, stored: rest, under: ITEM } : undefined;
  }
  if (!isMutatingMethod(callee) || matchesOwnRegex(callee, callback)) return undefined;
  return { object: callee.object, stored: args, under: ITEM };
}

/**
 * Whether a callee is `test` or `exec` on a regex that the callback makes, whose `lastIndex` ends with the call.
 * @example matchesOwnRegex(callee, callback) // true for `/^a/.test`
 */
export function matchesOwnRegex(callee: AnyNode, callback: ScopedCallback): boolean {
  if (callee.type !== 'MemberExpression') return false;
  const name = staticName(callee);
  return (name === 'test' || name === 'exec') && isMadeHere(callee.object, callback);
}

/**
 * Where the object that a mutation changes can be reached from. `all` are the callback's mutations, since one of them
 * may have put it there: after `box.item = r`, a change to `box.item` is a change to `r`.
 * @example targetsOfMutation(mutation, all, callback) // ['outer'] for `seen.add(r.id)`
 */
export function targetsOfMutation(mutation: Mutation, all: readonly Mutation[], callback: ScopedCallback): Origin[] {
  if (isMadeHere(mutation.object, callback)) return [];

  const { root, names } = dottedPath(mutation.object);
  const variable = callback.variableOf(root);
  const isFixed = variable === undefined || (variable.kind === 'parameter' && variable.writes.length === 1);
  const mayLeadTo = ({ under }: Mutation) => {
    if (root.type !== 'Identifier' || !isFixed) return true;
    return names.some((name) => under === undefined || under === name || (under === ITEM && /^\d+$/.test(name)));
  };
  const stored = all.filter((other) => other !== mutation && mayLeadTo(other)).flatMap((other) => other.stored);
  return reachedFrom([mutation.object, ...stored], callback);
}

function isMutatingMethod(node: AnyNode): boolean {
  const name = node.type === 'MemberExpression' ? staticName(node) : undefined;
  return name !== undefined && (MUTATING_METHODS.has(name) || MUTATING_PREFIX.test(name));
}

function isMutatingFunction(node: AnyNode): boolean {
  const { root, names } = dottedPath(node);
  return root.type === 'Identifier' && MUTATING_FUNCTION.test([root.name, ...names].slice(-2).join('.'));
}

/** `Object.assign(Object.assign({}, r), { a })` is how `{ ...r, a }` is lowered. Nobody else has seen that object. */
function isBeingBuilt(node: AnyNode): boolean {
  if (node.type === 'ObjectExpression' || node.type === 'ArrayExpression') return true;
  if (node.type !== 'CallExpression' || !isMutatingFunction(node.callee)) return false;
  return node.arguments[0] !== undefined && isBeingBuilt(node.arguments[0]);
}
