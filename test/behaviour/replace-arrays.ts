import { types } from 'node:util';
import { nodeOf } from '../../src/backends/step.js';
import { Pipeline } from '../../src/query/pipeline.js';
import { fromStep } from '../../src/query/steps/source.js';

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

/** Whether copies of these rows would be as good, and making them runs none of their code. */
export function arePlainRows(rows): boolean {
  return Array.isArray(rows) && hasOnlyOrdinaryFields(rows) && Array.from(rows).every(isPlainRow);
}

/** The query with another source in place of each array for which `replace` gives one. */
export function withArraysReplaced(query, replace: (rows: unknown[]) => unknown) {
  const moved = new Map();
  const move = (step) => {
    if (step === undefined) return step;
    if (!moved.has(step)) {
      const other = nodeOf(step).kind === 'array' && replace(step.values[0]);
      const inputs = { input: move(step.input), otherInputs: step.otherInputs.map(move) };
      moved.set(step, other ? (other.root ?? fromStep(other, 'from')) : { ...step, ...inputs });
    }
    return moved.get(step);
  };
  return query.root.size > MAX_STEPS ? query : new Pipeline(move(query.root), query.settings);
}
