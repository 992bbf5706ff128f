export { type Table, type TableOptions, table } from './table.js';
