/**
 * What a callback computes, as a tree. It means what JavaScript says. Local constants and destructured names are
 * replaced by their definitions, and `if (a) return b; return c` is a conditional.
 */
export type Term =
  | { readonly kind: 'parameter'; readonly index: number }
  /** A name that the callback does not declare: captured or global, nobody can tell. */
  | { readonly kind: 'free'; readonly name: string }
  /** No `value` means `undefined`. Numbers are finite and not negative, so a term survives JSON. */
  | { readonly kind: 'literal'; readonly value?: string | number | boolean | null }
  | { readonly kind: 'bigint'; readonly digits: string }
  | { readonly kind: 'regex'; readonly pattern: string; readonly flags: string }
  | { readonly kind: 'template'; readonly texts: readonly string[]; readonly values: readonly Term[] }
  | MemberTerm
  | { readonly kind: 'index'; readonly object: Term; readonly index: Term; readonly optional: boolean }
  | { readonly kind: 'call'; readonly callee: Term; readonly args: readonly Term[]; readonly optional: boolean }
  | { readonly kind: 'new'; readonly callee: Term; readonly args: readonly Term[] }
  /** The extent of an optional chain: an `optional` link inside it that meets nothing makes it `undefined`. */
  | { readonly kind: 'chain'; readonly chain: Term }
  | { readonly kind: 'unary'; readonly operator: UnaryOperator; readonly operand: Term }
  | { readonly kind: 'binary'; readonly operator: BinaryOperator; readonly left: Term; readonly right: Term }
  | { readonly kind: 'logical'; readonly operator: LogicalOperator; readonly left: Term; readonly right: Term }
  | { readonly kind: 'conditional'; readonly test: Term; readonly ifTrue: Term; readonly ifFalse: Term }
  | { readonly kind: 'array'; readonly items: readonly Term[] }
  | { readonly kind: 'object'; readonly entries: readonly ObjectEntry[] }
  | FunctionTerm
  /** A parameter of the nested function around it that has the id `of`. */
  | { readonly kind: 'argument'; readonly of: number; readonly index: number }
  /** Anything else. `construct` names it for messages ("a loop"), and `text` is its source. */
  | { readonly kind: 'opaque'; readonly construct: string; readonly text: string; readonly item?: PatternItem };

/** A function inside the callback, as what a call of it returns. A term that holds one is never exact. */
export interface FunctionTerm {
  readonly kind: 'function';
  /** Tells it from the callback's other functions. */
  readonly id: number;
  /** How many parameters it declares. */
  readonly length: number;
  readonly body: Term;
}

/** What an array pattern takes. It is `of[index]` only to a reader who knows that `of` is an array, as a database does. */
export interface PatternItem {
  readonly of: Term;
  readonly index: number;
}

/** `object.name`, `object['name']` or `object[0]`. */
export interface MemberTerm {
  readonly kind: 'member';
  readonly object: Term;
  readonly name: string;
  readonly optional: boolean;
}

/** One entry of an object literal. A literal with an accessor or a `__proto__: x` entry is opaque as a whole. */
export type ObjectEntry =
  | { readonly kind: 'field'; readonly name: string; readonly value: Term }
  | { readonly kind: 'computed'; readonly key: Term; readonly value: Term }
  | { readonly kind: 'spread'; readonly value: Term };

/** The unary operators that have no effect. */
export type UnaryOperator = '!' | '-' | '+' | '~' | 'typeof';

export type LogicalOperator = '&&' | '||' | '??';

/** The binary operators that a term can hold. `in` and `instanceof` are opaque. */
export type BinaryOperator =
  | ('===' | '!==' | '==' | '!=' | '<' | '<=' | '>' | '>=')
  | ('+' | '-' | '*' | '/' | '%' | '**')
  | ('&' | '|' | '^' | '<<' | '>>' | '>>>');
