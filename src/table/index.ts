export { fromArrow, toArrow } from './arrow/index.js';
export { type Table, type TableOptions, table } from './table.js';
