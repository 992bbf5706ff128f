import type { AnyNode } from 'acorn';
import type { ScopedCallback } from './scopes.js';
import { standardCallOf } from './standard-calls.js';
import { type FunctionNode, invocationOf, isFunction, staticName } from './syntax.js';
import { definitionsOf } from './value-flow.js';
import type { Write } from './writes.js';

/**
 * Whose an object is. Changing one that this call of the callback made is no effect. What lies inside such an object is
 * only likely to be its own: `{ ...row }` holds the row's inner objects.
 */
export type Ownership = 'own' | 'likely' | 'foreign';

/** An expression to follow. With `isInside`, the object in question is only something in its value. */
interface Lead {
  readonly node: AnyNode;
  readonly isInside: boolean;
}

/** Follows an object back to every place where it may have been made. */
export function ownershipOf(object: AnyNode, callback: ScopedCallback): Ownership {
  let ownership: Ownership = 'own';
  const pending: Lead[] = [{ node: object, isInside: false }];
  const seen = { whole: new Set<AnyNode>(), inside: new Set<AnyNode>() };
  for (const { node, isInside } of pending) {
    for (const made of definitionsOf(node, callback)) {
      const visited = isInside ? seen.inside : seen.whole;
      if (visited.has(made)) continue;
      visited.add(made);
      const found = follow({ node: made, isInside }, callback);
      if (found === 'foreign') return found;
      if (isInside || found === 'likely') ownership = 'likely';
      if (typeof found !== 'string') for (const lead of found) pending.push(lead);
    }
  }
  return ownership;
}

function follow({ node, isInside }: Lead, callback: ScopedCallback): Ownership | Lead[] {
  switch (node.type) {
    case 'ObjectExpression':
    case 'ArrayExpression':
    case 'Literal':
      return 'own';
    case 'MemberExpression':
      return [{ node: node.object, isInside: true }];
    case 'AssignmentExpression':
      return [{ node: node.left, isInside }];
    case 'Identifier': {
      const leads = callback.variableOf(node)?.writes.map((write) => leadsOfWrite(write, isInside, callback));
      return leads?.every((found) => found !== undefined) ? leads.flat() : 'foreign';
    }
    default:
      return followCall({ node, isInside }, callback);
  }
}

function followCall({ node, isInside }: Lead, callback: ScopedCallback): Ownership | Lead[] {
  const call = invocationOf(node);
  const { gives, subject } = (call && standardCallOf(call, callback)) ?? {};
  // A constructor may give an object that it has kept.
  if (gives === undefined) return node.type === 'NewExpression' ? 'likely' : 'foreign';
  if (gives === 'view') return 'likely';
  if (gives === 'new' || (gives === 'copy' && !isInside)) return 'own';
  return subject ? [{ node: subject, isInside: isInside || gives === 'item' }] : 'foreign';
}

function leadsOfWrite(write: Write, isInside: boolean, callback: ScopedCallback): Lead[] | undefined {
  const { site, target, sources, value } = write;
  if (value !== undefined) return [{ node: value, isInside }];
  if (callback.parentOf(target)?.type === 'RestElement' && !isInside) return [];
  if (isFunction(site)) {
    return site.params[0] === target ? statesOfReducer(site, callback)?.map((node) => ({ node, isInside })) : undefined;
  }
  return site.type === 'CatchClause' ? undefined : sources.map((node) => ({ node, isInside: true }));
}

/** Of all parameters, only the state of an inner `reduce` is known: the initial value, or what the reducer returned. */
function statesOfReducer(reducer: FunctionNode, callback: ScopedCallback): AnyNode[] | undefined {
  const call = callback.parentOf(reducer);
  if (call?.type !== 'CallExpression' || call.callee.type !== 'MemberExpression') return undefined;
  const [first, initial] = call.arguments;
  if (staticName(call.callee) !== 'reduce' || first !== reducer || initial === undefined) return undefined;
  if (reducer.body.type !== 'BlockStatement') return [initial, reducer.body];
  callback.spend(callback.nodes.length);
  const returned = callback.nodes.flatMap((node) =>
    node.type === 'ReturnStatement' && node.argument && callback.ownerOf(node) === reducer ? [node.argument] : [],
  );
  return [initial, ...returned];
}
