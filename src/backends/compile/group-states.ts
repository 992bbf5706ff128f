import type { Code } from './code.js';
import { type Cell, stateObject } from './collector-code.js';

const FIRST_GROUPS = 16;

/** The states of numbered groups. Both methods give the `at` by which collectors reach a group's cells. */
export interface GroupStates {
  /** The text of how many groups there are. */
  readonly count: string;
  /** Writes the start of a group if its number is new. `keys` are further cells for it. */
  findOrAdd(number: string, keys: readonly Cell[]): string;
  at(number: string): string;
}

/**
 * Makes room here for groups with these cells. Sums and counts lie side by side in one typed array, where they take
 * half the time that they do as fields: V8 keeps each field that is a fraction in an object of its own.
 */
export function groupStates(code: Code, cells: readonly Cell[]): GroupStates {
  const numberCells = cells.filter(({ isNumber }) => isNumber);
  const otherCells = cells.filter(({ isNumber }) => !isNumber);
  const width = numberCells.length;
  const objects = code.value('groups', '[]');
  const count = code.variable('count', '0');
  const numbers = code.variable('numbers', `new Float64Array(${FIRST_GROUPS * width})`);

  const at = (number: string): string => {
    const prefix = `${objects}[${number}].`;
    for (const [place, { name }] of numberCells.entries()) {
      code.movedCells.set(prefix + name, `${numbers}[${number} * ${width} + ${place}]`);
    }
    return prefix;
  };

  const findOrAdd = (number: string, keys: readonly Cell[]): string => {
    code.block(`if (${number} === ${count})`, () => {
      code.line(`${objects}.push(${stateObject([...keys, ...otherCells])});`);
      code.line(`if (++${count} * ${width} > ${numbers}.length) ${numbers} = ${code.call(doubled, numbers)};`);
    });
    return at(number);
  };
  return { count, findOrAdd, at };
}

function doubled(numbers: Float64Array): Float64Array {
  const larger = new Float64Array(numbers.length * 2);
  larger.set(numbers);
  return larger;
}
