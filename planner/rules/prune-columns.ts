import { isMatching, P } from 'ts-pattern';
import { showInWords } from '../explain/show-list.js';
import { showName } from '../show-value.js';
import { type Rule, rule } from './rule.js';

const canLeaveColumnsOut = isMatching(P.union({ kind: 'external' }, { op: 'local', engine: P.nonNullable }));

/**
 * Tells a file or a database which columns are read, so that it converts or sends no others.
 *
 * Safe because later steps read fields by name only, and never let the row escape.
 */
export const pruneColumns: Rule = rule('prune-columns', ['source', 'local'], (node, context) => {
  const { reads } = context.demand;
  if (reads === 'everything' || !canLeaveColumnsOut(node as unknown)) return node;
  const columns = reads === 'nothing' ? [] : [...reads];
  if (node.columns?.length === columns.length) return node;

  const needed = columns.length === 0 ? 'no column' : `only ${showInWords(columns, showName)}`;
  context.rewrote(`The steps after ${context.show(node)} read ${needed}.`);
  return { ...node, columns };
});
