// Whether any row of a group could pass a condition, given only what is known of its columns.
import type { TestOperator } from '../../../../planner/expr/expr.js';
import type { PlainCondition } from '../../../../planner/plan/plain-condition.js';
import { createTest } from '../../../expressions/test.js';
import { isDecimal } from '../../../values/decimals.js';
import { isDate, isObject, isSet } from '../../../values/kinds.js';

/** All that a column may hold in some rows. */
export interface Extent {
  /** Those that have no place in the order: a missing value, and `NaN`. */
  readonly unordered: readonly unknown[];
  /** The others lie within these bounds, which need not be values themselves. Text is in the order of UTF-8. */
  readonly range: Range | 'none' | 'unknown';
}

interface Range {
  readonly min: unknown;
  readonly max: unknown;
}

/** Both are needed, since `not` swaps them. */
interface Outcomes {
  readonly mayPass: boolean;
  readonly mayFail: boolean;
}

export type ExtentOf = (name: string) => Extent | undefined;
type Judge<Of> = (known: Of) => Outcomes;

const EITHER: Outcomes = { mayPass: true, mayFail: true };

/** UTF-8 and UTF-16 agree on which side of a text another lies, unless it has one of these. */
const ORDERED_DIFFERENTLY = /[\uD800-\uFFFF]/;

/** Whether statistics could ever rule a condition out. */
export function mayPrune(condition: PlainCondition): boolean {
  if ('and' in condition) return condition.and.some(mayPrune);
  if ('or' in condition) return condition.or.some(mayPrune);
  if ('not' in condition) return mayPrune(condition.not);
  const [field, operator] = condition;
  return typeof field === 'string' && operator !== 'endsWith' && operator !== 'includes';
}

/** The test is false only where no row passes all the conditions. */
export function prunerOf(conditions: readonly PlainCondition[]): (extentOf: ExtentOf) => boolean {
  const judge = judgeOf({ and: conditions });
  return (extentOf) => judge(extentOf).mayPass;
}

function judgeOf(condition: PlainCondition): Judge<ExtentOf> {
  if ('and' in condition) return allOf(condition.and.map(judgeOf));
  if ('or' in condition) return anyOf(condition.or.map(judgeOf));
  if ('not' in condition) return not(judgeOf(condition.not));

  const [field, operator, operand] = condition;
  if (typeof field !== 'string') return () => EITHER;
  const test = createTest(operator, operand);
  const judgeRange = rangeJudge(operator, operand);
  return (extentOf) => {
    const extent = extentOf(field);
    if (extent === undefined) return EITHER;
    const { range, unordered } = extent;
    if (range === 'unknown') return EITHER;
    try {
      const verdicts = unordered.map(test);
      const inRange = range === 'none' ? undefined : judgeRange(range);
      return {
        mayPass: verdicts.includes(true) || inRange?.mayPass === true,
        mayFail: verdicts.includes(false) || inRange?.mayFail === true,
      };
    } catch {
      // The comparison is one that `where` refuses. It does so when it is given the rows.
      return EITHER;
    }
  };
}

/** Every comparison is made by the tests of `where`, so the two cannot differ on types or on order. */
function rangeJudge(operator: TestOperator, operand: unknown): Judge<Range> {
  switch (operator) {
    case '!=':
      return not(rangeJudge('=', operand));
    case 'not in':
      return not(rangeJudge('in', operand));
    case 'in':
      if (!Array.isArray(operand) && !isSet(operand)) return () => EITHER;
      return anyOf(Array.from(operand, (member) => rangeJudge('=', member)));
    case 'between': {
      const [low, high] = operand as readonly unknown[];
      return allOf([rangeJudge('>=', low), rangeJudge('<=', high)]);
    }
  }
  if (!hasKnownPlace(operand)) return () => EITHER;

  const test = createTest(operator, operand);
  const isAtMost = createTest('<=', operand);
  const isAtLeast = createTest('>=', operand);
  switch (operator) {
    case '<':
    case '<=':
      return ({ min, max }) => ({ mayPass: test(min), mayFail: !test(max) });
    case '>':
    case '>=':
      return ({ min, max }) => ({ mayPass: test(max), mayFail: !test(min) });
    case '=':
    case 'startsWith':
      // The values that pass lie together, from the operand upwards.
      return ({ min, max }) => ({
        mayPass: (test(min) || isAtMost(min)) && isAtLeast(max),
        mayFail: !(test(min) && test(max)),
      });
    default:
      return () => EITHER;
  }
}

function hasKnownPlace(operand: unknown): boolean {
  if (typeof operand === 'string') return !ORDERED_DIFFERENTLY.test(operand);
  return !isObject(operand) || isDate(operand) || isDecimal(operand);
}

function not<Of>(judge: Judge<Of>): Judge<Of> {
  return (known) => {
    const { mayPass, mayFail } = judge(known);
    return { mayPass: mayFail, mayFail: mayPass };
  };
}

function allOf<Of>(judges: readonly Judge<Of>[]): Judge<Of> {
  return (known) => {
    const parts = judges.map((judge) => judge(known));
    return { mayPass: parts.every(({ mayPass }) => mayPass), mayFail: parts.some(({ mayFail }) => mayFail) };
  };
}

function anyOf<Of>(judges: readonly Judge<Of>[]): Judge<Of> {
  return not(allOf(judges.map(not)));
}
