import type { Node } from 'oxc-parser';
import { around, isClass, isFunction, isOnlyType, keyOf, type ParsedFile, type SyntaxOf, targetsOf } from './syntax.js';

/** A variable that a file declares. */
export interface Variable {
  readonly kind: 'import' | 'namespace import' | 'parameter' | 'local';
  hasValue: boolean;
  isReassigned: boolean;
  /** It is exported, or a getter may give it, as in a module that was compiled to CommonJS. */
  isExposed?: boolean;
}

/** The variables of a file, by JavaScript's rules of scope, and whether any code sets them after their declaration. */
export class Variables {
  /** With `eval` or `with`, the text does not show what a name means. */
  hasDynamicScope = false;
  /** The globals that are set, and the private fields, such as `this.#min`, that are set outside a constructor. */
  readonly otherReassigned = new Set<string>();
  /** The globals whose members are set. */
  readonly changedGlobals = new Set<string>();
  private readonly scopes = new Map<Node, Map<string, Variable>>();
  private readonly mayBeSloppy: boolean;

  constructor({ nodes, program }: ParsedFile) {
    this.mayBeSloppy = program.sourceType !== 'module';
    for (const node of nodes) if (!isOnlyType(node)) this.declareAt(node);
    for (const node of nodes) this.noteWritesAt(node);
  }

  /** What a name means just outside a node. */
  lookUp(name: string, node: Node): Variable | undefined {
    for (let child = node, scope = node.parent; scope; child = scope, scope = scope.parent) {
      if (scope.type === 'SwitchStatement' && child === scope.discriminant) continue;
      const variable = this.scopes.get(scope)?.get(name);
      if (variable) return variable;
    }
    return undefined;
  }

  declaresAnywhere(name: string): boolean {
    for (const names of this.scopes.values()) if (names.has(name)) return true;
    return false;
  }

  private declareAt(node: Node): void {
    switch (node.type) {
      case 'VariableDeclaration':
        this.declareVariables(node);
        break;
      case 'ImportSpecifier':
      case 'ImportDefaultSpecifier':
        if (!isTypeImport(node)) this.declare(letScopeOf(node), node.local, 'import');
        break;
      case 'ImportNamespaceSpecifier':
        if (!isTypeImport(node)) this.declare(letScopeOf(node), node.local, 'namespace import');
        break;
      case 'TSImportEqualsDeclaration':
        this.declare(letScopeOf(node), node.id, 'import');
        break;
      case 'TSEnumDeclaration':
      case 'TSModuleDeclaration':
        // These merge with others of their name.
        this.declare(letScopeOf(node), node.id, 'local', false);
        break;
      case 'ClassDeclaration':
        this.declare(letScopeOf(node), node.id);
        break;
      case 'ClassExpression':
        this.declare(node, node.id);
        break;
      case 'CatchClause':
        this.declare(node, node.param, 'parameter');
        break;
      case 'FunctionDeclaration':
        this.declareFunction(node);
        break;
    }
    if (!isFunction(node)) return;
    if (node.type === 'FunctionExpression') this.declare(node, node.id, 'local', false);
    for (const parameter of node.params) this.declare(node, parameter, 'parameter');
  }

  private declareVariables(node: SyntaxOf<'VariableDeclaration'>): void {
    const parent = node.parent as Node;
    const isVar = node.kind === 'var';
    const scope = isVar ? varScopeOf(node) : letScopeOf(node);
    const isLoopHead = (parent.type === 'ForInStatement' || parent.type === 'ForOfStatement') && parent.left === node;
    const runsAgain = isVar && around(node, (outer) => outer === scope || isLoop(outer)) !== scope;
    const isExported = parent.type === 'ExportNamedDeclaration';
    // Other files can set what a TypeScript namespace exports.
    const isOpen = isExported && scope.type !== 'Program' && (isVar || node.kind === 'let');

    for (const { id, init } of node.declarations) {
      const givesValue = isLoopHead || init !== null;
      for (const variable of this.declare(scope, id, holdsModule(id, init) ? 'import' : 'local', givesValue)) {
        variable.isReassigned ||= isOpen || (givesValue && runsAgain);
        variable.isExposed ||= isExported;
      }
      // A `var` may also be a parameter of the function or of a `catch`, which it then sets.
      if (isVar) this.shareWithParameters(id, scope, givesValue);
    }
  }

  private shareWithParameters(pattern: Node, body: Node, givesValue: boolean): void {
    for (const name of namesIn(pattern)) {
      const holder = around(pattern, (outer) => outer === body.parent || this.isCatchOf(name, outer));
      const parameter = holder && this.scopes.get(holder)?.get(name);
      if (parameter?.kind !== 'parameter') continue;
      parameter.isReassigned ||= givesValue;
      if (holder === body.parent) this.scopes.get(body)?.set(name, parameter);
    }
  }

  private isCatchOf(name: string, node: Node): boolean {
    return node.type === 'CatchClause' && this.scopes.get(node)?.has(name) === true;
  }

  private declareFunction(node: Node & { id: Node | null }): void {
    const [block, body] = [letScopeOf(node), varScopeOf(node)];
    for (const variable of this.declare(block, node.id)) variable.isExposed ||= node.parent?.type.startsWith('Export');
    const isInBlock = block !== body || /^(If|Labeled)Statement$/.test(node.parent?.type ?? '');
    if (!isInBlock || !this.mayBeSloppy) return;
    // In sloppy code it is also copied to a variable of the whole function, when its block runs.
    for (const variable of this.declare(body, node.id)) variable.isReassigned = true;
  }

