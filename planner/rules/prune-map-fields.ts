import type { Expr, Named } from '../expr/expr.js';
import { bodyOf } from '../expr/origin.js';
import { isSelfContained } from '../expr/self-contained.js';
import { factsOf } from '../plan/facts.js';
import { type Rule, rule } from './rule.js';

/**
 * The part of `prune-fields` that every bundle has: it leaves out the fields of a `map` that nothing reads.
 *
 * Safe because later steps read fields by name only, and never let the row escape. A closure cannot be run in part, so it
 * is replaced only if all that is read is cheap, and something costly is not read.
 */
export const pruneMapFields: Rule = rule('prune-fields', ['map'], (map, context) => {
  const { reads } = context.demand;
  if (reads === 'everything') return map;
  const body = bodyOf(map.value);
  const origins = factsOf(map).reshaping?.origins;
  if (body?.kind !== 'object' || origins === undefined) return map;

  const names = reads === 'nothing' ? [] : [...reads];
  const fields = names.map((name) => ({ name, value: origins(name) }));
  if (!fields.every((entry): entry is Named<Expr> => entry.value !== undefined)) return map;
  const unread = body.entries.flatMap((entry) => (entry.kind === 'field' && !names.includes(entry.name) ? entry : []));
  if (unread.every(({ value }) => isSelfContained(value))) return map;

  context.rewrote({ kind: 'fields-dropped', node: map, names: unread.map(({ name }) => name) });
  return { ...map, value: { kind: 'record', fields } };
});
