import type { AnyNode } from 'acorn';
import type { ScopedCallback } from './scopes.js';
import { staticName } from './syntax.js';

/** Whether nothing depends on the value of an expression, so that it can only be there for what it does. */
export function isDiscarded(node: AnyNode, callback: ScopedCallback): boolean {
  const parent = callback.parentOf(node);
  switch (parent?.type) {
    case 'ExpressionStatement':
      return true;
    case 'ForStatement':
      return node !== parent.test;
    case 'SequenceExpression':
      return node !== parent.expressions.at(-1) || isDiscarded(parent, callback);
    case 'UnaryExpression':
      return parent.operator === 'void' || isDiscarded(parent, callback);
    case 'VariableDeclarator':
      return callback.variableOf(parent.id)?.reads.length === 0;
    case 'AssignmentExpression':
      return callback.variableOf(parent.left)?.reads.length === 0 && isDiscarded(parent, callback);
    case 'LogicalExpression':
      return node === parent.right && isDiscarded(parent, callback);
    case 'ConditionalExpression':
      return node !== parent.test && isDiscarded(parent, callback);
    case 'ChainExpression':
    case 'AwaitExpression':
    case 'ArrayExpression':
    case 'BinaryExpression':
      return isDiscarded(parent, callback);
    case 'ArrowFunctionExpression':
      return node === parent.body && isGivenToForEach(parent, callback);
    case 'ReturnStatement':
      return isGivenToForEach(callback.ownerOf(parent), callback);
    default:
      return false;
  }
}

function isGivenToForEach(fn: AnyNode, { parentOf }: ScopedCallback): boolean {
  const call = parentOf(fn);
  const callee = call?.type === 'CallExpression' ? call.callee : undefined;
  return callee?.type === 'MemberExpression' && staticName(callee) === 'forEach';
}

/** Whether code goes on to compute with a value. Nobody does that with the set that a set's `add` gives back. */
export function isComputedWith(node: AnyNode, { parentOf }: ScopedCallback): boolean {
  const parent = parentOf(node);
  if (parent?.type === 'MemberExpression') return !['size', 'has', 'get'].includes(staticName(parent) ?? 'size');
  return ['CallExpression', 'Property', 'TemplateLiteral', 'BinaryExpression'].includes(parent?.type ?? '');
}
