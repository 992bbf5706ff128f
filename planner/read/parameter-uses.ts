import type { AnyNode, Identifier, MemberExpression } from 'acorn';
import { freePathOf } from './captures.js';
import { lastingClosureAround } from './lasting-closures.js';
import type { ParameterUse } from './reading.js';
import type { ScopedCallback } from './scopes.js';
import { calledIn, encloses, invocationOf, staticName } from './syntax.js';

/** One use of a parameter: the fields that it reads, or the node that lets the parameter escape. */
type Use = { readonly fields: readonly string[]; readonly escape?: AnyNode; readonly handedTo?: Handover | undefined };

type Handover = NonNullable<ParameterUse['handedTo']>[number];

/**
 * How the callback uses one of its parameters. Every mention counts, wherever it stands, so a parameter that is
 * reassigned reads no field that is not listed. One that a closure keeps escapes: it may be read after it has changed.
 */
export function useOfParameter(parameter: AnyNode, callback: ScopedCallback): ParameterUse {
  const variable = callback.variableOf(parameter);
  const uses = variable ? variable.reads.map((read) => useAt(read, callback)) : [useByPattern(parameter)];
  const fields = [...new Set(uses.flatMap((use) => use.fields))];
  const escapes = uses.filter((use) => use.escape);
  if (escapes[0]?.escape === undefined) return { fields };
  const handedTo = escapes.flatMap((use) => use.handedTo ?? []);
  return {
    fields,
    escape: callback.textOf(escapes[0].escape),
    ...(handedTo.length === escapes.length && { handedTo }),
  };
}

function useAt(read: Identifier, callback: ScopedCallback): Use {
  const parent = callback.parentOf(read) ?? read;
  const keeper = lastingClosureAround(read, callback);
  if (keeper) return { fields: [], escape: keeper };
  if (parent.type === 'MemberExpression' && parent.object === read) return useByMember(parent, callback);
  if (parent.type === 'VariableDeclarator' && parent.init === read && parent.id.type === 'ObjectPattern') {
    return useByPattern(parent.id);
  }
  if (guardsLoweredChain(parent, callback)) return { fields: [] };
  return { fields: [], escape: parent === callback.root ? read : parent, handedTo: handoverIn(parent, read, callback) };
}

function handoverIn(call: AnyNode, argument: Identifier, callback: ScopedCallback): Handover | undefined {
  if (call.type !== 'CallExpression' || call.arguments.some(({ type }) => type === 'SpreadElement')) return undefined;
  const position = call.arguments.indexOf(argument);
  const path = freePathOf(calledIn(call.callee), callback);
  return position < 0 || path === undefined ? undefined : { path, position };
}

function useByMember(member: MemberExpression, callback: ScopedCallback): Use {
  const parent = callback.parentOf(member) ?? member;
  const user = parent.type === 'ChainExpression' ? (callback.parentOf(parent) ?? parent) : parent;
  const isReceiver = user.type !== 'NewExpression' && invocationOf(user)?.callee === member;
  if (isReceiver || callback.isWritten(member)) return { fields: [], escape: user };

  const name = staticName(member);
  return isFieldName(name) ? { fields: [name] } : { fields: [], escape: member };
}

function useByPattern(pattern: AnyNode): Use {
  if (pattern.type !== 'ObjectPattern') return { fields: [], escape: pattern };
  const names = pattern.properties.map((part) => (part.type === 'Property' ? staticName(part) : undefined));
  const fields = names.filter(isFieldName);
  return fields.length === names.length ? { fields } : { fields, escape: pattern };
}

function isFieldName(name: string | undefined): name is string {
  return name !== undefined && !(name in Object.prototype);
}

/** Compilers turn `r?.x` into `r == null ? void 0 : r.x`, whose test uses the row no more than `?.` does. */
function guardsLoweredChain(comparison: AnyNode, { parentOf }: ScopedCallback): boolean {
  if (comparison.type !== 'BinaryExpression' || !['==', '==='].includes(comparison.operator)) return false;
  if (![comparison.left, comparison.right].some((side) => isNull(side) || isVoid(side))) return false;

  let user = parentOf(comparison);
  while (user?.type === 'SequenceExpression' || (user?.type === 'LogicalExpression' && user.operator === '||')) {
    user = parentOf(user);
  }
  return user?.type === 'ConditionalExpression' && encloses(user.test, comparison) && isVoid(user.consequent);
}

function isNull(node: AnyNode): boolean {
  return node.type === 'Literal' && node.raw === 'null';
}

function isVoid(node: AnyNode): boolean {
  if (node.type === 'SequenceExpression') return node.expressions.every(isVoid);
  return node.type === 'UnaryExpression' && node.operator === 'void';
}
