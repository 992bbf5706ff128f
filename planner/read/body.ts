import type { AnyNode, IfStatement } from 'acorn';
import type { Term } from '../expr/term.js';
import type { Findings } from './effects.js';
import { ExpressionTerms } from './expression-terms.js';
import type { Effect, Readable } from './reading.js';
import type { ScopedCallback } from './scopes.js';
import { encloses, type FunctionNode } from './syntax.js';
import { UNDEFINED_TERM } from './term-facts.js';

/** The statements that are still to run, as a linked list, so that both arms of an `if` can share its tail. */
type Remaining = { readonly statement: AnyNode; readonly next: Remaining } | undefined;

const CONSTRUCTS: Partial<Record<AnyNode['type'], string>> = {
  SwitchStatement: 'a `switch`',
  TryStatement: 'a `try`',
  LabeledStatement: 'a label',
  DebuggerStatement: '`debugger`',
};

const CHANGES: Partial<Record<Effect['kind'], string>> = {
  assigns: 'an assignment',
  mutates: 'a change to an object',
  discards: 'a call whose result is not used',
  prints: 'a call whose result is not used',
};

/** What a callback returns, as one term. For `r => { const a = r.a; return a + 1 }` that is `r.a + 1`, not exact. */
export function readBody(
  callback: ScopedCallback,
  { effects, ownChanges }: Findings,
): Pick<Readable, 'body' | 'exact'> {
  const { root } = callback;
  const opaque = (construct: string, text = callback.textOf(root.body)) => ({
    body: { kind: 'opaque', construct, text } as const,
    exact: false,
  });
  if (root.async || root.generator) return opaque(root.async ? 'an async function' : 'a generator');
  // After a change, an expression may no longer have the value that it had when a variable was given it.
  const change = effects.find(({ kind }) => kind in CHANGES);
  if (change) return opaque(CHANGES[change.kind] as string, change.text);
  if (ownChanges[0]) return opaque(CHANGES.mutates as string, callback.textOf(ownChanges[0]));

  const resultOf = (fn: FunctionNode): Term | undefined =>
    fn.body.type === 'BlockStatement'
      ? new StatementTerms(callback, fn, terms).resultOf(prepend([fn.body], undefined))
      : terms.termOf(fn.body);
  const terms: ExpressionTerms = new ExpressionTerms(callback, resultOf);
  for (const [index, parameter] of root.params.entries()) terms.destructure(parameter, { kind: 'parameter', index });
  const body = resultOf(root);

  if (body === undefined) return opaque('a `throw`');
  if (terms.locals.sizes.isTooLarge(body)) return opaque('a very large expression');
  // With `const x = Math.random()`, `x - x` is 0, and the term with `x` replaced is not.
  const unrepeatable = terms.exact ? undefined : effects.find(({ kind }) => kind === 'varies');
  if (unrepeatable) return opaque('a call that does not depend on the row', unrepeatable.text);
  return { body, exact: terms.exact && callback.counters.length === 0 && !terms.locals.sizes.hasOpaque(body) };
}

function prepend(statements: readonly AnyNode[], rest: Remaining): Remaining {
  return statements.reduceRight<Remaining>((next, statement) => ({ statement, next }), rest);
}

/** Follows every path through a block to its `return`. */
class StatementTerms {
  private readonly exits: readonly AnyNode[];
  /** In characters of source. An `if` that returns on only some paths repeats what follows, and doubles the work. */
  private budget: number;

  constructor(
    callback: ScopedCallback,
    fn: FunctionNode,
    private readonly terms: ExpressionTerms,
  ) {
    if (fn !== callback.root) callback.spend(callback.nodes.length);
    this.exits = callback.nodes.filter(
      (node) => (node.type === 'ReturnStatement' || node.type === 'ThrowStatement') && callback.ownerOf(node) === fn,
    );
    this.budget = 1000 + 4 * (fn.end - fn.start);
  }

  /** What running the statements returns, or `undefined` if they always throw. */
  resultOf(statements: Remaining): Term | undefined {
    const { terms } = this;
    let remaining = statements;
    while (remaining) {
      const { statement } = remaining;
      remaining = remaining.next;
      if (statement.type !== 'BlockStatement' && statement.type !== 'IfStatement') {
        this.budget -= statement.end - statement.start;
      }

      if (statement.type === 'ReturnStatement')
        return statement.argument ? terms.termOf(statement.argument) : UNDEFINED_TERM;
      if (statement.type === 'BlockStatement') remaining = prepend(statement.body, remaining);
      else if (statement.type === 'IfStatement' && this.exitsIn(statement).length > 0)
        return this.fork(statement, remaining);
      else if (statement.type === 'ThrowStatement') {
        terms.exact = false;
        return undefined;
      } else if (this.exitsIn(statement).some(({ type }) => type === 'ReturnStatement')) {
        return terms.locals.skip(CONSTRUCTS[statement.type] ?? 'a loop', statement);
      } else this.runThrough(statement);
    }
    return UNDEFINED_TERM;
  }

  private fork(statement: IfStatement, rest: Remaining): Term | undefined {
    const { terms } = this;
    if (this.budget < 0) return terms.locals.opaque('too many branches', statement);
    this.budget -= statement.test.end - statement.test.start;
    const test = terms.termOf(statement.test);
    const before = new Map(terms.locals.values);
    const ifTrue = this.resultOf(prepend([statement.consequent], rest));
    terms.locals.values = before;
    const ifFalse = this.resultOf(prepend(statement.alternate ? [statement.alternate] : [], rest));
    return ifTrue && ifFalse ? terms.conditional(test, ifTrue, ifFalse) : (ifTrue ?? ifFalse);
  }

  /** Follows a statement that cannot return, for what it does to variables. */
  private runThrough(statement: AnyNode): void {
    const { terms } = this;
    if (statement.type === 'EmptyStatement' || (statement.type === 'ExpressionStatement' && statement.directive))
      return;
    terms.exact = false;

    if (statement.type === 'VariableDeclaration') {
      for (const { id, init } of statement.declarations) {
        if (init) terms.destructure(id, terms.termOf(init));
        else if (statement.kind !== 'var') terms.destructure(id, UNDEFINED_TERM);
      }
    } else if (statement.type === 'ExpressionStatement') {
      terms.termOf(statement.expression);
    } else if (statement.type === 'IfStatement') {
      const follow = (arm?: AnyNode | null) => () => this.resultOf(prepend(arm ? [arm] : [], undefined));
      terms.locals.branch(terms.termOf(statement.test), follow(statement.consequent), follow(statement.alternate));
    } else if (statement.type !== 'FunctionDeclaration') {
      terms.locals.skip(CONSTRUCTS[statement.type] ?? 'a loop', statement);
    }
  }

  private exitsIn(statement: AnyNode): AnyNode[] {
    return this.exits.filter((exit) => encloses(statement, exit));
  }
}
