import type { AnyNode } from 'acorn';
import type { ScopedCallback } from './scopes.js';

/** Those that make no sense of `undefined`. Equality may test for it, and `n | 0` turns it into 0. */
const COMPUTING_OPERATORS = ['+', '-', '*', '/', '%', '**', '<', '<=', '>', '>='];

/**
 * How many arguments a callback surely needs. A parameter cannot be optional if it is never given a default, and every
 * mention computes with it: `i + 1`, `rows[i]`, `b.x`.
 * @example neededParameters(callback) // 2 for `(r, i) => i < 3`, and 1 for `(r, n) => r.x * (n ?? 1)`
 */
export function neededParameters({ root, variableOf, parentOf }: ScopedCallback): number {
  const needsValue = (read: AnyNode): boolean => {
    const parent = parentOf(read);
    if (parent?.type === 'MemberExpression') return !parent.optional || parent.object !== read;
    return parent?.type === 'BinaryExpression' && COMPUTING_OPERATORS.includes(parent.operator);
  };
  const isNeeded = (parameter: AnyNode): boolean => {
    const { reads = [], writes = [] } = variableOf(parameter) ?? {};
    return writes.length === 1 && reads.length > 0 && reads.every(needsValue);
  };
  return root.params.findLastIndex(isNeeded) + 1;
}
