import type { AnyNode, Identifier, MemberExpression } from 'acorn';
import type { ParsedCallback } from './parse-callback.js';
import { isFunction } from './syntax.js';

/** One place where a variable or a property is given a value, or a property is deleted. */
export interface Write {
  readonly target: Identifier | MemberExpression;
  /** The declarator, assignment, loop, function or other node that does it. */
  readonly site: AnyNode;
  /** The expressions that the value is taken from, default values included. */
  readonly sources: readonly AnyNode[];
  /** The expression whose value it gets, when it gets that very value and not a part of it. */
  readonly value?: AnyNode;
  /** Set for `+=`, `??=`, `++` and the like. */
  readonly alsoReads?: boolean;
}

interface Target {
  readonly target: Identifier | MemberExpression;
  readonly defaults: readonly AnyNode[];
}

/** The variables and properties that a pattern assigns, each with the default values that may reach it. */
export function targetsOf(pattern: AnyNode, defaults: readonly AnyNode[] = []): Target[] {
  switch (pattern.type) {
    case 'Identifier':
    case 'MemberExpression':
      return [{ target: pattern, defaults }];
    case 'AssignmentPattern':
      return targetsOf(pattern.left, [...defaults, pattern.right]);
    case 'ObjectPattern':
      return pattern.properties.flatMap((part) => targetsOf(part.type === 'Property' ? part.value : part, defaults));
    case 'ArrayPattern':
      return pattern.elements.flatMap((part) => (part ? targetsOf(part, defaults) : []));
    case 'RestElement':
      return targetsOf(pattern.argument, defaults);
    case 'ChainExpression':
      return targetsOf(pattern.expression, defaults);
    default:
      return [];
  }
}

/** The writes that one node makes by itself, not counting those of the nodes under it. */
export function writesAt(site: AnyNode, { root }: ParsedCallback): Write[] {
  const into = (pattern: AnyNode, source?: AnyNode): Write[] =>
    targetsOf(pattern).map(({ target, defaults }) => ({
      target,
      site,
      sources: source ? [source, ...defaults] : defaults,
    }));
  const assign = (pattern: AnyNode, value: AnyNode): Write[] =>
    into(pattern, value).map((write) => (write.target === pattern ? { ...write, value } : write));
  const reading = (write: Write): Write => ({ ...write, alsoReads: true });

  if (isFunction(site)) {
    const ownName = site.id && site !== root ? assign(site.id, site) : [];
    return [...ownName, ...site.params.flatMap((parameter) => into(parameter))];
  }
  switch (site.type) {
    case 'VariableDeclarator':
      return site.init ? assign(site.id, site.init) : [];
    case 'AssignmentExpression':
      return site.operator === '=' ? assign(site.left, site.right) : into(site.left, site.right).map(reading);
    case 'UpdateExpression':
      return into(site.argument).map(reading);
    case 'UnaryExpression':
      return site.operator === 'delete' ? into(site.argument).map(reading) : [];
    case 'ForInStatement':
    case 'ForOfStatement': {
      const patterns =
        site.left.type === 'VariableDeclaration' ? site.left.declarations.map(({ id }) => id) : [site.left];
      return patterns.flatMap((pattern) => into(pattern, site.right));
    }
    case 'CatchClause':
      return site.param ? into(site.param) : [];
    default:
      return [];
  }
}
