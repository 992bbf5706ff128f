import type { AnyNode } from 'acorn';
import { type Standard, standardFunction, standardMethod } from '../standard-library.js';
import type { ScopedCallback } from './scopes.js';
import { dottedPath, type Invocation, staticName } from './syntax.js';
import { definitionsOf } from './value-flow.js';

/** A call of the standard library. */
export interface StandardCall extends Standard {
  /** What it works on: a method's receiver, or a function's first argument. */
  readonly subject: AnyNode | undefined;
  /** The arguments besides the subject. */
  readonly others: readonly AnyNode[];
  /** Set for a function, and not for a method. */
  readonly path?: string;
}

/** What compilers turn `{ ...a, b }` and `a ** b` into for older targets. */
const LOWERED: ReadonlyMap<string, string> = new Map([
  ['__spreadValues', 'Object.assign'],
  ['__spreadProps', 'Object.assign'],
  ['__assign', 'Object.assign'],
  ['__pow', 'Math.pow'],
]);

/** Text that is put together from a path or an address is for an HTTP client far more often than for a map. */
const BUILT_URL = /^[`'"](\/|https?:).*[$+]/;

/** An alias may lead back to itself. */
const MAX_ALIASES = 4;

/** What is known of a call, if it is of a standard function, or has the name and the arguments of a standard method. */
export function standardCallOf({ callee, args }: Invocation, callback: ScopedCallback): StandardCall | undefined {
  const path = globalPathOf(callee, callback);
  const known = path === undefined ? undefined : standardFunction(path);
  if (known) return { ...known, path, subject: args[0], others: args.slice(1) };

  if (callee.type !== 'MemberExpression') return undefined;
  const hasSpread = args.some(({ type }) => type === 'SpreadElement');
  const name = staticName(callee) ?? '';
  const method = standardMethod(name, hasSpread ? undefined : args.length);
  // `Reflect.get` is not a map's `get`.
  if (method === undefined || path?.startsWith('Reflect.')) return undefined;
  const isOfLiteral = !(name in Object.prototype) && isWrittenAs(['ObjectExpression'], callee.object, callback);
  const isRequest = name === 'get' && args[0] !== undefined && BUILT_URL.test(callback.textOf(args[0]));
  const isNamesake = isOfLiteral || isRequest || isWrittenAs(unfitFirstArguments(method), args[0], callback);
  return isNamesake ? undefined : { ...method, subject: callee.object, others: args };
}

/** What nobody hands to the standard method, so that `db.get({ id })` and `_.map([a, b], save)` are someone's own. */
function unfitFirstArguments({ calls, effect, takesObject }: Standard): readonly AnyNode['type'][] {
  // To take a namesake for a method that changes its receiver is safe.
  if (effect === 'changes' || takesObject) return [];
  return calls === 0 ? ['ObjectExpression', 'ArrayExpression', 'Literal', 'TemplateLiteral'] : ['ObjectExpression'];
}

function isWrittenAs(types: readonly AnyNode['type'][], node: AnyNode | undefined, callback: ScopedCallback): boolean {
  return node !== undefined && definitionsOf(node, callback).some(({ type }) => types.includes(type));
}

/** The dotted path from a free name that an expression surely stands for, past the callback's own constants. */
export function globalPathOf(node: AnyNode, callback: ScopedCallback, aliases = 0): string | undefined {
  const { root, names } = dottedPath(node.type === 'SequenceExpression' ? (node.expressions.at(-1) as AnyNode) : node);
  if (root.type !== 'Identifier' || aliases > MAX_ALIASES) return undefined;
  const start = callback.variableOf(root)
    ? pathOfAlias(root, callback, aliases + 1)
    : (LOWERED.get(root.name) ?? root.name);
  return start && [start, ...names].join('.');
}

/** For `const { abs } = Math` and `const abs = Math.abs`. */
function pathOfAlias(alias: AnyNode, callback: ScopedCallback, aliases: number): string | undefined {
  const [write, another] = callback.variableOf(alias)?.writes ?? [];
  if (write?.site.type !== 'VariableDeclarator' || !write.site.init || another) return undefined;
  const path = globalPathOf(write.site.init, callback, aliases);
  if (path === undefined || write.target === write.site.id) return path;
  const property = callback.parentOf(write.target);
  const isDirect = property?.type === 'Property' && callback.parentOf(property) === write.site.id;
  return isDirect ? `${path}.${staticName(property)}` : undefined;
}

/** The object that `list.push.call(list, x)` changes. Compilers write that for `list.push?.(x)`. */
export function borrowedChangeOf({ callee, args }: Invocation, callback: ScopedCallback): StandardCall | undefined {
  if (callee.type !== 'MemberExpression' || !['call', 'apply', 'bind'].includes(staticName(callee) ?? '')) {
    return undefined;
  }
  const changes = (method: AnyNode): boolean =>
    method.type === 'MemberExpression' && standardMethod(staticName(method) ?? '')?.effect === 'changes';
  const isBorrowed = definitionsOf(callee.object, callback).some(changes);
  return isBorrowed ? { effect: 'changes', subject: args[0], others: args.slice(1) } : undefined;
}
