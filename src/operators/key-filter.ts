import type { Args } from '../../planner/expr/param.js';
import type { NodeOf } from '../../planner/plan/node.js';
import { keyReader } from '../expressions/key-reader.js';
import { NONE, type OperatorContext, operator, type RowOperator } from './operator.js';
import { isInteger, mayHave, type PassedKeys, passedKeysIn } from './passed-keys.js';

type KeyFilter = NodeOf<'keyFilter'>;

/** After this many rows, a filter that has dropped too few of them stops testing. */
export const TRIAL_ROWS = 1024;

/**
 * Drops rows that a join further on is sure to find no match for. It only saves work, so it keeps any row that it
 * cannot judge, and leaves each error to the step that would raise it as written.
 */
export function keyFilter(node: KeyFilter, { args }: OperatorContext): RowOperator {
  const keysOf = keyReader(node.keys, args);
  let passed: PassedKeys | undefined;
  let isOn = true;
  let tested = 0;
  let dropped = 0;

  const keeps = (row: unknown): boolean => {
    if (!isOn) return true;
    // The join has not read the other side yet when this operator is made.
    passed ??= keysToTest(node, args);
    if (passed === undefined) {
      isOn = false;
      return true;
    }
    let isKept = true;
    try {
      isKept = mayMatch(node, passed, keysOf(row));
    } catch {
      // The step that reads the key as written will throw, if the row gets that far.
    }
    if (!isKept) dropped++;
    if (++tested === TRIAL_ROWS) isOn = staysOn(node, dropped);
    return isKept;
  };
  return operator((row) => (keeps(row) ? row : NONE), { keeps });
}

/** The keys that a filter tests rows against, unless there is no use in it. */
export function keysToTest({ passedKeys, onlyIntegers }: KeyFilter, args: Args): PassedKeys | undefined {
  const passed = passedKeysIn(passedKeys, args);
  return onlyIntegers && !passed?.mayBeIntegers ? undefined : passed;
}

function mayMatch(node: KeyFilter, passed: PassedKeys, parts: readonly unknown[]): boolean {
  let isJudged = areBitsEnough(node);
  for (let position = 0; position < parts.length; position++) {
    const part = parts[position];
    if (!isInteger(part)) isJudged = false;
    else if (!mayHave(passed.bitsAt(position), part)) return false;
  }
  return isJudged || node.onlyIntegers === true || passed.mayMatch(parts);
}

/**
 * Whether a key of integers is tested by the bit sets alone, without a hash look-up. With several parts, the bits let
 * through keys that the look-up would drop. Dropping those repays the look-up only where the rows go on to be grouped.
 */
export function areBitsEnough({ keys, feedsGroups }: KeyFilter): boolean {
  return keys.length === 1 || !feedsGroups;
}

/** Whether a filter goes on testing after its first `TRIAL_ROWS` rows. */
export function staysOn({ feedsGroups }: KeyFilter, dropped: number): boolean {
  // Ahead of a grouping, a filter that has dropped a row must go on. Otherwise a part of that row's group would get
  // through, and later steps could fail on the incomplete group.
  return feedsGroups ? dropped > 0 : dropped >= TRIAL_ROWS / 2;
}
