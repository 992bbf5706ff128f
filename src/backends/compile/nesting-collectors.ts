import type { Named } from '../../../planner/expr/expr.js';
import { usageOfCollector } from '../../../planner/plan/collector-facts.js';
import { innerIterable } from '../../values/iterables.js';
import { KeyNumbers } from '../../values/key-numbers.js';
import { checkMapSize } from '../../values/keyed-tables.js';
import { type Code, quote } from './code.js';
import { type CollectorCode, type CollectorEmitter, stateObject } from './collector-code.js';
import { compileRow } from './expressions.js';
import { entryAt, singleKeyNumber } from './key-table.js';
import { realize, realizeFor, recordOf } from './rows.js';

// The collectors that choose, change or split rows for others.

export const combineCode: CollectorEmitter<'combine'> = (spec, { code, inner }) => {
  const parts = spec.parts.map(({ name, value }) => ({ name, value: inner(value) }));
  return {
    ...namedResults(code, parts),
    add(row, at) {
      for (const { value } of parts) value.add(row, at);
    },
  };
};

export const filteringCode: CollectorEmitter<'filtering'> = (spec, { code, read, inner }) => {
  const downstream = inner(spec.downstream);
  return { ...downstream, add: (row, at) => code.block(`if (${read(spec.by, row)})`, () => downstream.add(row, at)) };
};

export const mappingCode: CollectorEmitter<'mapping'> = (spec, { code, inner }) => {
  const downstream = inner(spec.downstream);
  const usage = usageOfCollector(spec.downstream);
  return {
    ...downstream,
    add: (row, at) => downstream.add(realizeFor(code, compileRow(code, spec.by, row), usage), at),
  };
};

export const flatMappingCode: CollectorEmitter<'flatMapping'> = (spec, { code, read, inner }) => {
  const downstream = inner(spec.downstream);
  return {
    ...downstream,
    add(row, at) {
      const items = code.call(innerIterable, read(spec.by, row), quote(spec.name));
      const variable = code.name('item');
      code.block(`for (const ${variable} of ${items})`, () => downstream.add({ variable }, at));
    },
  };
};

export const partitioningCode: CollectorEmitter<'partitioningBy'> = ({ by, downstream }, { code, read, inner }) => {
  const [passing, failing] = [inner(downstream), inner(downstream)];
  return {
    ...namedResults(code, [
      { name: 'true', value: passing },
      { name: 'false', value: failing },
    ]),
    add(row, at) {
      code.block(`if (${read(by, row)})`, () => passing.add(row, at));
      code.block('else', () => failing.add(row, at));
    },
  };
};

export const groupingCode: CollectorEmitter<'groupingBy'> = (spec, { code, read, inner }) => {
  const downstream = inner(spec.downstream);
  const [table, groups, keyCell] = [code.name('table'), code.name('groups'), code.name('key')];
  return {
    cells: [
      { name: table, initial: code.create(KeyNumbers) },
      { name: groups, initial: '[]' },
    ],
    add(row, at) {
      const key = read(spec.by, row);
      const number = code.value('number', singleKeyNumber(code, at + table, key));
      const created = stateObject([{ name: keyCell, initial: key }, ...downstream.cells]);
      downstream.add(row, `${entryAt(code, at + groups, number, created)}.`);
    },
    finish(at) {
      const results = code.value('results', 'new Map()');
      const group = code.name('group');
      code.line(`${code.call(checkMapSize, `${at + groups}.length`)};`);
      code.block(`for (const ${group} of ${at + groups})`, () => {
        code.line(`${results}.set(${group}.${keyCell}, ${downstream.finish(`${group}.`)});`);
      });
      return results;
    },
  };
};

function namedResults(code: Code, parts: readonly Named<CollectorCode>[]): Omit<CollectorCode, 'add'> {
  return {
    cells: parts.flatMap(({ value }) => value.cells),
    finish: (at) => realize(code, recordOf(parts.map(({ name, value }) => [name, value.finish(at)]))).variable,
  };
}
