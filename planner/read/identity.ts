import type { AnyNode } from 'acorn';
import { staticName } from './syntax.js';

const EQUALITY_OPERATORS = ['===', '!==', '==', '!='];
const LOOK_UPS = ['includes', 'indexOf', 'lastIndexOf', 'has', 'get', 'is', 'groupBy'];
const PRIMITIVES: readonly AnyNode['type'][] = ['Literal', 'TemplateLiteral', 'UnaryExpression', 'BinaryExpression'];

/** Whether a node may compare two objects by identity. */
export function comparesObjects(node: AnyNode): boolean {
  switch (node.type) {
    case 'BinaryExpression':
      return EQUALITY_OPERATORS.includes(node.operator) && mayBeObject(node.left) && mayBeObject(node.right);
    case 'SwitchCase':
      return node.test !== undefined && node.test !== null && mayBeObject(node.test);
    case 'MemberExpression':
      return LOOK_UPS.includes(staticName(node) ?? '');
    case 'Identifier':
      return node.name === 'Set' || node.name === 'Map';
    default:
      return false;
  }
}

function mayBeObject(node: AnyNode): boolean {
  return !PRIMITIVES.includes(node.type) && !(node.type === 'Identifier' && node.name === 'undefined');
}
