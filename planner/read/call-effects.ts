import type { AnyNode } from 'acorn';
import { standardFunction } from '../standard-library.js';
import { freePathOf } from './captures.js';
import { ITEM, type Mutation } from './mutations.js';
import { ownershipOf } from './ownership.js';
import type { Effect } from './reading.js';
import { isComputedWith, isDiscarded } from './result-use.js';
import type { ScopedCallback } from './scopes.js';
import { borrowedChangeOf, globalPathOf, type StandardCall, standardCallOf } from './standard-calls.js';
import { calledIn, type Invocation, isFunction, staticName } from './syntax.js';
import { definitionsOf, namedFunction } from './value-flow.js';

/** An effect whose targets are not worked out yet, because they depend on the callback's other mutations. */
export interface Sign extends Pick<Effect, 'kind' | 'path' | 'method' | 'mayBeText'> {
  readonly node: AnyNode;
  readonly mutation?: Mutation;
}

/** Expressions whose value is surely no function from outside. A nested function is searched like the other source. */
const HARMLESS_ARGUMENTS: readonly AnyNode['type'][] = [
  'Literal',
  'TemplateLiteral',
  'BinaryExpression',
  'UnaryExpression',
  'ArrayExpression',
  'ObjectExpression',
  'ArrowFunctionExpression',
  'FunctionExpression',
  'FunctionDeclaration',
];

/** What one call, `new` or tagged template may do. */
export function signsOfCall(node: AnyNode, call: Invocation, callback: ScopedCallback): Sign[] {
  if (namedFunction(node, callback) || definitionsOf(call.callee, callback).every(isFunction)) return [];
  const isConstructedMethod = (found: StandardCall): boolean => node.type === 'NewExpression' && !found.path;
  const standard = standardCallOf(call, callback) ?? borrowedChangeOf(call, callback);
  if (standard === undefined || isConstructedMethod(standard)) return [unknownCall(node, call.callee, callback)];
  return [
    ...ownSigns(node, call, standard, callback),
    ...signsOfPattern(node, call, standard, callback),
    ...signsOfArgument(node, call, standard, callback),
  ];
}

function unknownCall(node: AnyNode, given: AnyNode, callback: ScopedCallback): Sign {
  return {
    kind: isDiscarded(node, callback) ? 'discards' : 'calls',
    node,
    path: freePathOf(calledIn(given), callback),
    method: given.type === 'MemberExpression' ? staticName(given) : undefined,
  };
}

function ownSigns(node: AnyNode, call: Invocation, standard: StandardCall, callback: ScopedCallback): Sign[] {
  const { effect, subject, path } = standard;
  if (path === 'Date' && (node.type !== 'NewExpression' || !subject || subject.type === 'SpreadElement')) {
    return [{ kind: 'varies', node }];
  }
  if (effect === undefined) {
    // Nobody calls a pure function for nothing, so this `get` is not a map's, or the call is there to throw.
    const isIdle = standard.calls === undefined && isDiscarded(node, callback);
    return isIdle ? [unknownCall(node, call.callee, callback)] : [];
  }
  if (effect === 'varies') return [{ kind: effect, node: call.callee }];
  if (effect !== 'changes' && effect !== 'matches') return [{ kind: effect, node }];
  if (subject === undefined) return [unknownCall(node, call.callee, callback)];

  const mutation: Mutation = { object: subject, stored: standard.others, under: path ? undefined : ITEM };
  const subjectPath = freePathOf(subject, callback);
  const isOwn = ownershipOf(subject, callback) === 'own';
  if (effect === 'matches') return isOwn ? [] : [{ kind: 'matches', node, mutation, path: subjectPath }];

  const mayBeNamesake =
    standard.hasPureNamesake &&
    !isOwn &&
    !isDiscarded(node, callback) &&
    (subjectPath === undefined || isComputedWith(node, callback));
  if (mayBeNamesake) return [{ ...unknownCall(node, call.callee, callback), mutation }];
  return [{ kind: 'mutates', node, mutation, path: subjectPath }];
}

/** `text.replace(pattern, …)` starts at a sticky regex's position and moves it, and resets that of a global one. */
function signsOfPattern(
  node: AnyNode,
  { args: [pattern] }: Invocation,
  { takesPattern }: StandardCall,
  callback: ScopedCallback,
): Sign[] {
  if (!takesPattern || pattern === undefined) return [];
  const isWritten = definitionsOf(pattern, callback).every(({ type }) => HARMLESS_ARGUMENTS.includes(type));
  if (isWritten || ownershipOf(pattern, callback) === 'own') return [];
  const mutation: Mutation = { object: pattern, stored: [], under: ITEM };
  return [{ kind: 'matches', node, mutation, path: freePathOf(pattern, callback), mayBeText: true }];
}

/** What the function does that a standard one is given, as in `r.tags.map(normalize)`. */
function signsOfArgument(
  node: AnyNode,
  { callee, args }: Invocation,
  { calls }: StandardCall,
  callback: ScopedCallback,
): Sign[] {
  if (calls === undefined) return [];
  const given = args.slice(0, calls).find(({ type }) => type === 'SpreadElement') ?? args[calls];
  if (given === undefined) return [];
  return definitionsOf(given, callback).flatMap((fn): Sign[] => {
    const path = globalPathOf(fn, callback);
    if (HARMLESS_ARGUMENTS.includes(fn.type) || path === 'undefined') return [];
    const standard = path === undefined ? undefined : standardFunction(path);
    const effect = path === 'Date' ? 'varies' : standard?.effect;
    if (standard === undefined || effect === 'changes') {
      const isReplacement = callee.type === 'MemberExpression' && /^replace(All)?$/.test(staticName(callee) ?? '');
      return [{ ...unknownCall(node, fn, callback), method: undefined, ...(isReplacement && { mayBeText: true }) }];
    }
    return effect === undefined ? [] : [{ kind: effect, node }];
  });
}
