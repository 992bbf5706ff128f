import type { AnyNode } from 'acorn';
import type { Reach } from './reading.js';
import type { ScopedCallback, Variable } from './scopes.js';
import { childrenOf, encloses, type FunctionNode, invocationOf, isFunction } from './syntax.js';

/** Where the objects that some expressions give can be reached from. */
export function reachedFrom(nodes: readonly AnyNode[], callback: ScopedCallback): Reach[] {
  const found = trace(nodes, callback);
  const all: Reach[] = [...callback.root.params.keys(), 'outer'];
  return found.has('unknown') ? all : all.filter((origin) => found.has(origin));
}

/**
 * The expressions that a node can stand for, past variables and both arms of a choice. A variable that may get its
 * value in some other way than by a plain assignment also stands for itself.
 */
export function definitionsOf(node: AnyNode, callback: ScopedCallback): AnyNode[] {
  const definitions: AnyNode[] = [];
  const pending = new Set([node]);
  for (const next of pending) {
    callback.spend(1);
    const values = callback.variableOf(next)?.writes.map(({ value }) => value) ?? passedThrough(next, callback);
    if (values.length === 0 || values.includes(undefined)) definitions.push(next);
    for (const value of values) if (value) pending.add(value);
  }
  return definitions.length > 0 ? definitions : [node];
}

/** The function in esbuild's `__name(fn, "x")`, which names it and gives it back. */
export function namedFunction(node: AnyNode, callback: ScopedCallback): AnyNode | undefined {
  if (node.type !== 'CallExpression' || node.arguments.length !== 2) return undefined;
  const { callee } = node;
  const isHelper = callee.type === 'Identifier' && isNameHelper(callee.name) && !callback.variableOf(callee);
  return isHelper && node.arguments[1]?.type === 'Literal' ? node.arguments[0] : undefined;
}

/** Bundlers number the helper where its name is taken. */
export function isNameHelper(name: string): boolean {
  return /^__name\d*$/.test(name);
}

/** The parts of an expression that it may give as they are. `undefined` stands for a value of its own. */
function passedThrough(node: AnyNode, callback: ScopedCallback): (AnyNode | undefined)[] {
  switch (node.type) {
    case 'SequenceExpression':
      return [node.expressions.at(-1)];
    case 'ConditionalExpression':
      return [node.consequent, node.alternate];
    case 'LogicalExpression':
      return [node.left, node.right];
    case 'ChainExpression':
      return [node.expression];
    case 'AssignmentExpression':
      return node.operator === '=' ? [node.right] : [undefined, node.right];
    default:
      return [namedFunction(node, callback)];
  }
}

/** Follows objects back through variables, in whatever order the statements run. */
function trace(start: readonly AnyNode[], callback: ScopedCallback): Set<Reach | 'unknown'> {
  const found = new Set<Reach | 'unknown'>();
  const pending = new Set(start);
  const seen = new Set<Variable>();
  const follow = (nodes: readonly AnyNode[]) => {
    for (const node of nodes) pending.add(node);
  };

  for (const node of pending) {
    callback.spend(1);
    const variable = callback.variableOf(node);
    if (node.type === 'YieldExpression') found.add('unknown');
    if (node.type === 'ThisExpression') found.add('outer');
    if (node.type !== 'Identifier') follow(objectSources(node));
    else if (variable === undefined) found.add('outer');
    if (variable === undefined || seen.has(variable)) continue;

    seen.add(variable);
    for (const { site, target, sources } of variable.writes) {
      follow(sources);
      if (site.type === 'CatchClause') found.add('unknown');
      if (!isFunction(site) || target === site.id) continue;
      if (site === callback.root) {
        found.add(site.params.findIndex((parameter) => encloses(parameter, target)));
      } else {
        // Whoever is handed a nested function may call it with anything.
        found.add('unknown');
        follow(likelyArguments(site, callback));
      }
    }
  }
  return found;
}

/** The parts of an expression whose objects can end up in its value. */
function objectSources(node: AnyNode): readonly AnyNode[] {
  switch (node.type) {
    case 'MemberExpression':
      return [node.object];
    case 'ConditionalExpression':
      return [node.consequent, node.alternate];
    case 'SequenceExpression':
      return node.expressions.slice(-1);
    case 'BinaryExpression':
    case 'UnaryExpression':
    case 'UpdateExpression':
    case 'TemplateLiteral':
      return [];
    default:
      return childrenOf(node);
  }
}

/** What a nested function is called with: its own calls' arguments, or the rest of a call that it is passed to. */
function likelyArguments(nested: FunctionNode, callback: ScopedCallback): AnyNode[] {
  const parent = callback.parentOf(nested);
  const value = parent && namedFunction(parent, callback) ? parent : nested;
  const names = callback.writes.filter((write) => write.value === value || write.value === nested);
  const mentions = [value, ...names.flatMap(({ target }) => callback.variableOf(target)?.reads ?? [])];

  return mentions.flatMap((mention) => {
    const call = invocationOf(callback.parentOf(mention) ?? mention);
    return call ? [call.callee, ...call.args].filter((part) => part !== mention) : [];
  });
}
