import type { AnyNode } from 'acorn';
import { dottedPath } from './syntax.js';

/**
 * The `cov_x` of one of Istanbul's counters (`cov_x().s[3]++`, `cov_x().b[0][1]++`), or `undefined` for any other node.
 */
export function counterName(node: AnyNode): string | undefined {
  if (node.type !== 'UpdateExpression' || node.operator !== '++') return undefined;
  const { root, names } = dottedPath(node.argument);
  const owner = root.type === 'CallExpression' && root.arguments.length === 0 ? root.callee : root;
  if (owner.type !== 'Identifier' || !/^cov_\w+$/.test(owner.name)) return undefined;
  return /^([sf]|b\.\d+)\.\d+$/.test(names.join('.')) ? owner.name : undefined;
}

/**
 * Takes the counters directly under a node out of it, in place, and adds them to `removed`. Later passes then see
 * the code as its author wrote it.
 */
export function removeCounters(node: AnyNode, removed: AnyNode[]): void {
  const keep = (expression: AnyNode) => {
    if (counterName(expression) === undefined) return true;
    removed.push(expression);
    return false;
  };

  // The last expression is the sequence's value, so it stays. What is left may be a sequence of one.
  if (node.type === 'SequenceExpression') {
    node.expressions = node.expressions.filter((part, index, all) => index === all.length - 1 || keep(part));
  } else if (node.type === 'ExpressionStatement') {
    const parts = node.expression.type === 'SequenceExpression' ? node.expression.expressions : [node.expression];
    const kept = parts.filter(keep);
    if (kept.length === 0) Object.assign(node, { type: 'EmptyStatement', expression: undefined });
    else if (node.expression.type === 'SequenceExpression') node.expression.expressions = kept;
  }
}
