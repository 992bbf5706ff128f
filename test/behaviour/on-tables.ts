// Moves a query from its arrays onto tables, so that cases written for arrays serve for tables too.

import { types } from 'node:util';
import { nodeOf } from '../../src/backends/step.js';
import { storeOf } from '../../src/columns/store-of.js';
import { Pipeline } from '../../src/query/pipeline.js';
import { fromStep } from '../../src/query/steps/source.js';
import { table } from '../../src/table/table.js';

/** A longer query is there for its length, which this recursion could not take. */
const MAX_STEPS = 200;

function hasOnlyOrdinaryFields(object): boolean {
  const isOrdinary = (name) => {
    const { enumerable, writable } = Object.getOwnPropertyDescriptor(object, name);
    return typeof name === 'string' && writable && (enumerable || Array.isArray(object));
  };
  return !types.isProxy(object) && Reflect.ownKeys(object).every(isOrdinary);
}

const isPlainRow = (row) =>
  typeof row === 'object' &&
  row !== null &&
  Object.getPrototypeOf(row) === Object.prototype &&
  hasOnlyOrdinaryFields(row);

/** The options for an index on each column that can have one. */
export const ALL_INDEXES = {};

/** A table of these rows, if it gives the same ones and making it runs none of their code. */
export function tableIfHeld(rows, options?) {
  const canBeHeld = Array.isArray(rows) && hasOnlyOrdinaryFields(rows) && Array.from(rows).every(isPlainRow);
  if (!canBeHeld) return undefined;
  if (options !== ALL_INDEXES) return table(rows, undefined, options);
  const typed = storeOf(table(rows)).columns.filter(({ kind }) => kind !== 'kept');
  return table(rows, undefined, { indexes: typed.map(({ name }) => name) });
}

export function onTables(query, options?) {
  const moved = new Map();
  const move = (step) => {
    if (step === undefined) return step;
    if (!moved.has(step)) {
      const held = nodeOf(step).kind === 'array' && tableIfHeld(step.values[0], options);
      const inputs = { input: move(step.input), otherInputs: step.otherInputs.map(move) };
      moved.set(step, held ? fromStep(held, 'from') : { ...step, ...inputs });
    }
    return moved.get(step);
  };
  return query.root.size > MAX_STEPS ? query : new Pipeline(move(query.root), query.settings);
}
