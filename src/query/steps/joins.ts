import type { JoinKind, NodeOf } from '../../../planner/plan/node.js';
import { createStep, type Step } from '../../backends/step.js';
import { QuernError } from '../../errors.js';
import { badArgument, isPlainObject, readName, readOptions, type Unchecked } from '../arguments.js';
import { readKey } from '../callbacks.js';
import type { CheckedSelector, Params } from '../params.js';
import { readNames } from './fields.js';
import { describedStep, NO_VALUES } from './shapes.js';

type KeyPair = readonly [left: CheckedSelector, right: CheckedSelector];

/** Where the right row goes. */
interface Placing {
  readonly as: string;
  readonly picks?: readonly string[];
}

/** The field that holds the right row between a join with `select` and its `lift`. */
const RIGHT_ROW = '<right row>';

/** Makes a join of any kind. */
export function joinStep(kind: JoinKind, inputs: readonly Step[], options: unknown): Step {
  const step = joinName(kind);
  const hasKeys = kind !== 'cross';
  const addsField = kind !== 'semi' && kind !== 'anti';
  const maySelect = kind === 'inner' || kind === 'left';
  const known = [hasKeys && 'on', addsField && 'as', maySelect && 'select'].filter((option) => option !== false);
  const given = readOptions(options, known, step);
  const keys = hasKeys ? readKeyPairs(given.on, step, 'on') : [];
  const placing = addsField ? readPlacing(given, step) : undefined;
  const join = describedStep(inputs, (params) => ({ op: 'join', step, kind, ...keyLists(keys, params), ...placing }));
  return withLift(join, placing);
}

/** The method that makes a kind of join. */
export function joinName(kind: JoinKind): string {
  return kind === 'inner' ? 'join' : `${kind}Join`;
}

export function readKeyPairs(given: unknown, step: string, option: string): KeyPair[] {
  if (typeof given === 'string') return [[given, given]];
  if (Array.isArray(given) && given.length === 2) {
    return [[readKey(given[0], step, 'the left key'), readKey(given[1], step, 'the right key')]];
  }
  const names = isPlainObject(given) ? Object.entries(given) : [];
  if (names.length === 0) {
    const fix =
      "Pass a name that both sides have, { leftName: 'rightName', ... }, or a pair of selectors [left, right].";
    throw badArgument(step, option, given, fix);
  }
  return names.map(([left, right]) => [left, readName(right, step, 'the right key')]);
}

export function keyLists(keys: readonly KeyPair[], params: Params): Pick<NodeOf<'join'>, 'leftKeys' | 'rightKeys'> {
  return { leftKeys: keys.map(([left]) => params.expr(left)), rightKeys: keys.map(([, right]) => params.expr(right)) };
}

export function readPlacing({ as, select }: Unchecked, step: string): Placing {
  if (select === undefined) return { as: readName(as, step, 'as') };
  if (as !== undefined) {
    throw new QuernError(
      'BAD_ARGUMENT',
      `${step}: it has both as and select. Give one: as nests the right row, and select adds its fields.`,
    );
  }
  return { as: RIGHT_ROW, picks: readNames(select, step, 'select') };
}

export function withLift(join: Step, placing: Placing | undefined): Step {
  if (placing?.picks === undefined) return join;
  return createStep({ op: 'lift', step: join.name, from: placing.as, names: placing.picks }, NO_VALUES, [join]);
}
