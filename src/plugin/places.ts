import type { MethodDefinition, Node } from 'oxc-parser';
import { type ClassNode, type FunctionNode, keyOf, type NodeOf, placeOf, slotOf } from './syntax.js';
import type { Variables } from './variables.js';

/** Where a function stands, which decides how it can be marked without changing anything about it. */
export type Place =
  /** An expression. JavaScript names an anonymous function after what it is given to, which a call would prevent. */
  | { readonly kind: 'expression'; readonly name: string | undefined }
  /** It is hoisted, so it is marked at the start of its block. Only `export default` may have no name. */
  | { readonly kind: 'declaration'; readonly block: Node; readonly name: string | undefined }
  | { readonly kind: 'object method'; readonly object: Node; readonly key: string }
  | { readonly kind: 'class method'; readonly owner: ClassNode; readonly key: string; readonly isStatic: boolean };

/** The slots in which a call can take the place of a function, with no change to how the code around it is parsed. */
const VALUE_SLOTS: Partial<Record<Node['type'], readonly string[]>> = {
  ArrayExpression: ['elements'],
  ArrowFunctionExpression: ['body'],
  AssignmentExpression: ['right'],
  AssignmentPattern: ['right'],
  AwaitExpression: ['argument'],
  CallExpression: ['arguments'],
  ConditionalExpression: ['consequent', 'alternate'],
  ExportDefaultDeclaration: ['declaration'],
  JSXExpressionContainer: ['expression'],
  LogicalExpression: ['right'],
  NewExpression: ['arguments'],
  Property: ['value'],
  PropertyDefinition: ['value'],
  ReturnStatement: ['argument'],
  TSExportAssignment: ['expression'],
  VariableDeclarator: ['init'],
  YieldExpression: ['argument'],
};

const BLOCKS = ['Program', 'BlockStatement', 'StaticBlock', 'TSModuleBlock'];

/** There is none for a function that cannot be marked safely. */
export function placeFor(fn: FunctionNode, variables: Variables): Place | undefined {
  const parent = fn.parent as Node;
  if (fn.type === 'FunctionDeclaration') {
    const block = (parent.type.startsWith('Export') ? parent.parent : parent) as Node;
    const name = fn.id?.name;
    const mayBeReplaced = name !== undefined && variables.lookUp(name, fn)?.isReassigned;
    return BLOCKS.includes(block.type) && !mayBeReplaced ? { kind: 'declaration', block, name } : undefined;
  }
  if (parent.type === 'MethodDefinition') return parent.value === fn ? placeInClass(parent) : undefined;
  if (parent.type === 'Property' && (parent.method || parent.kind !== 'init')) {
    return parent.method && parent.value === fn ? placeInObject(parent) : undefined;
  }
  if (!standsAsValue(fn)) return undefined;
  const name = fn.id ? undefined : inferredName(fn);
  return name === null || name === '__proto__' ? undefined : { kind: 'expression', name };
}

function standsAsValue(expression: Node): boolean {
  const { user, held } = placeOf(expression);
  if (user.type === 'SequenceExpression') return user.expressions.at(-1) === held;
  return VALUE_SLOTS[user.type]?.some((slot) => [slotOf(user, slot)].flat().includes(held)) === true;
}

/** It is `null` where the name is known only at run time. */
function inferredName(fn: FunctionNode): string | undefined | null {
  const { user } = placeOf(fn);
  switch (user.type) {
    case 'ExportDefaultDeclaration':
      return 'default';
    case 'Property':
    case 'PropertyDefinition':
      return keyOf(user) ?? null;
    case 'VariableDeclarator':
      return user.id.type === 'Identifier' ? user.id.name : undefined;
    case 'AssignmentPattern':
    case 'AssignmentExpression': {
      const givesName = user.type === 'AssignmentPattern' || ['=', '||=', '&&=', '??='].includes(user.operator);
      if (!givesName || /^(MemberExpression|ObjectPattern|ArrayPattern)$/.test(user.left.type)) return undefined;
      // `(f) = () => ..` gives no name, and what `(f as T) = ..` does is up to the compiler.
      return user.left.type === 'Identifier' && user.left.start === user.start ? user.left.name : null;
    }
    default:
      return undefined;
  }
}

function placeInObject(method: Node): Place | undefined {
  const object = method.parent as NodeOf<'ObjectExpression'>;
  const key = keyOf(method);
  if (key === undefined || !standsAsValue(object) || mayBeOverridden(method, object.properties)) return undefined;
  return { kind: 'object method', object, key };
}

function placeInClass(method: MethodDefinition): Place | undefined {
  const body = method.parent as NodeOf<'ClassBody'>;
  const owner = body.parent as ClassNode;
  const key = keyOf(method);
  if (method.kind !== 'method' || key === undefined || method.key.type === 'PrivateIdentifier') return undefined;
  // A decorator may put another function in a method's place.
  const isDecorated = [owner, ...body.body].some((node) => 'decorators' in node && node.decorators.length > 0);
  const peers = body.body.filter((member) => member.type === 'MethodDefinition' && member.static === method.static);
  if (isDecorated || mayBeOverridden(method, peers)) return undefined;
  return { kind: 'class method', owner, key, isStatic: method.static };
}

/** A method is found by its key once all members are there, so no later one may have that key. */
function mayBeOverridden(method: Node, members: readonly Node[]): boolean {
  return members.slice(members.indexOf(method) + 1).some((later) => {
    const key = slotOf(later, 'key') as Node | undefined;
    const isSymbol =
      key?.type === 'MemberExpression' && key.object.type === 'Identifier' && key.object.name === 'Symbol';
    return !isSymbol && (keyOf(later) ?? keyOf(method)) === keyOf(method);
  });
}
