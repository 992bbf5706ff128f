import type { AnyNode } from 'acorn';
import { type Mutation, matchesOwnRegex, mutationBy, targetsOfMutation } from './mutations.js';
import { comesFromRow, definitionsOf, namedFunction, reachedFrom } from './origins.js';
import type { Effect } from './reading.js';
import type { ScopedCallback } from './scopes.js';
import { dottedPath, type Invocation, invocationOf, isFunction, staticName } from './syntax.js';
import type { Write } from './writes.js';

/** An effect whose targets are not worked out yet, because they depend on the callback's other mutations. */
interface Sign extends Partial<Pick<Effect, 'targets' | 'callee'>> {
  readonly kind: Effect['kind'];
  readonly node: AnyNode;
  readonly mutation?: Mutation;
}

/**
 * Every sign of impurity, in source order, those in nested functions included. A call gives at most one: `list.push(r);`
 * mutates, and is not also said to discard its result.
 * @example effectsOf(callback) // [{ kind: 'assigns', text: 'n++', targets: ['outer'] }] for `r => n++`
 */
export function effectsOf(callback: ScopedCallback): Effect[] {
  const signs = [
    ...callback.counters.map((node): Sign => ({ kind: 'coverage-counter', node })),
    ...callback.writes.map((write) => signOfWrite(write, callback)),
    ...callback.nodes.map((node) => signOfNode(node, callback)),
  ].filter((sign) => sign !== undefined);
  const mutations = signs.flatMap((sign) => sign.mutation ?? []);

  return signs
    .sort((a, b) => a.node.start - b.node.start)
    .map(({ kind, node, mutation, targets = [], callee }) => ({
      kind,
      text: callback.textOf(node),
      targets: mutation ? targetsOfMutation(mutation, mutations, callback) : targets,
      ...(callee === undefined ? {} : { callee }),
    }));
}

function signOfWrite({ target, site, sources }: Write, callback: ScopedCallback): Sign | undefined {
  const node = site.type === 'ForInStatement' || site.type === 'ForOfStatement' ? target : site;
  if (target.type === 'Identifier') {
    return callback.variableOf(target) ? undefined : { kind: 'assigns', node, targets: ['outer'] };
  }
  const storesPrimitive = site.type === 'AssignmentExpression' && !['=', '||=', '&&=', '??='].includes(site.operator);
  const mutation = { object: target.object, stored: storesPrimitive ? [] : sources, under: staticName(target) };
  return { kind: 'assigns', node, mutation };
}

function signOfNode(node: AnyNode, callback: ScopedCallback): Sign | undefined {
  // What `for await` reads is nearly always a stream, which reading uses up.
  if (node.type === 'ForOfStatement' && node.await) {
    return { kind: 'mutates', node: node.right, targets: reachedFrom([node.right], callback) };
  }
  const call = invocationOf(node);
  if (call === undefined || namedFunction(node, callback)) return undefined;

  const mutation = node.type === 'NewExpression' ? undefined : mutationBy(call, callback);
  if (mutation) return { kind: 'mutates', node, mutation };

  const callee = calleeName(call, callback);
  // The console gives no result, so `console.log(r) || r.ok` uses one in form only.
  if (isDiscarded(node, callback) || callee?.startsWith('console.')) return { kind: 'discards-result', node, callee };
  if (comesFromRow([call.callee, ...call.args], callback) || isKnownToBePure(node, call, callback)) return undefined;
  return { kind: 'calls-without-row', node, callee };
}

function isKnownToBePure(node: AnyNode, call: Invocation, callback: ScopedCallback): boolean {
  const makesError = node.type === 'NewExpression' || calleeName(call, callback)?.endsWith('Error');
  if (makesError && callback.parentOf(node)?.type === 'ThrowStatement') return true;
  // The body of a nested function is searched for effects like the rest of the source.
  return matchesOwnRegex(call.callee, callback) || definitionsOf(call.callee, callback).every(isFunction);
}

/** Whether nothing depends on the value of an expression, so that it can only be there for what it does. */
function isDiscarded(node: AnyNode, callback: ScopedCallback): boolean {
  const parent = callback.parentOf(node);
  switch (parent?.type) {
    case 'ExpressionStatement':
      return true;
    case 'ForStatement':
      return node !== parent.test;
    case 'SequenceExpression':
      return node !== parent.expressions.at(-1) || isDiscarded(parent, callback);
    case 'UnaryExpression':
      return parent.operator === 'void' || isDiscarded(parent, callback);
    case 'VariableDeclarator':
      return callback.variableOf(parent.id)?.reads.length === 0;
    case 'AssignmentExpression':
      return callback.variableOf(parent.left)?.reads.length === 0 && isDiscarded(parent, callback);
    case 'LogicalExpression':
      return node === parent.right && isDiscarded(parent, callback);
    case 'ConditionalExpression':
      return node !== parent.test && isDiscarded(parent, callback);
    case 'ChainExpression':
    case 'AwaitExpression':
    case 'ArrayExpression':
    case 'BinaryExpression':
      return isDiscarded(parent, callback);
    default:
      return false;
  }
}

/** A path that starts at one of the callback's own variables has no name, lest a local `Math` pass for the global. */
function calleeName({ callee }: Invocation, callback: ScopedCallback): string | undefined {
  const { root, names } = dottedPath((callee.type === 'SequenceExpression' && callee.expressions.at(-1)) || callee);
  return root.type === 'Identifier' && !callback.variableOf(root) ? [root.name, ...names].join('.') : undefined;
}
