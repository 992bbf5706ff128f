// The facts of the operations that facts.ts leaves to their kinds in the catalog.
import { field } from '../expr/expr.js';
import { ABSENT } from '../expr/origin.js';
import { usageOfFields } from '../expr/usage.js';
import { copying, FACTS, type FactFinder } from './facts.js';

/** The field of a rollup's row that counts the keys which are set. */
export const LEVEL = 'level';

// Both `unpivot` and `lift` read the fields that they set, since they refuse to replace a value.

export const unpivotFacts: FactFinder<'unpivot'> = ({ names, name, value }) => {
  const touched = new Set([...names, name, value]);
  const facts = copying(
    usageOfFields(touched),
    (wanted) => (touched.has(wanted) ? undefined : wanted),
    (wanted) => (wanted === name || wanted === value ? undefined : ABSENT),
  );
  return { ...facts, rowByRow: true };
};

export const liftFacts: FactFinder<'lift'> = ({ from, names }) => {
  const touched = new Set([from, ...names]);
  const facts = copying(
    usageOfFields(touched),
    (wanted) => (touched.has(wanted) ? undefined : wanted),
    (wanted) => (names.includes(wanted) ? field(from, wanted) : ABSENT),
  );
  return { ...facts, keepsCount: true, rowByRow: true };
};

export const asOfJoinFacts: FactFinder<'asOfJoin'> = (node) => FACTS.join({ ...node, op: 'join' });

export const rollupFacts: FactFinder<'rollup'> = (node) => FACTS.aggregate({ ...node, op: 'aggregate' });
