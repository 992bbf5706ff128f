import type { CollectorSpec } from '../../../planner/plan/collector-spec.js';
import type { NodeOf, PlanNode } from '../../../planner/plan/node.js';
import { declareCells } from './collector-code.js';
import { collectorCode } from './collectors.js';
import { type Emitter, type Emitting, eachInputRow } from './emitter.js';
import { compileValue } from './expressions.js';
import { groupStates } from './group-states.js';
import { keyTable } from './key-table.js';
import { loopOverPositions } from './loops.js';
import { recordOf } from './rows.js';

export const emitCollect: Emitter<'collect'> = (node, emitting) => foldAll(node, node.collector, emitting);

export const emitAggregate: Emitter<'aggregate'> = (node, emitting) => {
  if (node.keys.length > 0) aggregateGroups(node, emitting);
  else foldAll(node, { name: 'combine', parts: node.aggregates }, emitting);
};

function foldAll(node: PlanNode, spec: CollectorSpec, emitting: Emitting): void {
  const { code, consume } = emitting;
  const collector = collectorCode(code, spec);
  declareCells(code, collector.cells);
  eachInputRow(node, emitting, (row) => collector.add(row, ''));
  consume({ variable: collector.finish('') });
}

function aggregateGroups(node: NodeOf<'aggregate'>, emitting: Emitting): void {
  const { code, consume } = emitting;
  const { keys } = node;
  const aggregates = node.aggregates.map(({ name, value }) => ({ name, collector: collectorCode(code, value) }));
  const numberOf = keyTable(code, keys.length);
  const groups = groupStates(
    code,
    keys.length,
    aggregates.flatMap(({ collector }) => collector.cells),
  );

  eachInputRow(node, emitting, (row) => {
    const parts = keys.map(({ value }) => compileValue(code, value, row));
    const at = groups.findOrAdd(numberOf(parts), parts);
    for (const { collector } of aggregates) collector.add(row, at);
  });

  loopOverPositions(code, '0', [groups.count], (position) => {
    const at = groups.at(position);
    const held = groups.keysAt(position);
    const keyFields = keys.map(({ name }, place) => [name, code.value('key', held[place] as string)] as const);
    const results = aggregates.map(
      ({ name, collector }) => [name, code.value('result', collector.finish(at))] as const,
    );
    consume(recordOf([...keyFields, ...results]));
  });
}
