import type { Args } from '../../planner/expr/param.js';
import type { NodeOf } from '../../planner/plan/node.js';
import { keyReader } from '../expressions/key-reader.js';
import { isMissing } from '../values/equality.js';
import { mayHoldInstance } from '../values/lookalikes.js';
import { NONE, type Operator, type OperatorContext, operator } from './operator.js';
import { integerBitsOf, isInteger, mayHave, type PassedKeys, passedKeysIn } from './passed-keys.js';

/** Look-ups stop if fewer than a quarter of the first so many have dropped a row. */
const TRIAL_LOOK_UPS = 4096;

/**
 * Drops rows that a join further on is sure to find no match for. It only saves work, so it keeps any row that it
 * cannot judge, and leaves each error to the step that would raise it as written.
 */
export function keyFilter(node: NodeOf<'keyFilter'>, { args }: OperatorContext): Operator {
  const keysOf = keyReader(node.keys, args);
  let mayMatch: ((parts: readonly unknown[]) => boolean) | undefined;
  const keeps = (row: unknown): boolean => {
    // The join has not read the other side yet when this operator is made.
    mayMatch ??= keyTest(node, args);
    try {
      return mayMatch(keysOf(row));
    } catch {
      return true;
    }
  };
  return operator((row) => (keeps(row) ? row : NONE), { keeps });
}

function keyTest(node: NodeOf<'keyFilter'>, args: Args): (parts: readonly unknown[]) => boolean {
  const passed = passedKeysIn(node.passedKeys, args);
  const bits = node.keys.map((_key, position) => integerBitsOf(passed, position));
  const lookUp = new KeyLookUp(node, passed);
  return (parts) => {
    for (let position = 0; position < parts.length; position++) {
      const part = parts[position];
      if (isInteger(part) && !mayHave(bits[position] as (typeof bits)[number], part)) return false;
    }
    // The bits have told nearly all about one integer.
    return (parts.length === 1 && isInteger(parts[0])) || !lookUp.isOn || lookUp.mayMatch(parts);
  };
}

/** The slower half of a key filter's test, for the keys that bits cannot judge. */
export class KeyLookUp {
  isOn: boolean;

  private lookUps = 0;
  private misses = 0;

  constructor(
    private readonly node: NodeOf<'keyFilter'>,
    private readonly passed: PassedKeys | undefined,
  ) {
    this.isOn = passed !== undefined && !node.onlyIntegers;
  }

  mayMatch(parts: readonly unknown[]): boolean {
    // A missing key may be one that a callback would throw on.
    const mayMatch = parts.some(isForTheJoin) || (this.passed as PassedKeys).has(parts);
    if (!mayMatch) this.misses++;
    // To stop would leave a part of some groups, and later steps could fail on those.
    if (++this.lookUps === TRIAL_LOOK_UPS && !this.node.feedsGroups) this.isOn = this.misses * 4 >= TRIAL_LOOK_UPS;
    return mayMatch;
  }
}

function isForTheJoin(part: unknown): boolean {
  return isMissing(part) || mayHoldInstance(part);
}
