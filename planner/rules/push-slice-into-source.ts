import type { NodeOf, PlanNode } from '../plan/node.js';
import { type Rule, rule } from './rule.js';

/**
 * Reads just the wanted stretch of an array or range, so that a skip takes no time.
 *
 * Safe because both are read by position, and passing over a position runs no code. Any other source must be pulled.
 */
export const pushSliceIntoSource: Rule = rule('push-slice-into-source', ['slice'], (slice, context) => {
  const { start, end } = slice;
  const [source] = slice.inputs;
  if (!isReadByPosition(source) || source.bounds !== undefined || 'lookup' in source) return slice;
  context.rewrote({ kind: 'slice-into-source', node: slice, other: source });
  return { ...source, bounds: { ...(start && { start }), ...(end && { end }) } };
});

export function isReadByPosition(node: PlanNode): node is NodeOf<'source' | 'range'> {
  return node.op === 'range' || (node.op === 'source' && (node.kind === 'array' || node.kind === 'store'));
}
