import type { Expr, TestOperator } from '../../planner/expr/expr.js';
import { showValue } from '../../planner/show-value.js';
import { provideConditions } from '../backends/catalog/provide.js';
import { QuernError } from '../errors.js';
import { isSet } from '../values/kinds.js';
import { isPlainObject } from './arguments.js';
import { readKey } from './callbacks.js';
import { copyData } from './copy.js';
import type { Params } from './params.js';

/** How deep `and`, `or` and `not` may nest. An `and` directly inside an `and`, or an `or` inside an `or`, is free. */
const MAX_CONDITION_DEPTH = 100;

/** How many comparisons and connectives one condition may have, counting a shared part each time that it is used. */
const MAX_CONDITION_PARTS = 200_000;

/** The operators of `where`. */
export const OPERATORS: readonly TestOperator[] = [
  '=',
  '!=',
  '<',
  '<=',
  '>',
  '>=',
  'in',
  'not in',
  'between',
  'startsWith',
  'endsWith',
  'includes',
];

/** What a condition may look like, for errors. */
export const CONDITION_SHAPES = 'Write [field, operator, value], { and: [...] }, { or: [...] } or { not: condition }.';

/** An `and`, `or` or `not` whose contents are yet to be checked. */
export type Connective =
  | { readonly kind: 'and' | 'or'; readonly parts: readonly unknown[] }
  | { readonly kind: 'not'; readonly part: unknown };

/** Recognises an object whose only key is `and`, `or` or `not`. */
export function readConnective(condition: unknown): Connective | undefined {
  if (!isPlainObject(condition)) return undefined;
  const [kind, another] = Object.keys(condition);
  if (kind === undefined || another !== undefined) return undefined;
  const contents = condition[kind];
  if (kind === 'not') return { kind, part: contents };
  return (kind === 'and' || kind === 'or') && Array.isArray(contents) ? { kind, parts: contents } : undefined;
}

/** Whether an entry of `and` or `or` stands for a filter that is not set, as `name && ['name', '=', name]` may. */
export function isSkipped(entry: unknown): entry is undefined | null | false {
  return entry === undefined || entry === null || entry === false;
}

/** Checks a condition, and copies its values into a step. */
export function describeCondition(root: unknown, params: Params): Expr {
  let parts = 0;

  // A condition that contains itself ends at one of the two limits.
  function countParts(more: number): void {
    parts += more;
    if (parts > MAX_CONDITION_PARTS) throw tooLarge(`has more than ${MAX_CONDITION_PARTS} parts`);
  }

  /** Gives `undefined` for a group of skipped entries, which is no condition. */
  function describe(condition: unknown, depth: number): Expr | undefined {
    if (Array.isArray(condition) && condition.length === 3) {
      return describeTest(condition[0], condition[1], condition[2], params);
    }
    const connective = readConnective(condition);
    if (connective === undefined) throw badCondition(`${showValue(condition)} is not a condition. ${CONDITION_SHAPES}`);
    if (depth === MAX_CONDITION_DEPTH) throw tooLarge(`nests more than ${MAX_CONDITION_DEPTH} deep`);
    if (connective.kind === 'not') {
      countParts(1);
      const part = describe(connective.part, depth + 1);
      return part && { kind: 'not', part };
    }
    const { entries, hasEmptyGroup } = flatten(condition, connective.kind);
    const parts = entries.flatMap((entry) => describe(entry, depth + 1) ?? []);
    return parts.length > 0 || hasEmptyGroup ? { kind: connective.kind, parts } : undefined;
  }

  /** Lists the entries in order. It keeps its own stack, since `reduce` builds an `or` as deep as it is long. */
  function flatten(condition: unknown, kind: 'and' | 'or'): { entries: unknown[]; hasEmptyGroup: boolean } {
    const entries: unknown[] = [];
    let hasEmptyGroup = false;
    const pending = [condition];
    while (pending.length > 0) {
      const part = pending.pop();
      const connective = readConnective(part);
      if (connective?.kind === kind) {
        countParts(connective.parts.length);
        hasEmptyGroup ||= connective.parts.length === 0;
        for (let position = connective.parts.length - 1; position >= 0; position--) {
          pending.push(connective.parts[position]);
        }
      } else if (!isSkipped(part)) {
        entries.push(part);
      }
    }
    return { entries, hasEmptyGroup };
  }

  return describe(root, 0) ?? { kind: 'and', parts: [] };
}

function describeTest(subject: unknown, name: unknown, value: unknown, params: Params): Expr {
  const selector = readKey(subject, 'where', 'the field');
  const operator = OPERATORS.find((known) => known === name);
  if (operator === undefined) {
    throw badCondition(`the operator is ${showValue(name)}. Use one of ${OPERATORS.join(', ')}.`);
  }
  const operand = readOperand(operator, value, selector);
  provideConditions();
  return { kind: 'test', subject: params.expr(selector), operator, operand: params.add(copyData(operand)) };
}

function readOperand(operator: TestOperator, value: unknown, selector: unknown): unknown {
  const refuse = (fix: string): QuernError =>
    badCondition(`the value for ${showValue(selector)} ${operator} is ${showValue(value)}. ${fix}`);

  if (operator === 'in' || operator === 'not in') {
    // MobX puts a stand-in, with just the tag of a `Set`, in place of each one in a store.
    const hasSetTag = Object.prototype.toString.call(value) === '[object Set]';
    if (hasSetTag || isSet(value)) return Array.from(value as Set<unknown>);
    if (!Array.isArray(value)) throw refuse('Pass an array or a Set.');
  } else if (operator === 'between') {
    const isPair = Array.isArray(value) && value.length === 2 && !value.includes(undefined);
    if (!isPair) throw refuse('Pass [low, high].');
  } else if (value === undefined) {
    throw refuse('Use null to test for a missing value, or where(undefined) to leave the condition out.');
  }
  return value;
}

function badCondition(problem: string): QuernError {
  return new QuernError('BAD_CONDITION', `where: ${problem}`);
}

function tooLarge(problem: string): QuernError {
  return new QuernError(
    'TOO_LARGE',
    `where: the condition ${problem}, or contains itself. Use 'in' for a long list of values, or filter() with a function.`,
  );
}
