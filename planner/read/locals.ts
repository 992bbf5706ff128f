import type { AnyNode, Identifier } from 'acorn';
import type { Term } from '../expr/term.js';
import type { ScopedCallback, Variable } from './scopes.js';
import { encloses } from './syntax.js';
import { isSafeToCopy, makesObject, TermSizes, UNDEFINED_TERM } from './term-facts.js';

/** The values of the callback's variables at one point of a call. */
export type Values = Map<Variable, Term>;

/** Follows the values of a callback's own variables, as terms, while its statements are gone through in order. */
export class Locals {
  values: Values = new Map();
  readonly sizes: TermSizes;

  constructor(private readonly callback: ScopedCallback) {
    this.sizes = new TermSizes(callback.nodes.length);
  }

  read(node: Identifier, variable: Variable): Term {
    this.callback.spend(variable.writes.length);
    const changesUnseen = variable.writes.some(
      ({ site, target }) => site.type === 'FunctionDeclaration' || this.callback.ownerOf(target) !== variable.owner,
    );
    if (changesUnseen) return this.opaque('a variable that a nested function defines', node);
    // A nested function may be called at any later time, so what it captures must have its last value already.
    if (this.isCaptured(node, variable) && !this.isSettled(variable)) {
      return this.opaque('a variable that may change before a nested function reads it', node);
    }
    return this.valueIn(this.values, variable) ?? this.opaque('a variable that is used before it is defined', node);
  }

  /** `isAlsoUsed` says that the value goes somewhere else too, as that of an assignment inside an expression does. */
  write(node: AnyNode, value: Term, isAlsoUsed = false): void {
    const variable = this.callback.variableOf(node);
    if (variable === undefined) return;
    if (this.sizes.isTooLarge(value)) {
      this.values.set(variable, this.opaque('a very large expression', node));
      return;
    }

    // Each read becomes a copy of the term, and copies of `{}` are not one object.
    const isOnlyLookedInto = !isAlsoUsed && variable.reads.every((read) => this.looksInto(read));
    const isReadAgain = variable.reads.length > 1 || variable.reads.some((read) => this.isCaptured(read, variable));
    const isShared = (isAlsoUsed || isReadAgain) && makesObject(value);
    const isKept = !isShared || (isOnlyLookedInto && isSafeToCopy(value));
    this.values.set(variable, isKept ? value : this.opaque('an object that is used more than once', node));
  }

  /** Passes over a node that no term can say. Whatever it assigns is unknown from here on. */
  skip(construct: string, node: AnyNode): Term {
    const unknown = this.opaque(construct, node);
    for (const variable of this.writtenIn(node)) this.values.set(variable, unknown);
    return unknown;
  }

  /** The variables that a node assigns, other than those of the functions inside it. */
  writtenIn(node: AnyNode): Variable[] {
    return this.callback.writes
      .flatMap(({ target }) => (encloses(node, target) && this.callback.variableOf(target)) || [])
      .filter(({ owner }) => !encloses(node, owner));
  }

  /** Goes through a nested function. Defining it changes no variable. */
  inside<Result>(follow: () => Result): Result {
    const before = this.values;
    this.callback.spend(before.size);
    this.values = new Map(before);
    const result = follow();
    this.values = before;
    return result;
  }

  /** Goes through two alternatives from the same start. A variable that they leave different becomes a conditional. */
  branch<Result>(test: Term, whenTrue: () => Result, whenFalse: () => Result): [Result, Result] {
    const before = this.values;
    this.callback.spend(before.size);
    this.values = new Map(before);
    const trueResult = whenTrue();
    const afterTrue = this.values;
    this.values = before;
    const falseResult = whenFalse();
    const afterFalse = this.values;

    this.values = new Map();
    for (const variable of new Set([...afterTrue.keys(), ...afterFalse.keys()])) {
      const ifTrue = this.valueIn(afterTrue, variable);
      const ifFalse = this.valueIn(afterFalse, variable);
      if (ifTrue === undefined || ifFalse === undefined) continue;
      this.values.set(variable, ifTrue === ifFalse ? ifTrue : { kind: 'conditional', test, ifTrue, ifFalse });
    }
    return [trueResult, falseResult];
  }

  opaque(construct: string, node: AnyNode): Extract<Term, { kind: 'opaque' }> {
    return { kind: 'opaque', construct, text: this.callback.textOf(node) };
  }

  private valueIn(values: Values, variable: Variable): Term | undefined {
    return values.get(variable) ?? (variable.kind === 'var' ? UNDEFINED_TERM : undefined);
  }

  private isCaptured(read: Identifier, variable: Variable): boolean {
    return this.callback.ownerOf(read) !== variable.owner;
  }

  private isSettled(variable: Variable): boolean {
    const [write, another] = variable.writes;
    const isDeclared = variable.kind === 'parameter' || write?.site.type === 'VariableDeclarator';
    return isDeclared && another === undefined && this.values.has(variable);
  }

  private looksInto(read: Identifier): boolean {
    const parent = this.callback.parentOf(read);
    return parent?.type === 'SpreadElement' || (parent?.type === 'MemberExpression' && parent.object === read);
  }
}
