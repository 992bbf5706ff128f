import { showName } from '../show-value.js';
import { type Rule, rule } from './rule.js';

/**
 * Tells a file which columns are read, so that it converts no others.
 *
 * Safe because later steps read fields by name only, and never let the row escape.
 */
export const pruneColumns: Rule = rule('prune-columns', ['source'], (source, context) => {
  const { reads } = context.demand;
  if (source.kind !== 'external' || reads === 'everything') return source;
  const columns = reads === 'nothing' ? [] : [...reads];
  if (source.columns?.length === columns.length) return source;

  const needed = columns.length === 0 ? 'No column is' : `Only ${columns.map(showName).join(', ')} of each row is`;
  context.rewrote(`${needed} needed from ${context.show(source)}.`);
  return { ...source, columns };
});
