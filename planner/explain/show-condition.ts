import type { PlainCondition } from '../plan/plain-condition.js';
import { showName, showValue } from '../show-value.js';
import { showList } from './show-list.js';

/** A condition that a source is handed, worded as a `where` is. */
export function showCondition(condition: PlainCondition, isPart = false): string {
  if ('not' in condition) return `not (${showCondition(condition.not)})`;
  if ('and' in condition) return showGroup(condition.and, 'and', isPart);
  if ('or' in condition) return showGroup(condition.or, 'or', isPart);
  const [field, operator, operand] = condition;
  return `${showList([field].flat(), showName, '.')} ${operator} ${showValue(operand)}`;
}

function showGroup(parts: readonly PlainCondition[], kind: 'and' | 'or', isPart: boolean): string {
  if (parts.length === 0) return String(kind === 'and');
  const text = showList(parts, (part) => showCondition(part, isPart || parts.length > 1), ` ${kind} `);
  return isPart && parts.length > 1 ? `(${text})` : text;
}
