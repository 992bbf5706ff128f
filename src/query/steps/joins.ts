import type { JoinKind } from '../../../planner/plan/node.js';
import type { Step } from '../../backends/step.js';
import { badArgument, isPlainObject, readName, readOptions } from '../arguments.js';
import { type CheckedSelector, readKey } from '../callbacks.js';
import { describedStep } from './shapes.js';

type KeyPair = readonly [left: CheckedSelector, right: CheckedSelector];

/**
 * Makes a join of any kind.
 * @example joinStep('left', [flights, airports], { on: { origin: 'iata' }, as: 'airport' })
 */
export function joinStep(kind: JoinKind, inputs: readonly Step[], options: unknown): Step {
  const step = joinName(kind);
  const hasKeys = kind !== 'cross';
  const addsField = kind !== 'semi' && kind !== 'anti';
  const given = readOptions(options, [...(hasKeys ? ['on'] : []), ...(addsField ? ['as'] : [])], step);
  const keys = hasKeys ? readKeyPairs(given.on, step) : [];
  return describedStep(inputs, (params) => ({
    op: 'join',
    step,
    kind,
    leftKeys: keys.map(([left]) => params.expr(left)),
    rightKeys: keys.map(([, right]) => params.expr(right)),
    ...(addsField && { as: readName(given.as, step, 'as') }),
  }));
}

/**
 * The method that makes a kind of join.
 * @example joinName('left') // 'leftJoin'
 */
export function joinName(kind: JoinKind): string {
  return kind === 'inner' ? 'join' : `${kind}Join`;
}

function readKeyPairs(on: unknown, step: string): KeyPair[] {
  if (Array.isArray(on) && on.length === 2) {
    return [[readKey(on[0], step, 'the left key'), readKey(on[1], step, 'the right key')]];
  }
  const names = isPlainObject(on) ? Object.entries(on) : [];
  if (names.length === 0) {
    throw badArgument(step, 'on', on, "Pass { leftName: 'rightName' }, or a pair of selectors [left, right].");
  }
  return names.map(([left, right]) => [left, readName(right, step, 'the right key')]);
}
