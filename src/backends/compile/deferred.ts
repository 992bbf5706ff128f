// A deferred value has no variable. Its text is an expression that is written out wherever the value is used, so a value
// that nothing uses is never computed. A table's cell is `values[position]`, and its date is `(cell ??= new Date(...))`.
// Such a text can stand wherever a variable's name can, because it never throws and gives the same value each time.

/** What the compiler knows about a deferred value. `Code.deferred` finds it by the value's text. Its strings are code. */
export interface Deferred {
  /** Set if the value is a cell of a column with few different values. */
  readonly coded?: Coded | undefined;
  /** The value is always a date, and this is its time. */
  readonly time?: string | undefined;
  /** The value is a date or missing, and this is the same but with its time in place of a date. */
  readonly timeOrMissing?: string | undefined;
  /** The result of calling a method of the value without arguments, if that can be had without creating the value. */
  readonly resultOf?: ((method: string) => string | undefined) | undefined;
  /** The value is always a number. */
  readonly isNumber?: boolean | undefined;
  /** The value is never an object. */
  readonly isPrimitive?: boolean | undefined;
  /** The value is always an object that nothing changes, and these are its fields. */
  readonly fields?: ReadonlyMap<string, string> | undefined;
  /** It may have other fields than those, or lack some, so it has to be made before it is copied. */
  readonly isSparse?: boolean | undefined;
  /** The value is a copy of this object, so a field that `fields` lacks is read from here. */
  readonly base?: string | undefined;
  /** Set if the value is a row that can be found again from its position. */
  readonly recall?: Recall | undefined;
}

/**
 * A small integer that identifies a cell's value within its column, such as a text's place in the dictionary. Cells with
 * the same code have the same value, so whatever depends only on the value can be cached in an array by code.
 */
export interface Coded {
  readonly text: string;
  /** How many codes there are, counting from 0. It is known when a run starts. */
  readonly count: string;
}

/** Lets a step that holds rows store only a row's position, and get the deferred row back from that later. */
export interface Recall {
  /** What it is a position in: a table's source node, or a `HeldRows`. */
  readonly owner: object;
  readonly position: string;
  /**
   * The `made` of each object of the row, such as its dates and the row itself, in the order in which `rowAt` calls
   * `once`. An object that already exists must be held too, so that later steps get the same one.
   */
  readonly made: readonly string[];
  rowAt(position: string, once: Once): { readonly variable: string };
}

/**
 * Wraps the expression that creates an object, so that it runs at most once for a row. `text` gives the object, creating
 * it if need be. `made` gives it only if it exists, and is otherwise `undefined`.
 */
export type Once = (hint: string, making: string) => { readonly text: string; readonly made: string };
