import type { createCalendar } from './calendar.js';
import type { createSearch } from './search.js';
import type { createTest } from './test.js';

/** The meanings of the heavier expressions. Whatever builds one provides it, so other bundles do without. */
export const provided = {} as {
  createTest: typeof createTest;
  createSearch: typeof createSearch;
  createCalendar: typeof createCalendar;
};