  private declare(scope: Node, pattern: Node | null, kind: Variable['kind'] = 'local', givesValue = true): Variable[] {
    const names = this.scopes.get(scope) ?? new Map<string, Variable>();
    this.scopes.set(scope, names);
    return namesIn(pattern).map((name) => {
      const variable = names.get(name) ?? { kind, hasValue: false, isReassigned: false };
      variable.isReassigned ||= variable.hasValue && givesValue;
      variable.hasValue ||= givesValue;
      names.set(name, variable);
      return variable;
    });
  }

  private noteWritesAt(node: Node): void {
    switch (node.type) {
      case 'AssignmentExpression':
        if (!makesEnumOrNamespace(node)) this.noteWrite(node.left);
        break;
      case 'ForInStatement':
      case 'ForOfStatement':
        this.noteWrite(node.left);
        break;
      case 'UpdateExpression':
        this.noteWrite(node.argument);
        break;
      case 'WithStatement':
        this.hasDynamicScope = true;
        break;
      case 'CallExpression':
        this.hasDynamicScope ||= node.callee.type === 'Identifier' && node.callee.name === 'eval';
        break;
      case 'Identifier':
        if (node.name === 'arguments' && this.mayBeSloppy) this.noteArguments(node);
        break;
      case 'ExportSpecifier':
        this.expose(node.local, node);
        break;
      case 'ReturnStatement':
        this.expose(node.argument, around(node, isFunction) ?? node);
        break;
      case 'ArrowFunctionExpression':
        this.expose(node.body, node);
        break;
    }
  }

  /** A function that returns a variable of its own is no getter. */
  private expose(value: Node | null, giver: Node): void {
    if (value?.type !== 'Identifier') return;
    const variable = this.lookUp(value.name, value);
    if (variable && variable === this.lookUp(value.name, giver)) variable.isExposed = true;
  }

  private noteWrite(pattern: Node): void {
    for (const target of targetsOf(pattern)) {
      let root = target;
      while (root.type === 'MemberExpression') root = root.object;
      if (root.type === 'Identifier') {
        const variable = this.lookUp(root.name, root);
        if (variable === undefined) (root === target ? this.otherReassigned : this.changedGlobals).add(root.name);
        else if (root === target) variable.isReassigned = true;
      }
      const isPrivate = target.type === 'MemberExpression' && target.property.type === 'PrivateIdentifier';
      if (isPrivate && !isInConstructor(target)) this.otherReassigned.add(`this.${keyOf(target)}`);
    }
  }

  /** In sloppy code, setting an item of `arguments` sets the parameter. */
  private noteArguments(node: Node): void {
    const owner = around(node, (outer) => isFunction(outer) && outer.type !== 'ArrowFunctionExpression');
    for (const variable of (owner && this.scopes.get(owner)?.values()) ?? []) variable.isReassigned = true;
  }
}

function namesIn(pattern: Node | null): string[] {
  // `namespace A.B` declares `A`.
  if (pattern?.type === 'TSQualifiedName') return namesIn(pattern.left);
  return targetsOf(pattern).flatMap((target) => (target.type === 'Identifier' ? target.name : []));
}

/** `rules = require('./rules')`, in any wrapper that a compiler adds, and `rules = await import('./rules')`. */
function holdsModule(id: Node, init: Node | null | undefined): boolean {
  if (id.type !== 'Identifier') return false;
  if (init?.type === 'AwaitExpression') return init.argument.type === 'ImportExpression';
  if (init?.type !== 'CallExpression' || init.callee.type !== 'Identifier') return false;
  return init.callee.name === 'require' || (init.callee.name.startsWith('_') && holdsModule(id, init.arguments[0]));
}

function isTypeImport(specifier: Node): boolean {
  return [specifier, specifier.parent].some((node) => (node as { importKind?: string }).importKind === 'type');
}

function isLoop({ type }: Node): boolean {
  return /^(For|ForIn|ForOf|While|DoWhile)Statement$/.test(type);
}

function isBody(node: Node): boolean {
  if (node.type === 'BlockStatement') return isFunction(node.parent as Node);
  return node.type === 'Program' || node.type === 'StaticBlock' || node.type === 'TSModuleBlock';
}

/** The scope of a `var`. */
function varScopeOf(node: Node): Node {
  return around(node, isBody) as Node;
}

/** The scope of a `let`. */
function letScopeOf(node: Node): Node {
  const isBlock = (outer: Node) => isBody(outer) || /^(Block|Switch|For|ForIn|ForOf)Statement$/.test(outer.type);
  return around(node, isBlock) as Node;
}

function isInConstructor(node: Node): boolean {
  const member = around(node, (outer) => isFunction(outer) || isClass(outer))?.parent;
  return member?.type === 'MethodDefinition' && member.kind === 'constructor';
}

/**
 * Compilers write `(function (E) { ... })(E || (E = {}))`, also with `exports.E = E = {}`, and inside a namespace
 * `(E = N.E || (N.E = {}))`. The variable gets its one value there.
 */
function makesEnumOrNamespace(assignment: SyntaxOf<'AssignmentExpression'>): boolean {
  const call = around(assignment, ({ type }) => type !== 'AssignmentExpression' && type !== 'LogicalExpression');
  if (call?.type !== 'CallExpression' || !isFunction(call.callee) || call.arguments.length !== 1) return false;
  const [argument] = call.arguments;
  const choice = argument?.type === 'AssignmentExpression' && argument.operator === '=' ? argument.right : argument;
  const isDefault = choice?.type === 'LogicalExpression' && choice.operator === '||';
  let value = isDefault ? choice.right : choice;
  while (value?.type === 'AssignmentExpression') value = value.right;
  const keepsValue = isDefault || (argument?.type === 'AssignmentExpression' && argument.operator === '||=');
  return keepsValue && value?.type === 'ObjectExpression' && value.properties.length === 0;
}
