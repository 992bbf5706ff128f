import type { Expr } from '../../../planner/expr/expr.js';
import type { CollectorName, CollectorSpec, SpecOf } from '../../../planner/plan/collector-spec.js';
import type { Code } from './code.js';
import type { Row } from './rows.js';

/** One piece of a collector's state. Its name says what it holds, so that V8 keeps sums as plain numbers. */
export interface Cell {
  readonly name: string;
  readonly initial: string;
  /**
   * Where groups may hold it, if not in an object for each. Reach such a cell through `cellAt`. One among the `numbers`
   * starts at 0 and is always a number.
   */
  readonly among?: 'numbers' | 'values';
}

/**
 * A collector written inline. Its state is a list of cells, which are variables when there is one state and fields of
 * an object when there is one for each group. `at` is the text before a cell's name: `''` or `'group.'`.
 */
export interface CollectorCode {
  readonly cells: readonly Cell[];
  add(row: Row, at: string): void;
  /** Gives the name of the result. */
  finish(at: string): string;
}

/** What a collector's code is written with. It is handed over, so that one collector does not import the compiler. */
export interface Writing {
  readonly code: Code;
  /** Writes an expression of a row, and gives the name of its value. */
  readonly read: (expr: Expr, row: Row) => string;
  /** The code of a collector that is inside this one. */
  readonly inner: (spec: CollectorSpec) => CollectorCode;
}

export type CollectorEmitter<Name extends CollectorName> = (spec: SpecOf<Name>, writing: Writing) => CollectorCode;

/** The emitters that the catalog has provided. A collector without one is called instead. */
export const collectorEmitters: Partial<Record<CollectorName, unknown>> = {};

/** Declares cells as variables. */
export function declareCells(code: Code, cells: readonly Cell[]): void {
  for (const { name, initial } of cells) code.line(`let ${name} = ${initial};`);
}

/** The text of an object with cells as its fields. */
export function stateObject(cells: readonly Cell[]): string {
  return `{ ${cells.map(({ name, initial }) => `${name}: ${initial}`).join(', ')} }`;
}

/** The text of a cell that may be held apart from its state. */
export function cellAt(code: Code, at: string, name: string): string {
  return code.movedCells.get(at + name) ?? at + name;
}
