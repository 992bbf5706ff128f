// Every group of methods, and nothing else: a query gets all that is exported here.
export { asOf } from './as-of.js';
export { concurrency } from './concurrency.js';
export { conditions } from './conditions.js';
export { dataTable } from './data-table.js';
export { fields } from './fields.js';
export { firstLook } from './first-look.js';
export { groups } from './groups.js';
export { inspection } from './inspection.js';
export { joins } from './joins.js';
export { reshaping } from './reshaping.js';
export { sampling } from './sampling.js';
export { sequences } from './sequences.js';
export { sets } from './sets.js';
export { sharing } from './sharing.js';
export { summaries } from './summaries.js';
export { windows } from './windows.js';
