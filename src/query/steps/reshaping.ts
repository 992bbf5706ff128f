import { field, type Named } from '../../../planner/expr/expr.js';
import { LEVEL } from '../../../planner/plan/node.js';
import { showName, showValue } from '../../../planner/show-value.js';
import { createStep, type Step } from '../../backends/step.js';
import { QuernError } from '../../errors.js';
import { equals } from '../../values/equality.js';
import { isDate } from '../../values/kinds.js';
import { comparedAs } from '../../values/value-objects.js';
import { badArgument, readName, readOptions } from '../arguments.js';
import { readKey } from '../callbacks.js';
import { readCollector } from '../collectors/read.js';
import { copyData } from '../copy.js';
import { readNames } from './fields.js';
import { type GroupKeys, groupFields } from './groups.js';
import { describedStep, NO_VALUES } from './shapes.js';

/** Makes a `pivot`: an `aggregate` whose one collector fills all the cells, and a `map` that gives each its own field. */
export function pivotStep(input: Step, keys: GroupKeys, selector: unknown, values: unknown, collector: unknown): Step {
  const step = 'pivot';
  const by = readKey(selector, step, 'the selector');
  const cells = readCells(values, keys);
  const describeDownstream = readCollector(collector, step);
  let holder = 'cells';
  while (keys.some(({ name }) => name === holder)) holder = `_${holder}`;

  const groups = describedStep([input], (params) => ({
    op: 'aggregate',
    step,
    keys: keys.map(({ name, value }) => ({ name, value: params.expr(value) })),
    aggregates: [
      {
        name: holder,
        value: {
          name: 'pivoting',
          by: params.expr(by),
          cells: cells.map(({ name, value }) => ({ name, value: params.add(value) })),
          downstream: describeDownstream(params),
        },
      },
    ],
  }));
  const fields = [
    ...keys.map(({ name }) => ({ name, value: field(name) })),
    ...cells.map(({ name }) => ({ name, value: field(holder, name) })),
  ];
  return createStep({ op: 'map', step, value: { kind: 'record', fields } }, NO_VALUES, [groups]);
}

/** A repeated value counts once, and a value object counts as the plain value that it equals. */
function readCells(values: unknown, keys: GroupKeys): Named<unknown>[] {
  if (!Array.isArray(values)) {
    throw badArgument(
      'pivot',
      'the list of values',
      values,
      "Pass an array of the values that should become fields, as in ['Q1', 'Q2'].",
    );
  }
  const cells = new Map<string, unknown>();
  for (const given of values) {
    const value = comparedAs(given) ?? null;
    const name = nameOfCell(value, given);
    if (keys.some((key) => key.name === name)) {
      throw new QuernError(
        'BAD_ARGUMENT',
        `pivot: the value ${showValue(value)} would replace the key ${showName(name)}. Give the key another name in groupBy().`,
      );
    }
    if (cells.has(name) && !equals(cells.get(name), value)) {
      const both = `${showValue(cells.get(name))} and ${showValue(value)}`;
      throw new QuernError('BAD_ARGUMENT', `pivot: ${both} would both become ${showName(name)}. List only one.`);
    }
    cells.set(name, copyData(value));
  }
  return Array.from(cells, ([name, value]) => ({ name, value }));
}

function nameOfCell(value: unknown, given: unknown): string {
  if (value === null || ['string', 'number', 'bigint', 'boolean'].includes(typeof value)) return String(value);
  if (isDate(value) && !Number.isNaN(value.getTime())) return value.toISOString();
  throw badArgument(
    'pivot',
    'a value',
    given,
    'Pivot by text, numbers, booleans or dates, and list null for missing values.',
  );
}

export function unpivotStep(input: Step, given: unknown, options: unknown): Step {
  const step = 'unpivot';
  const names = readNames(given, step, 'the list of names');
  const chosen = readOptions(options, ['name', 'value'], step);
  const name = readName(chosen.name, step, 'the option name');
  const value = readName(chosen.value, step, 'the option value');
  if (name === value) {
    throw new QuernError('BAD_ARGUMENT', `${step}: name and value are both ${showName(name)}. Give each its own name.`);
  }
  return createStep({ op: 'unpivot', step, names, name, value }, NO_VALUES, [input]);
}

export function rollupStep(input: Step, keys: GroupKeys, collectors: unknown): Step {
  return describedStep([input], (params) => {
    const fields = groupFields('rollup', keys, collectors, params);
    if ([...fields.keys, ...fields.aggregates].some(({ name }) => name === LEVEL)) {
      throw new QuernError(
        'BAD_ARGUMENT',
        `rollup: it adds a field named ${LEVEL} itself. Give the key or aggregate another name.`,
      );
    }
    return { op: 'rollup', ...fields, lowest: 0 };
  });
}
