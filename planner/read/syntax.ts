import type { AnyNode, AssignmentProperty, MemberExpression, Property } from 'acorn';

/** Any node that has parameters and a body. */
export type FunctionNode = Extract<AnyNode, { params: unknown; async: boolean }>;

/** Raised while reading, to give up on a callback. It never leaves `readCallback`. */
export class CannotRead {
  constructor(readonly reason: string) {}
}

/** Whether a node is a function of any kind. */
export function isFunction(node: AnyNode): node is FunctionNode {
  return (
    node.type === 'ArrowFunctionExpression' || node.type === 'FunctionExpression' || node.type === 'FunctionDeclaration'
  );
}

/** The nodes directly under a node. Labels and property names are left out, so every identifier given is a variable. */
export function childrenOf(node: AnyNode): AnyNode[] {
  const isComputed = 'computed' in node && node.computed;
  const children: AnyNode[] = [];
  for (const [slot, content] of Object.entries(node)) {
    if (Array.isArray(content)) {
      for (const item of content) if (isNode(item)) children.push(item);
    } else if (isNode(content)) {
      const holdsName = slot === 'label' || (!isComputed && (slot === 'key' || slot === 'property'));
      if (!holdsName || content.type !== 'Identifier') children.push(content);
    }
  }
  return children;
}

function isNode(value: unknown): value is AnyNode {
  return typeof value === 'object' && value !== null && 'type' in value;
}

/** The name that a member or a property has, when the source spells it out. */
export function staticName(node: MemberExpression | Property | AssignmentProperty): string | undefined {
  const key = node.type === 'MemberExpression' ? node.property : node.key;
  if (key.type === 'Identifier') return node.computed ? undefined : key.name;
  if (key.type === 'Literal') return key.regex ? undefined : String(key.value);
  if (key.type === 'TemplateLiteral' && key.expressions.length === 0) return key.quasis[0]?.value.cooked ?? undefined;
  return undefined;
}

/** Splits `a.b.c` into what it starts from and the names that follow. */
export function dottedPath(node: AnyNode): { root: AnyNode; names: string[] } {
  const names: string[] = [];
  let root = node;
  while (root.type === 'MemberExpression') {
    const name = staticName(root);
    if (name === undefined) break;
    names.unshift(name);
    root = root.object;
  }
  return { root, names };
}

/** A call, a `new` or a tagged template, seen as one kind of thing. */
export interface Invocation {
  readonly callee: AnyNode;
  readonly args: readonly AnyNode[];
}

/** What a node calls and with what, if it calls anything. */
export function invocationOf(node: AnyNode): Invocation | undefined {
  if (node.type === 'CallExpression' || node.type === 'NewExpression') {
    return { callee: withoutChain(node.callee), args: node.arguments };
  }
  if (node.type === 'TaggedTemplateExpression') return { callee: withoutChain(node.tag), args: node.quasi.expressions };
  return undefined;
}

/** `(0, module.helper)(x)` is how compilers write a call of an import. */
export function calledIn(callee: AnyNode): AnyNode {
  return callee.type === 'SequenceExpression' ? (callee.expressions.at(-1) as AnyNode) : callee;
}

/** `(a?.b)()` still has `a` as its receiver. */
function withoutChain(node: AnyNode): AnyNode {
  return node.type === 'ChainExpression' ? node.expression : node;
}

/** Whether `inner` is `outer` or lies inside it. */
export function encloses(outer: AnyNode, inner: AnyNode): boolean {
  return outer.start <= inner.start && inner.end <= outer.end;
}

export function isLoop({ type }: AnyNode): boolean {
  return ['ForStatement', 'ForInStatement', 'ForOfStatement', 'WhileStatement', 'DoWhileStatement'].includes(type);
}
