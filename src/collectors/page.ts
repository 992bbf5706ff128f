import type { Tally } from '../../planner/plan/collector-spec.js';
import type { Accumulator } from './accumulator.js';

interface PageState {
  /** The first rows, up to the page's end. A part of the input cannot know how many came before it. */
  readonly rows: unknown[];
  total: number;
}

/** The rows from `start` up to `end`, and the number of all. */
export function page(start: number, end: number): Accumulator<PageState> {
  return {
    create: () => ({ rows: [], total: 0 }),
    add(state, row) {
      if (state.total++ < end) state.rows.push(row);
      return state;
    },
    finish: ({ rows, total }) => ({ rows: rows.slice(start), total }),
    merge(state, later: PageState) {
      for (const row of later.rows.slice(0, end - state.rows.length)) state.rows.push(row);
      state.total += later.total;
      return state;
    },
  };
}

/** A page whose rows have been chosen, and whose total has been counted, by earlier steps. */
export function countedPage(tally: Tally): Accumulator<unknown[]> {
  return {
    create: () => [],
    add(rows, row) {
      rows.push(row);
      return rows;
    },
    finish: (rows) => ({ rows, total: tally.rows }),
  };
}
