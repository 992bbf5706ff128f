import type { TestOperator } from '../expr/expr.js';

/** A public `Condition`, with its values. A field is a name, or a path of two or more. */
export type PlainCondition =
  | readonly [field: string | readonly string[], operator: TestOperator, operand: unknown]
  | { readonly and: readonly PlainCondition[] }
  | { readonly or: readonly PlainCondition[] }
  | { readonly not: PlainCondition };
