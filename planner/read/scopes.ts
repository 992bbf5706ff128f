import type { AnyNode, Identifier, MemberExpression, ThisExpression } from 'acorn';
import { counterName } from './coverage-counters.js';
import type { ParsedCallback } from './parse-callback.js';
import { CannotRead, type FunctionNode, isFunction } from './syntax.js';
import { targetsOf, type Write, writesAt } from './writes.js';

/** A variable that the callback declares. */
export interface Variable {
  readonly kind: 'parameter' | 'var' | 'other';
  /** The function that declares it: the callback, or one nested in it. */
  readonly owner: FunctionNode;
  readonly reads: Identifier[];
  /** Every place that gives it a value, its declaration included. */
  readonly writes: Write[];
}

/** A parsed callback whose names are resolved. */
export interface ScopedCallback extends ParsedCallback {
  /** Every write to a variable, declared or free, or to a property. */
  readonly writes: readonly Write[];
  /** Each mention of a name that the callback does not declare, or of `this`, in source order. */
  readonly free: readonly FreeName[];
  /** The variable that a node names, or `undefined` for a free name or any other node. */
  variableOf(node: AnyNode): Variable | undefined;
  /** The innermost function around a node. */
  ownerOf(node: AnyNode): FunctionNode;
  isWritten(node: Identifier | MemberExpression): boolean;
  /** Counts work that can grow faster than the source does, and gives up on the callback when there is too much. */
  spend(steps: number): void;
}

type FreeName = Identifier | ThisExpression;
type Scopes = Map<AnyNode, Map<string, Variable>>;

/** Far more than a callback of a few hundred lines needs, and still a fraction of a second. */
const MAX_STEPS = 200_000;

const BLOCK_SCOPES = ['BlockStatement', 'ForStatement', 'ForInStatement', 'ForOfStatement', 'SwitchStatement'];

/** Finds the variable behind every name, by JavaScript's rules of scope and hoisting. */
export function resolveNames(callback: ParsedCallback): ScopedCallback {
  const scopes = declareAll(callback);
  const writes = callback.nodes.flatMap((node) => writesAt(node, callback));
  const writeTo = new Map<AnyNode, Write>(writes.map((write) => [write.target, write]));
  const variables = new Map<AnyNode, Variable>();
  const free: FreeName[] = [];

  for (const node of callback.nodes) {
    if (node.type === 'ThisExpression') free.push(node);
    if (node.type !== 'Identifier') continue;
    const variable = lookUp(node, scopes, callback);
    if (variable === undefined) {
      free.push(node);
      continue;
    }
    variables.set(node, variable);
    const write = writeTo.get(node);
    if (write) variable.writes.push(write);
    if (write ? write.alsoReads : !isBareDeclaration(node, callback)) variable.reads.push(node);
  }

  let spent = 0;
  return {
    ...callback,
    writes,
    free: free.sort((a, b) => a.start - b.start),
    variableOf: (node) => variables.get(node),
    ownerOf: (node) => ownerOf(node, callback),
    isWritten: (node) => writeTo.has(node),
    spend(steps) {
      spent += steps;
      if (spent > MAX_STEPS) throw new CannotRead('its source is too complex');
    },
  };
}

function declareAll(callback: ParsedCallback): Scopes {
  const scopes: Scopes = new Map();
  const counterNames = new Set(callback.counters.map(counterName));
  const declare = (scope: AnyNode, pattern: AnyNode, kind: Variable['kind']) => {
    const owner = isFunction(scope) ? scope : ownerOf(scope, callback);
    const names = scopes.get(scope) ?? new Map<string, Variable>();
    scopes.set(scope, names);
    for (const { target } of targetsOf(pattern)) {
      if (target.type !== 'Identifier') continue;
      if (counterNames.has(target.name)) throw new CannotRead('it declares the name of a coverage counter');
      const repeatsParameter = kind === 'var' && scopes.get(owner)?.get(target.name)?.kind === 'parameter';
      if (!repeatsParameter) names.set(target.name, { kind, owner, reads: [], writes: [] });
    }
  };

  for (const node of callback.nodes) {
    if (node.type === 'FunctionDeclaration' && node.id) {
      const { body } = ownerOf(node, callback);
      // Where its name is visible depends on strict mode, which the text does not show.
      if (callback.parentOf(node) !== body) throw new CannotRead('it declares a function inside a block');
      declare(body, node.id, 'var');
    }
    if (node.type === 'FunctionExpression' && node.id) declare(node, node.id, 'other');
    if (isFunction(node)) for (const parameter of node.params) declare(node, parameter, 'parameter');
    if (node.type === 'CatchClause' && node.param) declare(node, node.param, 'other');
    if (node.type === 'VariableDeclaration') {
      const isHoisted = node.kind === 'var';
      const scope = isHoisted ? ownerOf(node, callback).body : blockOf(node, callback);
      for (const { id } of node.declarations) declare(scope, id, isHoisted ? 'var' : 'other');
    }
  }
  return scopes;
}

function lookUp(identifier: Identifier, scopes: Scopes, { parentOf }: ParsedCallback): Variable | undefined {
  let child: AnyNode = identifier;
  for (let scope = parentOf(child); scope; child = scope, scope = parentOf(scope)) {
    const standsOutside =
      (scope.type === 'SwitchStatement' && child === scope.discriminant) ||
      (scope.type === 'FunctionDeclaration' && child === scope.id);
    const variable = standsOutside ? undefined : scopes.get(scope)?.get(identifier.name);
    if (variable) return variable;
  }
  return undefined;
}

/** The `x` of `let x;`. */
function isBareDeclaration(node: Identifier, { parentOf }: ParsedCallback): boolean {
  const parent = parentOf(node);
  return parent?.type === 'VariableDeclarator' && parent.id === node;
}

function ownerOf(node: AnyNode, { parentOf, root }: ParsedCallback): FunctionNode {
  let owner = parentOf(node);
  while (owner && !isFunction(owner)) owner = parentOf(owner);
  return owner ?? root;
}

function blockOf(node: AnyNode, { parentOf, root }: ParsedCallback): AnyNode {
  let block = parentOf(node);
  while (block && !BLOCK_SCOPES.includes(block.type)) block = parentOf(block);
  return block ?? root.body;
}
