import type { Callback } from '../expr/expr.js';
import type { Param } from '../expr/param.js';
import { isCallback } from './callbacks.js';
import type { NodeFields } from './node.js';

/** A param that a node holds. `role` is the name of the field that holds it: `'reducer'`, `'collator'`, `'bound'`. */
export interface NodeValue {
  readonly role: string;
  readonly param: Param;
  /** Set if the value is a user's function. */
  readonly callback?: Callback;
  /** The name of the collector or window function that computes a value with it. */
  readonly owner?: string | undefined;
}

/** Every param of a node, without those of its inputs. Nodes are JSON data, so no operator needs to be known here. */
export function valuesOf(node: NodeFields): NodeValue[] {
  const values: NodeValue[] = [];
  const pending: [role: string, part: unknown, owner?: string | undefined][] = Object.entries(node).filter(
    ([name]) => name !== 'inputs',
  );
  // The loop also visits what it appends.
  for (const [role, part, owner] of pending) {
    if (typeof part !== 'object' || part === null) continue;
    if ('param' in part) {
      values.push({ role, param: part as Param });
    } else if ('fn' in part) {
      const callback = part as Callback;
      values.push({ role, param: callback.fn, callback, owner });
      if (callback.bound) values.push({ role: 'bound', param: callback.bound });
    } else if (!isCallback(part)) {
      const inside = 'name' in part && 'of' in part ? String(part.name) : owner;
      for (const [name, inner] of Object.entries(part)) pending.push([name, inner, inside]);
    }
  }
  return values;
}
