import type { Code } from './code.js';
import type { Row } from './rows.js';

/** One piece of a collector's state. Its name says what it holds, so that V8 keeps sums as plain numbers. */
export interface Cell {
  readonly name: string;
  readonly initial: string;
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

/**
 * Declares cells as variables.
 * @example declareCells(code, total.cells)
 */
export function declareCells(code: Code, cells: readonly Cell[]): void {
  for (const { name, initial } of cells) code.line(`let ${name} = ${initial};`);
}

/**
 * The text of an object with cells as its fields.
 * @example stateObject([{ name: 'count_1', initial: '0' }]) // '{ count_1: 0 }'
 */
export function stateObject(cells: readonly Cell[]): string {
  return `{ ${cells.map(({ name, initial }) => `${name}: ${initial}`).join(', ')} }`;
}
