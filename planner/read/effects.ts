import type { AnyNode } from 'acorn';
import { type Sign, signsOfCall } from './call-effects.js';
import { freePathOf } from './captures.js';
import { targetsOfMutation } from './mutations.js';
import { ownershipOf } from './ownership.js';
import type { Effect } from './reading.js';
import type { ScopedCallback } from './scopes.js';
import { invocationOf, isFunction, staticName } from './syntax.js';
import type { Write } from './writes.js';

/** What the one analysis of effects finds in a callback. */
export interface Findings {
  readonly effects: readonly Effect[];
  /** The changes to objects that the callback made, which nobody else can see. */
  readonly ownChanges: readonly AnyNode[];
}

/** The syntax that does nothing but compute, call and write. Calls and writes are judged one by one. */
const KNOWN_SYNTAX = new Set(
  [
    ...'Array ArrowFunction Assignment Binary Call Chain Conditional Function Logical Member New Object Sequence'
      .concat(' TaggedTemplate This Unary Update Yield')
      .split(' ')
      .map((name) => `${name}Expression`),
    ...'Block Break Continue DoWhile Empty Expression For ForIn ForOf If Labeled Return Switch Try While'
      .split(' ')
      .map((name) => `${name}Statement`),
    'Identifier PrivateIdentifier Literal TemplateLiteral TemplateElement Property SpreadElement RestElement',
    'ArrayPattern ObjectPattern AssignmentPattern SwitchCase CatchClause',
    'FunctionDeclaration VariableDeclaration VariableDeclarator',
    // Its function is async, which is an effect already.
    'AwaitExpression',
  ].flatMap((names) => names.split(' ')),
);

/** Finds all that a callback may do besides computing its value, in nested functions too. */
export function findEffects(callback: ScopedCallback): Findings {
  const signs = [
    ...callback.writes.flatMap((write) => signsOfWrite(write, callback)),
    ...callback.nodes.flatMap((node) => signsOfNode(node, callback)),
  ].sort((a, b) => a.node.start - b.node.start);
  const mutations = signs.flatMap((sign) => sign.mutation ?? []);

  const effects: Effect[] = [];
  const ownChanges: AnyNode[] = [];
  for (const { kind, node, mutation, path, method, mayBeText } of signs) {
    const ownership = mutation && ownershipOf(mutation.object, callback);
    if (ownership === 'own') {
      ownChanges.push(node);
      continue;
    }
    effects.push({
      kind,
      text: callback.textOf(node),
      ...(mutation && { targets: targetsOfMutation(mutation, mutations, callback) }),
      ...(ownership === 'likely' && { isLikelyOwn: true }),
      ...(path && { path }),
      ...(mayBeText && { mayBeText }),
      ...(path && typeof mutation?.under === 'string' && { field: mutation.under }),
      ...(method !== undefined && { method }),
    });
  }
  return { effects, ownChanges };
}

function signsOfWrite({ target, site, sources }: Write, callback: ScopedCallback): Sign[] {
  const node = site.type === 'ForInStatement' || site.type === 'ForOfStatement' ? target : site;
  if (target.type === 'Identifier') {
    return callback.variableOf(target) ? [] : [{ kind: 'assigns', node, path: [target.name] }];
  }
  const storesPrimitive = site.type === 'AssignmentExpression' && !['=', '||=', '&&=', '??='].includes(site.operator);
  const mutation = { object: target.object, stored: storesPrimitive ? [] : sources, under: staticName(target) };
  return [{ kind: 'mutates', node, mutation, path: freePathOf(target.object, callback) }];
}

function signsOfNode(node: AnyNode, callback: ScopedCallback): Sign[] {
  if (node.type === 'ThrowStatement') return [{ kind: 'throws', node }];
  if (!KNOWN_SYNTAX.has(node.type)) return [{ kind: 'construct', node }];
  if (isFunction(node) && node.async) return [{ kind: 'waits', node }];
  const call = invocationOf(node);
  return call ? signsOfCall(node, call, callback) : [];
}
