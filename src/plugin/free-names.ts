import type { Node } from 'oxc-parser';
import { around, type FunctionNode, isClass, isFunction, placeOf, slotOf } from './syntax.js';
import type { Variables } from './variables.js';

/** A name that a function takes from around it. */
export interface FreeName {
  readonly name: string;
  /** Whether the function reads a member of it anywhere. */
  hasMembers: boolean;
}

/**
 * The free names among a function's nodes, with an arrow's `this` and the name by which an expression calls itself. The
 * reader finds the same in the function's source, but asking it takes longer than all else that the plugin does.
 */
export function freeNamesOf(fn: FunctionNode, nodes: readonly Node[], variables: Variables): FreeName[] {
  const found = new Map<string, FreeName>();
  for (const node of nodes) {
    const name = freeNameAt(node, fn, variables);
    if (name === undefined) continue;
    const free = found.get(name) ?? { name, hasMembers: false };
    free.hasMembers ||= placeOf(node).user.type === 'MemberExpression';
    found.set(name, free);
  }
  return [...found.values()];
}

export function ownNameOf(fn: FunctionNode): string | undefined {
  return fn.type === 'FunctionExpression' ? fn.id?.name : undefined;
}

function freeNameAt(node: Node, fn: FunctionNode, variables: Variables): string | undefined {
  if (node.type === 'ThisExpression') {
    return !bindsThis(fn) && around(node, (outer) => outer === fn || bindsThis(outer)) === fn ? 'this' : undefined;
  }
  if (node.type !== 'Identifier' || node === fn.id || !namesVariable(node)) return undefined;
  const { name } = node;
  // The mark's getter cannot read these. `arguments` makes a function unreadable, and an identifier named `this` is
  // TypeScript's `this` parameter.
  if (name === 'arguments' || name === 'this') return undefined;
  return name === ownNameOf(fn) || variables.lookUp(name, node) === variables.lookUp(name, fn) ? name : undefined;
}

function bindsThis(node: Node): boolean {
  return isClass(node) || (isFunction(node) && node.type !== 'ArrowFunctionExpression');
}

function namesVariable(identifier: Node): boolean {
  const parent = identifier.parent as Node & { computed?: boolean };
  if (parent.type === 'MetaProperty' || slotOf(parent, 'label') === identifier) return false;
  return (
    parent.computed === true || (slotOf(parent, 'property') !== identifier && slotOf(parent, 'key') !== identifier)
  );
}
