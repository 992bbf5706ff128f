import { type Rule, rule } from './rule.js';

/**
 * Tells a file or a database which columns are read, so that it converts or sends no others.
 *
 * Safe because later steps read fields by name only, and never let the row escape.
 */
export const pruneColumns: Rule = rule('prune-columns', ['source', 'local'], (node, context) => {
  const { reads } = context.demand;
  const canLeaveColumnsOut = node.op === 'source' ? node.kind === 'external' : node.engine !== undefined;
  if (reads === 'everything' || !canLeaveColumnsOut) return node;
  const columns = reads === 'nothing' ? [] : [...reads];
  if (node.columns?.length === columns.length) return node;

  context.rewrote({ kind: 'columns-kept', node, names: columns });
  return { ...node, columns };
});
