import type { AnyNode } from 'acorn';
import type { ScopedCallback } from './scopes.js';
import { standardCallOf } from './standard-calls.js';
import { type FunctionNode, invocationOf } from './syntax.js';
import { namedFunction } from './value-flow.js';

/** A nested function around a node that may be called after the callback has returned, as in `watch(() => r.a)`. */
export function lastingClosureAround(node: AnyNode, callback: ScopedCallback): FunctionNode | undefined {
  for (let fn = callback.ownerOf(node); fn !== callback.root; fn = callback.ownerOf(callback.parentOf(fn) as AnyNode)) {
    if (fn.generator || !usesOf(fn, callback).every((use) => isCalledAtOnce(use, callback))) return fn;
  }
  return undefined;
}

/** The reads of the variable that a function is declared as, or else the expression that it is. */
function usesOf(fn: FunctionNode, callback: ScopedCallback): readonly AnyNode[] {
  const wrapper = callback.parentOf(fn) as AnyNode;
  const value = namedFunction(wrapper, callback) ? wrapper : fn;
  const parent = callback.parentOf(value);
  const name = fn.type === 'FunctionDeclaration' ? fn.id : parent?.type === 'VariableDeclarator' && parent.id;
  return (name && callback.variableOf(name)?.reads) || [value];
}

function isCalledAtOnce(use: AnyNode, callback: ScopedCallback): boolean {
  const parent = callback.parentOf(use) as AnyNode;
  // esbuild names a declared function in a statement of its own.
  if (namedFunction(parent, callback)) return callback.parentOf(parent)?.type === 'ExpressionStatement';
  const call = invocationOf(parent);
  if (call === undefined) return false;
  const position = standardCallOf(call, callback)?.calls;
  return call.callee === use || (position !== undefined && call.args[position] === use);
}
