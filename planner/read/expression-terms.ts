import type {
  AnyNode,
  AssignmentExpression,
  CallExpression,
  ChainExpression,
  Literal,
  LogicalOperator,
  NewExpression,
  ObjectExpression,
  Property,
  UnaryExpression,
} from 'acorn';
import type { BinaryOperator, ObjectEntry, Term } from '../expr/term.js';
import { Locals } from './locals.js';
import { restoreOperator } from './lowered-operators.js';
import type { ScopedCallback } from './scopes.js';
import { type FunctionNode, isFunction, staticName } from './syntax.js';
import { isSafeToCopy, makesObject, UNDEFINED_TERM } from './term-facts.js';

const CONSTRUCTS: Partial<Record<AnyNode['type'], string>> = {
  TaggedTemplateExpression: 'a tagged template',
  UpdateExpression: 'an increment or decrement',
};

/** Turns expressions into terms, in the order that they run, so that assignments inside them are followed. */
export class ExpressionTerms {
  readonly locals: Locals;
  /** Cleared once anything is dropped, moved or repeated. */
  exact = true;

  /** `resultOf` gives what a nested function returns, or `undefined` if it always throws. */
  constructor(
    private readonly callback: ScopedCallback,
    private readonly resultOf: (fn: FunctionNode) => Term | undefined,
  ) {
    this.locals = new Locals(callback);
  }

  termOf(node: AnyNode): Term {
    switch (node.type) {
      case 'Identifier': {
        const variable = this.callback.variableOf(node);
        if (variable === undefined) return { kind: 'free', name: node.name };
        if (variable.kind !== 'parameter') this.exact = false;
        return this.locals.read(node, variable);
      }
      case 'ThisExpression':
        return { kind: 'free', name: 'this' };
      case 'Literal':
        return this.literal(node);
      case 'TemplateLiteral': {
        const texts = node.quasis.map(({ value }) => value.cooked ?? '');
        if (node.expressions.length === 0) return { kind: 'literal', value: texts.join('') };
        return { kind: 'template', texts, values: this.termsOf(node.expressions) };
      }
      case 'MemberExpression':
        return this.access(this.termOf(node.object), staticName(node), node.property, node.optional);
      case 'CallExpression':
      case 'NewExpression':
        return this.call(node);
      case 'ChainExpression':
        return this.chain(node);
      case 'UnaryExpression':
        return this.unary(node);
      case 'BinaryExpression': {
        const { operator } = node;
        if (operator === 'in' || operator === 'instanceof') return this.locals.skip(`\`${operator}\``, node);
        return { kind: 'binary', operator, left: this.termOf(node.left), right: this.termOf(node.right) };
      }
      case 'LogicalExpression':
        return this.logical(node.operator, this.termOf(node.left), node.right);
      case 'ConditionalExpression': {
        const test = this.termOf(node.test);
        const [ifTrue, ifFalse] = this.locals.branch(
          test,
          () => this.termOf(node.consequent),
          () => this.termOf(node.alternate),
        );
        return this.conditional(test, ifTrue, ifFalse);
      }
      case 'ArrayExpression':
        if (!node.elements.every(isPlainItem)) return this.locals.skip('an array with a spread or a hole', node);
        return { kind: 'array', items: this.termsOf(node.elements.filter((item) => item !== null)) };
      case 'ObjectExpression':
        return this.object(node);
      case 'SequenceExpression':
        this.exact = false;
        return this.termsOf(node.expressions).at(-1) ?? UNDEFINED_TERM;
      case 'AssignmentExpression':
        return this.assignment(node);
      default:
        if (isFunction(node)) return this.nestedFunction(node);
        return this.locals.skip(CONSTRUCTS[node.type] ?? 'this kind of expression', node);
    }
  }

  conditional(test: Term, ifTrue: Term, ifFalse: Term): Term {
    const restored = restoreOperator(test, ifTrue, ifFalse);
    if (restored) this.exact = false;
    return restored ?? { kind: 'conditional', test, ifTrue, ifFalse };
  }

  /** Gives the variables of a pattern their parts of `value`. */
  destructure(pattern: AnyNode, value: Term): void {
    if (pattern.type === 'Identifier') {
      this.locals.write(pattern, value);
      return;
    }
    this.exact = false;
    if (this.locals.sizes.isTooLarge(value) || (makesObject(value) && !isSafeToCopy(value))) {
      this.locals.skip('destructuring of a new object', pattern);
    } else if (pattern.type === 'AssignmentPattern') {
      const test: Term = { kind: 'binary', operator: '===', left: value, right: UNDEFINED_TERM };
      const [ifTrue, ifFalse] = this.locals.branch(
        test,
        () => this.termOf(pattern.right),
        () => value,
      );
      this.destructure(pattern.left, { kind: 'conditional', test, ifTrue, ifFalse });
    } else if (pattern.type === 'ObjectPattern') {
      for (const part of pattern.properties) {
        if (part.type === 'RestElement') this.locals.skip('a rest pattern', part);
        else this.destructure(part.value, this.access(value, staticName(part), part.key, false));
      }
    } else if (pattern.type === 'ArrayPattern') {
      // An array pattern iterates, which for a Set or a string is not the same as indexing.
      const unknown = this.locals.opaque('array destructuring', pattern);
      for (const [index, part] of pattern.elements.entries()) {
        if (part?.type === 'RestElement') this.locals.skip('a rest pattern', part);
        else if (part) this.destructure(part, { ...unknown, item: { of: value, index } });
      }
    } else {
      this.locals.skip('an assignment', pattern);
    }
  }

