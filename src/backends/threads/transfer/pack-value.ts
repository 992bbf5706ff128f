import { readingOf } from '../../../../planner/expr/expr.js';
import { argument } from '../../../../planner/expr/param.js';
import type { NodeValue } from '../../../../planner/plan/node-values.js';
import type { Surroundings } from '../plan/stage.js';
import type { PackedValue } from './messages.js';
import { preparer } from './prepare.js';
import { pathOfGlobal } from './standard-globals.js';

/**
 * A value that has been checked, ready to be sent in the message that will hold `bareObjects`.
 */
export function packValue(
  { role, param, callback }: NodeValue,
  { args, snapshot }: Surroundings,
  bareObjects: object[],
): PackedValue {
  const value = argument(param, args);
  if (role === 'collator') return { kind: 'collator', options: (value as Intl.Collator).resolvedOptions() };
  if (role === 'bound') return { kind: 'data', value: preparer('what was given to bind()', true, bareObjects)(value) };
  if (callback === undefined) return { kind: 'data', value };
  if (callback.imported) return { kind: 'imported', ...callback.imported };
  const path = pathOfGlobal(value);
  if (path !== undefined) return { kind: 'standard', path };
  const reading = readingOf(callback);
  const toolNames = reading.readable ? reading.toolNames : [];
  const code = snapshot.codes.get(param.param) ?? { text: callback.source, toolNames, captures: new Map() };
  return { kind: 'function', code };
}
