import type { Expr, FieldExpr, TestExpr } from './expr.js';

/** A comparison of a field, which runs none of the user's code. */
export type FieldTest = TestExpr & { readonly subject: FieldExpr };

/** The comparisons in a condition, or `undefined` if it has anything but comparisons of fields. */
export function fieldTestsOf(expr: Expr): FieldTest[] | undefined {
  if (expr.kind === 'test') return expr.subject.kind === 'field' ? [expr as FieldTest] : undefined;
  if (expr.kind === 'not') return fieldTestsOf(expr.part);
  if (expr.kind !== 'and' && expr.kind !== 'or') return undefined;
  const tests = expr.parts.map(fieldTestsOf);
  return tests.every((found) => found !== undefined) ? tests.flat() : undefined;
}

/** The parts that must all hold for a condition to hold. */
export function conjunctsOf(expr: Expr): Expr[] {
  return expr.kind === 'and' ? expr.parts.flatMap(conjunctsOf) : [expr];
}

/** Whether a condition holds, given what is known of its leaves. `undefined` means that it depends on the row. */
export function verdictOf(expr: Expr, leafVerdict: (leaf: Expr) => boolean | undefined): boolean | undefined {
  if (expr.kind === 'not') {
    const verdict = verdictOf(expr.part, leafVerdict);
    return verdict === undefined ? undefined : !verdict;
  }
  if (expr.kind !== 'and' && expr.kind !== 'or') return leafVerdict(expr);
  const deciding = expr.kind === 'or';
  const verdicts = expr.parts.map((part) => verdictOf(part, leafVerdict));
  if (verdicts.includes(deciding)) return deciding;
  return verdicts.includes(undefined) ? undefined : !deciding;
}

/** The condition with each comparison replaced. */
export function mapTests(expr: Expr, replace: (test: TestExpr) => Expr): Expr {
  switch (expr.kind) {
    case 'test':
      return replace(expr);
    case 'not':
      return { kind: 'not', part: mapTests(expr.part, replace) };
    case 'and':
    case 'or':
      return { kind: expr.kind, parts: expr.parts.map((part) => mapTests(part, replace)) };
    default:
      return expr;
  }
}

/** Whether two expressions read the same path. */
export function isSameField(a: Expr, b: Expr): boolean {
  return isWithin(a, b) && isWithin(b, a);
}

/** Whether `inner` reads `outer`'s path, or something inside it. */
export function isWithin(inner: Expr, outer: Expr): boolean {
  return inner.kind === 'field' && outer.kind === 'field' && outer.path.every((name, at) => inner.path[at] === name);
}
