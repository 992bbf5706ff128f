import { LEVEL } from '../../../planner/plan/node.js';
import { stateObject } from './collector-code.js';
import { collectorCode } from './collectors.js';
import { type Emitter, eachInputRow } from './emitter.js';
import { compileValue } from './expressions.js';
import { keyTable } from './key-table.js';
import { loopOverPositions } from './loops.js';
import { recordOf } from './rows.js';

/** A row costs one look-up, since a group knows the one that it is part of. Those of every level have one shape. */
export const emitRollup: Emitter<'rollup'> = (node, emitting) => {
  const { code, consume } = emitting;
  const keys = node.keys.map((key) => ({ ...key, cell: code.name('key') }));
  const aggregates = node.aggregates.map(({ name, value }) => ({ name, collector: collectorCode(code, value) }));
  const byLevel = Array.from({ length: keys.length + 1 }, () => code.value('groups', '[]'));
  const tables = keys.map((_, place) => keyTable(code, place + 1));

  const addGroup = (setKeys: readonly string[]): void => {
    const level = setKeys.length;
    const cells = [
      { name: 'level', initial: String(level) },
      { name: 'outer', initial: level > node.lowest ? groupOf(setKeys.slice(0, -1)) : 'undefined' },
      ...keys.map(({ cell }, place) => ({ name: cell, initial: setKeys[place] ?? 'undefined' })),
      ...aggregates.flatMap(({ collector }) => collector.cells),
    ];
    code.line(`${byLevel[level]}.push(${stateObject(cells)});`);
  };
  const groupOf = (setKeys: readonly string[]): string => {
    const groups = byLevel[setKeys.length];
    const number = tables[setKeys.length - 1]?.(setKeys);
    if (number !== undefined) code.block(`if (${number} === ${groups}.length)`, () => addGroup(setKeys));
    return `${groups}[${number ?? 0}]`;
  };

  if (node.lowest === 0) addGroup([]);
  eachInputRow(node, emitting, (row) => {
    let place = groupOf(keys.map(({ value }) => compileValue(code, value, row)));
    for (let level = keys.length; level >= node.lowest; level--) {
      const group = code.value('group', place);
      for (const { collector } of aggregates) collector.add(row, `${group}.`);
      place = `${group}.outer`;
    }
  });

  const groups = code.value('groups', `[].concat(${byLevel.toReversed().join(', ')})`);
  loopOverPositions(code, '0', [`${groups}.length`], (position) => {
    const at = `${code.value('group', `${groups}[${position}]`)}.`;
    const keyFields = keys.map(({ name, cell }) => [name, code.value('key', at + cell)] as const);
    const level = code.value('level', `${at}level`);
    const results = aggregates.map(
      ({ name, collector }) => [name, code.value('result', collector.finish(at))] as const,
    );
    consume(recordOf([...keyFields, [LEVEL, level], ...results]));
  });
};
