import type { AnyNode } from 'acorn';
import type { Reach } from './reading.js';
import type { ScopedCallback } from './scopes.js';
import { dottedPath } from './syntax.js';
import { reachedFrom } from './value-flow.js';

/** A change to an object. */
export interface Mutation {
  readonly object: AnyNode;
  /** The expressions whose values it may put into the object. */
  readonly stored: readonly AnyNode[];
  /** The name that they go under: `ITEM` for a collection's items, and `undefined` if it could be any. */
  readonly under: string | typeof ITEM | undefined;
}

export const ITEM = Symbol('item');

/**
 * Where the object that a mutation changes can be reached from. `all` are the callback's mutations, since one of them
 * may have put it there: after `box.item = r`, a change to `box.item` is a change to `r`.
 */
export function targetsOfMutation(mutation: Mutation, all: readonly Mutation[], callback: ScopedCallback): Reach[] {
  const { root, names } = dottedPath(mutation.object);
  const variable = callback.variableOf(root);
  const isFixed = variable === undefined || (variable.kind === 'parameter' && variable.writes.length === 1);
  const mayLeadTo = ({ under }: Mutation): boolean => {
    if (root.type !== 'Identifier' || !isFixed) return true;
    return names.some((name) => under === undefined || under === name || (under === ITEM && /^\d+$/.test(name)));
  };
  const stored = all.filter((other) => other !== mutation && mayLeadTo(other)).flatMap((other) => other.stored);
  return reachedFrom([mutation.object, ...stored], callback);
}
