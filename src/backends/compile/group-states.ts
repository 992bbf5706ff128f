import type { Code } from './code.js';
import { type Cell, stateObject } from './collector-code.js';

const FIRST_GROUPS = 16;

/** The states of numbered groups. `findOrAdd` and `at` give the `at` by which collectors reach a group's cells. */
export interface GroupStates {
  /** The text of how many groups there are. */
  readonly count: string;
  /** Writes the start of a group if its number is new. `keys` are the texts of its keys. */
  findOrAdd(number: string, keys: readonly string[]): string;
  keysAt(number: string): string[];
  at(number: string): string;
}

/**
 * Makes room here for groups with these cells, as far as possible without an object for each. Sums and counts lie side
 * by side in one typed array, since V8 would keep each field that is a fraction in an object of its own.
 */
export function groupStates(code: Code, keyCount: number, cells: readonly Cell[]): GroupStates {
  const numberCells = cells.filter(({ among }) => among === 'numbers');
  const objectCells = cells.filter(({ among }) => among === undefined);
  const listed = cells.flatMap((cell) => (cell.among === 'values' ? { ...cell, list: code.value('list', '[]') } : []));
  const keyLists = Array.from({ length: keyCount }, () => code.value('keys', '[]'));
  const width = numberCells.length;
  const objects = code.value('groups', '[]');
  const count = code.variable('count', '0');
  const numbers = code.variable('numbers', `new Float64Array(${FIRST_GROUPS * width})`);

  const at = (number: string): string => {
    const prefix = `${objects}[${number}].`;
    for (const { name, list } of listed) code.movedCells.set(prefix + name, `${list}[${number}]`);
    for (const [place, { name }] of numberCells.entries()) {
      code.movedCells.set(prefix + name, `${numbers}[${number} * ${width} + ${place}]`);
    }
    return prefix;
  };

  const findOrAdd = (number: string, keys: readonly string[]): string => {
    code.block(`if (${number} === ${count})`, () => {
      for (const [place, list] of keyLists.entries()) code.line(`${list}.push(${keys[place]});`);
      for (const { list, initial } of listed) code.line(`${list}.push(${initial});`);
      if (objectCells.length > 0) code.line(`${objects}.push(${stateObject(objectCells)});`);
      code.line(`if (++${count} * ${width} > ${numbers}.length) ${numbers} = ${code.call(doubled, numbers)};`);
    });
    return at(number);
  };
  return { count, findOrAdd, at, keysAt: (number) => keyLists.map((list) => `${list}[${number}]`) };
}

function doubled(numbers: Float64Array): Float64Array {
  const larger = new Float64Array(numbers.length * 2);
  larger.set(numbers);
  return larger;
}
