import { type Comment, type Node, type Program, parseSync, visitorKeys } from 'oxc-parser';

export type Language = 'js' | 'jsx' | 'ts' | 'tsx';
export type SyntaxOf<Type extends Node['type']> = Node & { type: Type };
export type FunctionNode = SyntaxOf<'ArrowFunctionExpression' | 'FunctionExpression' | 'FunctionDeclaration'>;
export type ClassNode = SyntaxOf<'ClassDeclaration' | 'ClassExpression'>;

/** An application's file, parsed. */
export interface ParsedFile {
  readonly code: string;
  readonly hasTypes: boolean;
  readonly program: Program;
  readonly comments: readonly Comment[];
  /** Every node outside types, parents first, in source order. */
  readonly nodes: readonly Node[];
}

/** The places where only types stand. */
export const TYPE_SLOTS: ReadonlySet<string> = new Set(
  'typeAnnotation typeParameters typeArguments returnType superTypeArguments implements'.split(' '),
);

/** There is no result for a file with errors: its own tool will report them better. */
export function parseFile(code: string, language: Language): ParsedFile | undefined {
  for (const sourceType of ['unambiguous', 'commonjs'] as const) {
    const parsed = parseSync('file', code, { lang: language, sourceType, preserveParens: false });
    if (parsed.errors.length > 0) continue;
    const nodes: Node[] = [];
    collect(parsed.program, nodes);
    return { code, hasTypes: language.startsWith('ts'), program: parsed.program, comments: parsed.comments, nodes };
  }
  return undefined;
}

function collect(node: Node, nodes: Node[]): void {
  nodes.push(node);
  if (isOnlyType(node)) return;
  for (const slot of visitorKeys[node.type] ?? []) {
    const content = slotOf(node, slot);
    if (!content || TYPE_SLOTS.has(slot)) continue;
    if (!Array.isArray(content)) collectChild(content, node, nodes);
    else for (const child of content) if (child) collectChild(child, node, nodes);
  }
}

function collectChild(child: Node, parent: Node, nodes: Node[]): void {
  child.parent = parent;
  collect(child, nodes);
}

export function slotOf(node: Node, slot: string): Node | (Node | null)[] | null | undefined {
  return (node as unknown as Record<string, Node | undefined>)[slot];
}

/** Whether a statement leaves nothing behind in JavaScript. */
export function isOnlyType(node: Node): boolean {
  const { type } = node;
  if (type === 'TSTypeAliasDeclaration' || type === 'TSInterfaceDeclaration') return true;
  return type === 'TSDeclareFunction' || (node as { declare?: boolean }).declare === true;
}

/** `x as T`, `x satisfies T`, `x!`, `<T>x` and `f<T>`. */
export function isTypeWrapper(
  node: Node,
): node is SyntaxOf<
  'TSAsExpression' | 'TSSatisfiesExpression' | 'TSNonNullExpression' | 'TSTypeAssertion' | 'TSInstantiationExpression'
> {
  return (
    node.type.startsWith('TS') && /^TS(As|Satisfies|NonNull|Instantiation)Expression|TypeAssertion/.test(node.type)
  );
}

/** The node that uses an expression's value, and the expression as that node holds it, with any type wrappers. */
export function placeOf(expression: Node): { user: Node; held: Node } {
  let held = expression;
  while (held.parent && isTypeWrapper(held.parent)) held = held.parent;
  return { user: held.parent as Node, held };
}

export function isFunction(node: Node): node is FunctionNode {
  const { type } = node;
  return type === 'ArrowFunctionExpression' || type === 'FunctionExpression' || type === 'FunctionDeclaration';
}

export function isClass(node: Node): node is ClassNode {
  return node.type === 'ClassDeclaration' || node.type === 'ClassExpression';
}

/** Whether a function is called where it is written, so that nobody gets hold of it. */
export function isCalledAtOnce(fn: Node): boolean {
  const { user, held } = placeOf(fn);
  if (user.type === 'CallExpression') return user.callee === held;
  const isCall = user.type === 'MemberExpression' && user.object === held && /^(call|apply)$/.test(keyOf(user) ?? '');
  return isCall && isCalledAtOnce(user);
}

/** The nearest node around this one that passes a test. */
export function around<Found extends Node>(node: Node, test: (node: Node) => node is Found): Found | undefined;
export function around(node: Node, test: (node: Node) => boolean): Node | undefined;
export function around(node: Node, test: (node: Node) => boolean): Node | undefined {
  let outer = node.parent;
  while (outer && !test(outer)) outer = outer.parent;
  return outer ?? undefined;
}

/** The name of a property or a member, where the source spells it out. A private one starts with `#`. */
export function keyOf(node: Node): string | undefined {
  const key = slotOf(node, node.type === 'MemberExpression' ? 'property' : 'key') as Node | undefined;
  if (key?.type === 'PrivateIdentifier') return `#${key.name}`;
  if (key?.type === 'Identifier') return (node as { computed?: boolean }).computed ? undefined : key.name;
  return key?.type === 'Literal' ? String(key.value) : undefined;
}

/** The variables and members that a pattern gives values to. */
export function targetsOf(pattern: Node | null): Node[] {
  if (pattern === null) return [];
  if (isTypeWrapper(pattern)) return targetsOf(pattern.expression);
  switch (pattern.type) {
    case 'ObjectPattern':
      return (pattern.properties as Node[]).flatMap(targetsOf);
    case 'ArrayPattern':
      return (pattern.elements as (Node | null)[]).flatMap(targetsOf);
    case 'Property':
      return targetsOf(pattern.value);
    case 'AssignmentPattern':
      return targetsOf(pattern.left);
    case 'RestElement':
      return targetsOf(pattern.argument);
    case 'TSParameterProperty':
      return targetsOf(pattern.parameter);
    default:
      return [pattern];
  }
}

/** The nodes of a function or any other node, itself first. */
export function nodesIn(outer: Node): Node[] {
  const nodes: Node[] = [];
  collect(outer, nodes);
  return nodes;
}
