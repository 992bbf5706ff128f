import type { Step } from '../../backends/step.js';
import { badArgument, readChoice, readOptions } from '../arguments.js';
import { keyLists, readKeyPairs, readPlacing, withLift } from './joins.js';
import { describedStep } from './shapes.js';

const STEP = 'asOfJoin';

export function asOfJoinStep(inputs: readonly Step[], options: unknown): Step {
  const given = readOptions(options, ['on', 'at', 'direction', 'tolerance', 'as', 'select'], STEP);
  const on = given.on === undefined ? [] : readKeyPairs(given.on, STEP, 'on');
  const at = readKeyPairs(given.at, STEP, 'at');
  if (at.length > 1) throw badArgument(STEP, 'at', given.at, 'Name one pair. Keys that must be equal go in on.');
  const direction = readChoice(given.direction, ['backward', 'forward', 'nearest'], STEP, 'direction') ?? 'backward';
  const { tolerance } = given;
  if (tolerance !== undefined && !(typeof tolerance === 'number' && tolerance >= 0)) {
    throw badArgument(STEP, 'tolerance', tolerance, 'Pass a number that is 0 or more, in milliseconds for dates.');
  }
  const placing = readPlacing(given, STEP);

  const join = describedStep(inputs, (params) => ({
    op: 'asOfJoin',
    step: STEP,
    kind: 'left',
    ...keyLists([...on, ...at], params),
    ...placing,
    direction,
    ...(tolerance !== undefined && { tolerance: params.add(tolerance) }),
  }));
  return withLift(join, placing);
}
