import { type Cell, type CollectorEmitter, cellAt } from './collector-code.js';
import { calledOnRow } from './collectors.js';

/** For a worker, whose result is a state for `merge`. The commonest collectors stay inline, and their cells become that. */
export const partialCode: CollectorEmitter<'partial'> = (spec, writing) => {
  const { downstream } = spec;
  const { code, inner } = writing;
  // The state of these is their result.
  if (['count', 'min', 'max'].includes(downstream.name)) return inner(downstream);
  if (downstream.name !== 'sum' && downstream.name !== 'average') return calledOnRow(spec, writing);

  const total = inner(downstream);
  const [sum, decimals, count] = total.cells as [Cell, Cell, Cell?];
  return {
    ...total,
    finish(at) {
      // Only an average has a use for the count.
      const counted = count === undefined ? '0' : cellAt(code, at, count.name);
      const fields = `count: ${counted}, sum: ${cellAt(code, at, sum.name)}, decimals: ${cellAt(code, at, decimals.name)}`;
      return code.value('partial', `{ ${fields} }`);
    },
  };
};
