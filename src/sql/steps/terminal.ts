import { type Expr, type Named, WHOLE_ROW } from '../../../planner/expr/expr.js';
import type { CollectorSpec } from '../../../planner/plan/collector-spec.js';
import { collect } from '../collectors/collect.js';
import { countFields } from '../collectors/describe.js';
import { bestFirst } from '../collectors/picks.js';
import { valueFor } from '../expressions/expr.js';
import { unsupported } from '../refusal.js';
import type { Statement } from '../statement.js';
import { aggregateRows, groupRows } from './groups.js';
import { computed, open, type Relation } from './relation.js';
import { pageOf, reverseRows } from './sequences.js';

/** A terminal, as the rows that the database gives and the collector that makes the result of them here. */
export interface Terminal {
  readonly rows: Relation;
  readonly collector: CollectorSpec;
}

export const ONLY_ROW: CollectorSpec = { name: 'first', of: WHOLE_ROW };

/** Leaves as much of a terminal as it can to the database. */
export function translateTerminal(spec: CollectorSpec, relation: Relation, statement: Statement): Terminal {
  switch (spec.name) {
    case 'toArray':
    case 'toSet':
      return { rows: relation, collector: spec };
    case 'first':
    case 'last': {
      const input = computed(spec.name === 'first' ? relation : reverseRows(relation, statement), statement);
      return { rows: pageOf({ ...input, row: valueFor(spec.of, input.row, statement) }, 0, 1), collector: ONLY_ROW };
    }
    case 'minBy':
    case 'maxBy': {
      const input = open(relation, statement);
      const order = [...bestFirst(spec, input.row, statement), ...input.order];
      return { rows: pageOf({ ...input, order }, 0, 1), collector: ONLY_ROW };
    }
    case 'describe': {
      const input = open(relation, statement);
      const rows = groupRows(input, undefined, (_key, fold) => countFields(input.row, fold), statement);
      return { rows, collector: { name: 'describe', isCounted: true } };
    }
    case 'groupingBy':
      return groupedTerminal(spec, relation, statement);
    default: {
      // One cell could not hold a large table, and its rows have to be sent anyway.
      if (keepsEveryRow(spec)) throw unsupported('a terminal that keeps every row');
      const input = open(relation, statement);
      const rows = groupRows(input, undefined, (_key, fold) => collect(spec, input.row, true, fold), statement);
      return { rows, collector: ONLY_ROW };
    }
  }
}

/** A GROUP BY of the keys of one `groupingBy` or of several nested ones. Its rows are put into Maps here. */
function groupedTerminal(spec: CollectorSpec, relation: Relation, statement: Statement): Terminal {
  const keys: Named<Expr>[] = [];
  let inner = spec;
  for (; inner.name === 'groupingBy'; inner = inner.downstream) {
    keys.push({ name: `key${keys.length + 1}`, value: inner.by });
  }
  if (keepsEveryRow(inner)) throw unsupported('a terminal that keeps every row');
  const field = (name: string): Expr => ({ kind: 'field', path: [name] });
  const collector = keys.reduceRight<CollectorSpec>(
    (downstream, { name }) => ({ name: 'groupingBy', by: field(name), downstream }),
    { name: 'first', of: field('value') },
  );
  return {
    rows: aggregateRows({ keys, aggregates: [{ name: 'value', value: inner }] }, relation, statement),
    collector,
  };
}

function keepsEveryRow(spec: CollectorSpec): boolean {
  if (spec.name === 'combine') return spec.parts.some(({ value }) => keepsEveryRow(value));
  return 'downstream' in spec ? keepsEveryRow(spec.downstream) : spec.name === 'toArray';
}
