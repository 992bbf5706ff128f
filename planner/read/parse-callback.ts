import { type AnyNode, type Options, parse } from 'acorn';
import { removeCounters } from './coverage-counters.js';
import { CannotRead, childrenOf, type FunctionNode, isFunction } from './syntax.js';

/** A callback's syntax tree, without coverage counters and without anything that the reader refuses. */
export interface ParsedCallback {
  readonly root: FunctionNode;
  readonly name: string | undefined;
  /** Every node, parents first. */
  readonly nodes: readonly AnyNode[];
  /** The counters that were taken out. */
  readonly counters: readonly AnyNode[];
  parentOf(node: AnyNode): AnyNode | undefined;
  textOf(node: AnyNode): string;
}

const MAX_LENGTH = 20_000;
/** Later passes recurse over the tree, so its depth is bounded here. */
const MAX_DEPTH = 200;

/** The text is cut from its context, so whatever some context would allow is parsed, and then refused by name. */
const OPTIONS: Options = {
  ecmaVersion: 'latest',
  sourceType: 'commonjs',
  allowImportExportEverywhere: true,
  allowSuperOutsideMethod: true,
  checkPrivateFields: false,
};

const NO_SOURCE = 'this JavaScript engine does not give its source';

const REFUSED: Partial<Record<AnyNode['type'], string>> = {
  Super: 'it uses `super`',
  WithStatement: 'it uses `with`',
  ImportExpression: 'it uses `import()`',
  ClassExpression: 'it holds a class',
  ClassDeclaration: 'it holds a class',
};

/** Parses what `Function.prototype.toString` gave. It throws `CannotRead` for a source that is not to be trusted. */
export function parseCallback(source: string, mayBeMethod = false): ParsedCallback {
  if (source.length > MAX_LENGTH) throw new CannotRead('its source is too long');
  if (/\{\s*\[native code\]\s*\}\s*$/.test(source)) throw new CannotRead('it is a native or bound function');

  const { root, text } = parseFunction(source);
  if (isPlaceholder(root)) throw new CannotRead(NO_SOURCE);
  if (root.params.some(({ type }) => type === 'RestElement')) throw new CannotRead('it has a rest parameter');
  // A declared function prints like a named expression, but its name is an outer variable that may be reassigned.
  const name = root.id?.name;
  root.id = null;

  const nodes: AnyNode[] = [];
  const counters: AnyNode[] = [];
  const parents = new Map<AnyNode, AnyNode>();
  const textOf = (node: AnyNode) => text.slice(node.start, node.end);
  const visit = (node: AnyNode, depth: number, hasOwnThis: boolean) => {
    if (depth > MAX_DEPTH) throw new CannotRead('its source is nested too deeply');
    // An arrow's `this` is a captured variable. Any other depends on the caller.
    if (node.type === 'ThisExpression' && hasOwnThis) throw new CannotRead('it uses `this`');
    const refusal = refusalOf(node);
    if (refusal !== undefined) throw new CannotRead(refusal);
    removeCounters(node, counters);
    nodes.push(node);
    for (const child of childrenOf(node)) {
      parents.set(child, node);
      visit(child, depth + 1, hasOwnThis || (bindsThis(node) && !(mayBeMethod && node === root)));
    }
  };
  visit(root, 0, false);
  return { root, name, nodes, counters, parentOf: (node) => parents.get(node), textOf };
}

export function bindsThis(node: AnyNode): boolean {
  return isFunction(node) && node.type !== 'ArrowFunctionExpression';
}

function parseFunction(source: string): { root: FunctionNode; text: string } {
  const asExpression = `(${source}\n)`;
  const expression = parseExpression(asExpression);
  if (expression && isFunction(expression)) return { root: expression, text: asExpression };
  if (expression?.type === 'ClassExpression') throw new CannotRead('it is a class');

  const asMethod = `({${source}\n})`;
  const object = parseExpression(asMethod);
  const [method, ...others] = object?.type === 'ObjectExpression' ? object.properties : [];
  if (method?.type === 'Property' && method.method && isFunction(method.value) && others.length === 0) {
    return { root: method.value, text: asMethod };
  }
  throw new CannotRead('its text is not the source of a function');
}

function parseExpression(text: string): AnyNode | undefined {
  try {
    const [statement, ...others] = parse(text, OPTIONS).body;
    return statement?.type === 'ExpressionStatement' && others.length === 0 ? statement.expression : undefined;
  } catch {
    return undefined;
  }
}

/** Engines that drop source text print a body that may still parse: `[bytecode]`, a string, or only a comment. */
function isPlaceholder({ type, body }: FunctionNode): boolean {
  if (body.type !== 'BlockStatement') return false;
  const [statement, ...others] = body.body;
  if (statement === undefined) return type !== 'ArrowFunctionExpression';
  if (statement.type !== 'ExpressionStatement' || others.length > 0) return false;
  return ['ArrayExpression', 'Literal', 'Identifier'].includes(statement.expression.type);
}

function refusalOf(node: AnyNode): string | undefined {
  if (node.type === 'MetaProperty') return `it uses \`${node.meta.name}.${node.property.name}\``;
  if (node.type === 'VariableDeclaration' && node.kind.endsWith('using')) return 'it has a `using` declaration';
  if (node.type === 'Identifier' && (node.name === 'arguments' || node.name === 'eval')) {
    return `it uses \`${node.name}\``;
  }
  return REFUSED[node.type];
}
