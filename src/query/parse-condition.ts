import type { TestOperator } from '../../planner/expr/expr.js';
import { showName, showValue } from '../../planner/show-value.js';
import { QuernError } from '../errors.js';
import {
  type ColumnKind,
  type DeclaredColumn,
  type NestedColumn,
  type NestedColumns,
  readNestedColumns,
} from '../values/columns.js';
import { conversionFor, selectorOf, showColumns } from './column-values.js';
import { CONDITION_SHAPES, isSkipped, OPERATORS, readConnective } from './conditions.js';
import type { Fitting } from './types/columns.js';
import type { ParsedCondition } from './types/conditions.js';

/** Far below what `where` takes, since a stranger chooses this input. */
const LIMITS = { characters: 1_000_000, depth: 20, parts: 1_000, values: 10_000 };

const EQUALITY: readonly TestOperator[] = ['=', '!=', 'in', 'not in'];
const ORDERING: readonly TestOperator[] = [...EQUALITY, '<', '<=', '>', '>=', 'between'];
const OPERATORS_OF: Record<ColumnKind, readonly TestOperator[]> = {
  string: OPERATORS,
  number: ORDERING,
  bigint: ORDERING,
  date: ORDERING,
  boolean: EQUALITY,
};

/** A list can be tested for an item, or for being missing. */
const LIST_OPERATORS: readonly TestOperator[] = ['includes', '=', '!='];

/**
 * Makes a condition for `where` from an untrusted value or JSON text, such as a form or a URL. It allows only the listed
 * columns, and converts each value to its column's type. Anything else is a `QuernError` with the code `BAD_CONDITION`,
 * whose message says where the fault is. A column inside an object is named `'customer.name'`, or by its path.
 * @example from(users).where(parseCondition('["age", ">=", "18"]', { name: 'string', age: 'number?' }))
 */
export function parseCondition<const C extends NestedColumns>(
  json: unknown,
  columns: C,
): ParsedCondition<Fitting<C>, keyof C>;
export function parseCondition(json: unknown, columns: unknown): unknown {
  const parser = new ConditionParser(readNestedColumns(columns, 'parseCondition'));
  return parser.condition(typeof json === 'string' ? parseJson(json) : json, '$', 0);
}

function parseJson(text: string): unknown {
  if (text.length > LIMITS.characters) throw tooLarge('$', `is longer than ${LIMITS.characters} characters`);
  try {
    return JSON.parse(text);
  } catch (cause) {
    throw refusal('$', `${showValue(text)} is not JSON. ${CONDITION_SHAPES}`, { cause });
  }
}

/** Builds a fresh condition, so that nothing of the input is kept unchecked. `at` is a place, as in `$.and[1]`. */
class ConditionParser {
  readonly #columns: readonly NestedColumn[];
  #parts = 0;
  #values = 0;

  constructor(columns: readonly NestedColumn[]) {
    this.#columns = columns;
  }

  condition(input: unknown, at: string, depth: number): unknown {
    this.#countPart(at);
    if (Array.isArray(input) && input.length === 3) return this.#comparison(input, at);

    const connective = readConnective(input);
    if (connective === undefined) throw refusal(at, `${showValue(input)} is not a condition. ${CONDITION_SHAPES}`);
    if (depth === LIMITS.depth) throw tooLarge(at, `nests more than ${LIMITS.depth} deep`);
    if (connective.kind === 'not') return { not: this.condition(connective.part, `${at}.not`, depth + 1) };
    const { kind, parts } = connective;
    return { [kind]: Array.from(parts, (part, place) => this.#entry(part, `${at}.${kind}[${place}]`, depth + 1)) };
  }

  #entry(input: unknown, at: string, depth: number): unknown {
    if (!isSkipped(input)) return this.condition(input, at, depth);
    this.#countPart(at);
    return null;
  }

  #countPart(at: string): void {
    if (++this.#parts > LIMITS.parts) throw tooLarge(at, `has more than ${LIMITS.parts} parts`);
  }

  #comparison([name, operatorName, operand]: readonly unknown[], at: string): unknown {
    const column = this.#columns.find((known) => known.name === name || isPath(name, known.path));
    if (column === undefined) {
      throw refusal(`${at}[0]`, `${showValue(name)} is not a column. Use one of ${showColumns(this.#columns)}.`);
    }
    const operators = operatorsOf(column);
    const operator = operators.find((known) => known === operatorName);
    if (operator === undefined) {
      const problem = `${showValue(operatorName)} is not an operator for ${showName(column.name)}`;
      throw refusal(`${at}[1]`, `${problem}. Use one of ${operators.join(', ')}.`);
    }
    return [selectorOf(column), operator, this.#operand(operand, column, operator, `${at}[2]`)];
  }

  #operand(operand: unknown, column: DeclaredColumn, operator: TestOperator, at: string): unknown {
    if (operator !== 'in' && operator !== 'not in' && operator !== 'between') {
      return this.#value(operand, column, operator, at);
    }
    if (!Array.isArray(operand) || (operator === 'between' && operand.length !== 2)) {
      const shape = operator === 'between' ? '[low, high]' : 'an array';
      throw refusal(at, `the value for ${showName(column.name)} ${operator} is ${showValue(operand)}. Write ${shape}.`);
    }
    return Array.from(operand, (item, place) => this.#value(item, column, operator, `${at}[${place}]`));
  }

  #value(value: unknown, column: DeclaredColumn, operator: TestOperator, at: string): unknown {
    if (++this.#values > LIMITS.values) throw tooLarge(at, `has more than ${LIMITS.values} values`);
    if (value === null && EQUALITY.includes(operator)) return null;
    const refuse = (fix: string): QuernError =>
      refusal(at, `the value for ${showName(column.name)} is ${showValue(value)}. ${fix}.`);
    if (column.json) throw refuse('Write null');
    if (column.isList && operator !== 'includes') throw refuse('Write null, or test for an item with includes');

    const { convert, expected } = conversionFor(column);
    const converted = convert(value);
    const { choices } = column;
    if (choices !== undefined && !choices.includes(converted as string)) {
      throw refuse(`Use one of ${choices.map((choice) => showValue(choice)).join(', ')}`);
    }
    if (converted === undefined) throw refuse(`Write ${expected}`);
    return converted;
  }
}

function operatorsOf({ kind, isList, choices, json }: DeclaredColumn): readonly TestOperator[] {
  if (json) return ['=', '!='];
  if (isList) return LIST_OPERATORS;
  return choices !== undefined && kind === 'string' ? EQUALITY : OPERATORS_OF[kind];
}

function isPath(given: unknown, path: readonly string[]): boolean {
  return Array.isArray(given) && given.length === path.length && path.every((name, place) => given[place] === name);
}

function refusal(at: string, problem: string, options?: { cause: unknown }): QuernError {
  return new QuernError('BAD_CONDITION', `parseCondition: at ${at}, ${problem}`, options);
}

function tooLarge(at: string, problem: string): QuernError {
  return refusal(at, `the condition ${problem}. Send a smaller one.`);
}
