import type { Node } from 'oxc-parser';
import { QUERY_METHODS, TAKES_INPUTS } from './query-methods.js';
import { keyOf, type ParsedFile, placeOf, type SyntaxOf, slotOf } from './syntax.js';
import type { Variable, Variables } from './variables.js';

/**
 * The groups of methods that are called on the queries which these imported sources start. There is no answer if a source
 * or a query is used in any way that is not known here, such as being returned, exported or passed to other code.
 */
export function groupsUsed(
  sources: readonly SyntaxOf<'ImportSpecifier'>[],
  file: ParsedFile,
  variables: Variables,
): string[] | undefined {
  const uses = new QueryUses(file, variables);
  return sources.every((source) => uses.followSource(source)) && uses.areInputsSafe() ? [...uses.groups] : undefined;
}

/** Follows each query to where it ends. Every method answers whether all that it saw was known. */
class QueryUses {
  readonly groups = new Set<string>();
  /** The expressions that are a query whatever has happened, and not just on some path. */
  private readonly sureQueries = new Set<Node>();
  /** The objects whose method is given a query. Each must turn out to be a query itself. */
  private readonly takers: Node[] = [];
  private readonly followed = new Set<Variable>();

  constructor(
    private readonly file: ParsedFile,
    private readonly variables: Variables,
  ) {}

  followSource({ local }: SyntaxOf<'ImportSpecifier'>): boolean {
    return this.mentionsOf(local).every((mention) => {
      const call = callOf(mention);
      return mention.parent === local.parent || (call !== undefined && this.followQuery(call, true));
    });
  }

  areInputsSafe(): boolean {
    return this.takers.every((taker) => this.sureQueries.has(taker));
  }

  private followQuery(query: Node, isSure: boolean): boolean {
    const { user, held } = placeOf(query);
    if (isSure) this.sureQueries.add(held);
    switch (user.type) {
      case 'MemberExpression':
        return user.object === held && this.followMethod(user, isSure);
      case 'VariableDeclarator':
        return this.followVariable(user.id, isSure);
      case 'AssignmentExpression':
        return (
          user.operator === '=' && user.parent?.type === 'ExpressionStatement' && this.followVariable(user.left, false)
        );
      case 'CallExpression':
        return user.callee !== held && this.noteInput(user.callee);
      case 'ForOfStatement':
        return user.right === held;
      case 'SpreadElement':
        return user.parent?.type !== 'ObjectExpression';
      default:
        return user.type === 'ExpressionStatement';
    }
  }

  private followMethod(member: Node, isSure: boolean): boolean {
    const method = QUERY_METHODS.get(keyOf(member) ?? '');
    const call = callOf(member);
    if (method === undefined || call === undefined) return false;
    if (method.group !== undefined) this.groups.add(method.group);
    return method.isTerminal || this.followQuery(call, isSure);
  }

  private noteInput(callee: Node): boolean {
    if (callee.type !== 'MemberExpression' || !TAKES_INPUTS.includes(keyOf(callee) ?? '')) return false;
    this.takers.push(callee.object);
    return true;
  }

  private followVariable(target: Node, isSure: boolean): boolean {
    if (target.type !== 'Identifier') return false;
    const variable = this.variables.lookUp(target.name, target);
    if (variable?.kind !== 'local') return false;
    if (this.followed.has(variable)) return true;
    this.followed.add(variable);

    return this.mentionsOf(target).every((mention) => {
      const parent = mention.parent as Node;
      if (parent.type === 'VariableDeclarator' && parent.id === mention) {
        return parent.parent?.parent?.type !== 'ExportNamedDeclaration';
      }
      if (parent.type === 'AssignmentExpression' && parent.left === mention) return parent.operator === '=';
      return this.followQuery(mention, isSure && !variable.isReassigned);
    });
  }

  /** Every place that names the same variable, its declaration included. */
  private mentionsOf(id: Node & { name: string }): Node[] {
    const variable = this.variables.lookUp(id.name, id);
    return this.file.nodes.filter(
      (node) =>
        (node.type === 'Identifier' || node.type === 'JSXIdentifier') &&
        node.name === id.name &&
        !isFieldName(node) &&
        this.variables.lookUp(id.name, node) === variable,
    );
  }
}

function callOf(callee: Node): Node | undefined {
  const { user, held } = placeOf(callee);
  return user.type === 'CallExpression' && user.callee === held ? user : undefined;
}

function isFieldName(name: Node): boolean {
  const parent = name.parent as Node & { computed?: boolean };
  if (parent.type === 'JSXAttribute') return true;
  const isKey = slotOf(parent, 'property') === name || slotOf(parent, 'key') === name;
  return isKey && !parent.computed && slotOf(parent, 'value') !== name;
}
