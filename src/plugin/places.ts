import type { MethodDefinition, Node } from 'oxc-parser';
import {
  type ClassNode,
  type FunctionNode,
  keyOf,
  nodesIn,
  type ParsedFile,
  placeOf,
  type SyntaxOf,
  slotOf,
} from './syntax.js';
import type { Variables } from './variables.js';

/** Where a function stands, which decides how it can be marked without changing anything about it. */
export type Place =
  /** An expression. JavaScript names an anonymous function after what it is given to, which a call would prevent. */
  | { readonly kind: 'expression'; readonly name: string | undefined }
  /** It is hoisted, so it is marked at the start of its block. Only `export default` may have no name. */
  | { readonly kind: 'declaration'; readonly block: Node; readonly name: string | undefined }
  | { readonly kind: 'object method'; readonly object: Node; readonly key: string }
  /** It is marked after the statement that puts its class in a variable. Code inside would make esbuild rename that. */
  | {
      readonly kind: 'class method';
      readonly statement: Node;
      readonly variable: string;
      readonly key: string;
      readonly isStatic: boolean;
    };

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
export function placeFor(fn: FunctionNode, file: ParsedFile, variables: Variables): Place | undefined {
  const parent = fn.parent as Node;
  if (fn.type === 'FunctionDeclaration') {
    const block = withExport(fn).parent as Node;
    const name = fn.id?.name;
    const mayBeReplaced = name !== undefined && variables.lookUp(name, fn)?.isReassigned;
    return BLOCKS.includes(block.type) && !mayBeReplaced ? { kind: 'declaration', block, name } : undefined;
  }
  if (parent.type === 'MethodDefinition') {
    return parent.value === fn ? placeInClass(parent, file, variables) : undefined;
  }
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
  const object = method.parent as SyntaxOf<'ObjectExpression'>;
  const key = keyOf(method);
  if (key === undefined || !standsAsValue(object) || mayBeOverridden(method, object.properties)) return undefined;
  return { kind: 'object method', object, key };
}

function placeInClass(method: MethodDefinition, file: ParsedFile, variables: Variables): Place | undefined {
  const owner = method.parent?.parent as ClassNode;
  const key = keyOf(method);
  const holder = holderOf(owner);
  if (method.kind !== 'method' || key === undefined || method.key.type === 'PrivateIdentifier' || !holder) {
    return undefined;
  }
  const { statement, variable } = holder;
  const peers = owner.body.body.filter((member) => 'static' in member && member.static === method.static);
  const isHiddenByField =
    method.static && peers.some((peer) => peer.type === 'PropertyDefinition' && keyOf(peer) === key);
  const methods = peers.filter(({ type }) => type === 'MethodDefinition');
  if (isHiddenByField || mayBeOverridden(method, methods) || mayChangeItself(owner, variable)) return undefined;

  // Inside, a class's name always means the class. The getter stands outside.
  const ownName = owner.id?.name;
  const meansOther = ownName !== variable || variables.lookUp(variable, owner)?.isReassigned;
  if (ownName && meansOther && file.code.slice(method.start, method.end).includes(ownName)) return undefined;
  return { kind: 'class method', statement, variable, key, isStatic: method.static };
}

/** For `class A {}` and `const A = class {}`. */
function holderOf(owner: ClassNode): { statement: Node; variable: string } | undefined {
  const declarator = owner.parent?.type === 'VariableDeclarator' ? owner.parent : undefined;
  const declaration = declarator?.parent ?? owner;
  const isAlone =
    declaration.type === 'VariableDeclaration'
      ? declaration.declarations.length === 1
      : owner.type === 'ClassDeclaration';
  const { id } = declarator ?? owner;
  const statement = withExport(declaration);
  const isInBlock = BLOCKS.includes(statement.parent?.type ?? '');
  return isAlone && isInBlock && id?.type === 'Identifier' ? { statement, variable: id.name } : undefined;
}

function withExport(declaration: Node): Node {
  return declaration.parent?.type.startsWith('Export') ? declaration.parent : declaration;
}

/** Whether a decorator or static code could put another function in a method's place before that is marked. */
function mayChangeItself(owner: ClassNode, variable: string): boolean {
  const members = owner.body.body;
  if ([owner, ...members].some((node) => 'decorators' in node && node.decorators.length > 0)) return true;
  const isTheClass = (node: Node) =>
    node.type === 'ThisExpression' || (node.type === 'Identifier' && [variable, owner.id?.name].includes(node.name));
  return members
    .filter((member) => member.type === 'StaticBlock' || (member.type === 'PropertyDefinition' && member.static))
    .flatMap((member) => nodesIn(member))
    .some((node) => isTheClass(node) && !onlyUses(node));
}

/** `new this()`, `this.limit`, and the call with which esbuild keeps a name. */
function onlyUses(value: Node): boolean {
  const { user, held } = placeOf(value);
  if (user.type === 'NewExpression') return user.callee === held;
  if (user.type === 'CallExpression') return user.callee.type === 'Identifier' && user.callee.name === '__name';
  if (user.type !== 'MemberExpression' || (keyOf(user) ?? 'prototype') === 'prototype') return false;
  return user.parent?.type !== 'AssignmentExpression' || user.parent.left !== user;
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