  private termsOf(nodes: readonly AnyNode[]): Term[] {
    return nodes.map((node) => this.termOf(node));
  }

  private nestedFunction(node: FunctionNode): Term {
    if (node.async || node.generator) return this.locals.opaque('a nested async function or generator', node);
    this.exact = false;
    const id = node.start;
    const body = this.locals.inside(() => {
      for (const [index, parameter] of node.params.entries()) {
        this.destructure(parameter, { kind: 'argument', of: id, index });
      }
      return this.resultOf(node);
    });
    return body ? { kind: 'function', id, length: node.params.length, body } : this.locals.opaque('a `throw`', node);
  }

  private literal(node: Literal): Term {
    const { value, regex } = node;
    if (regex) return { kind: 'regex', pattern: regex.pattern, flags: regex.flags };
    if (typeof value === 'bigint') return { kind: 'bigint', digits: String(value) };
    if (value instanceof RegExp || value === Infinity) return this.locals.opaque('an infinite number', node);
    return { kind: 'literal', value };
  }

  private access(object: Term, name: string | undefined, key: AnyNode, optional: boolean): Term {
    if (name !== undefined) return { kind: 'member', object, name, optional };
    return { kind: 'index', object, index: this.termOf(key), optional };
  }

  private call(node: CallExpression | NewExpression): Term {
    if (!node.arguments.every(isPlainItem)) return this.locals.skip('a call with a spread', node);
    const callee = this.termOf(node.callee);
    const args = this.termsOf(node.arguments);
    if (node.type === 'NewExpression') return { kind: 'new', callee, args };

    // A term that calls a member passes its object as the receiver, which `(0, a.f)()` and `const f = a.f; f()` do not.
    const gainsReceiver = node.callee.type !== 'MemberExpression' && ['member', 'index', 'chain'].includes(callee.kind);
    const called = gainsReceiver
      ? this.locals.opaque('a call of an imported or detached function', node.callee)
      : callee;
    return { kind: 'call', callee: called, args, optional: node.optional };
  }

  /** A chain may stop early, so an assignment in it may not happen, and an opaque link would hide where it stops. */
  private chain(node: ChainExpression): Term {
    if (this.locals.writtenIn(node).length > 0) return this.locals.skip('an assignment in an optional chain', node);
    let link: AnyNode = node.expression;
    while (link.type === 'MemberExpression' || link.type === 'CallExpression') {
      if (link.type === 'CallExpression' && !link.arguments.every(isPlainItem)) {
        return this.locals.skip('a call with a spread', node);
      }
      link = link.type === 'MemberExpression' ? link.object : link.callee;
    }
    return { kind: 'chain', chain: this.termOf(node.expression) };
  }

  private unary(node: UnaryExpression): Term {
    const { operator } = node;
    if (operator === 'delete') return this.locals.skip('`delete`', node);
    const operand = this.termOf(node.argument);
    if (operator === '!' && operand.kind === 'literal') return { kind: 'literal', value: !operand.value };
    if (operator !== 'void') return { kind: 'unary', operator, operand };
    if (operand.kind !== 'literal') this.exact = false;
    return UNDEFINED_TERM;
  }

  private logical(operator: LogicalOperator, left: Term, rightNode: AnyNode): Term {
    const runsRight: Record<LogicalOperator, Term> = {
      '&&': left,
      '||': { kind: 'unary', operator: '!', operand: left },
      '??': { kind: 'binary', operator: '==', left, right: { kind: 'literal', value: null } },
    };
    const [right] = this.locals.branch(
      runsRight[operator],
      () => this.termOf(rightNode),
      () => left,
    );
    return { kind: 'logical', operator, left, right };
  }

  private object(node: ObjectExpression): Term {
    if (node.properties.some((part) => part.type === 'Property' && !definesField(part))) {
      return this.locals.skip('an object with an accessor or a prototype', node);
    }
    const entries = node.properties.map((part): ObjectEntry => {
      if (part.type === 'SpreadElement') return { kind: 'spread', value: this.termOf(part.argument) };
      const name = staticName(part);
      if (name !== undefined) return { kind: 'field', name, value: this.termOf(part.value) };
      return { kind: 'computed', key: this.termOf(part.key), value: this.termOf(part.value) };
    });
    return { kind: 'object', entries };
  }

  private assignment(node: AssignmentExpression): Term {
    this.exact = false;
    const isAlsoUsed = this.callback.parentOf(node)?.type !== 'ExpressionStatement';
    if (node.left.type !== 'Identifier') return this.locals.skip('a destructuring assignment', node);

    const value = this.assignedValue(node);
    this.locals.write(node.left, value, isAlsoUsed);
    return this.termOf(node.left);
  }

  private assignedValue({ operator: assignment, left, right }: AssignmentExpression): Term {
    const operator = assignment.slice(0, -1) as BinaryOperator | LogicalOperator | '';
    if (operator === '') return this.termOf(right);
    if (operator === '&&' || operator === '||' || operator === '??') {
      return this.logical(operator, this.termOf(left), right);
    }
    return { kind: 'binary', operator, left: this.termOf(left), right: this.termOf(right) };
  }
}

function isPlainItem(item: AnyNode | null): boolean {
  return item !== null && item.type !== 'SpreadElement';
}

function definesField(property: Property): boolean {
  const isPlain = !property.computed && !property.shorthand && !property.method;
  return property.kind === 'init' && !(isPlain && staticName(property) === '__proto__');
}
