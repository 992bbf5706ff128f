import type { Table } from '../../protocol.js';
import { counted, element } from '../dom.js';

/** Draws a result's first rows. */
export function drawRows({ columns, rows }: Table): HTMLElement {
  if (rows.length === 0) return element('p', 'empty', 'The query gives no rows.');

  const isNumeric = columns.map((_, column) => rows.some((cells) => cells[column]?.kind === 'number'));
  const isTextual = columns.map((_, column) => rows.some((cells) => cells[column]?.kind === 'text'));
  const alignment = (column: number): string => (isNumeric[column] && !isTextual[column] ? 'right' : 'left');

  const headings = columns.map((name, column) => element('th', alignment(column), name));
  const lines = rows.map((cells) => {
    const drawn = cells.map((cell, column) => {
      const made = element('td', `${alignment(column)} ${cell?.kind ?? ''}`, cell?.text);
      if (cell?.exact !== undefined) made.title = cell.exact;
      return made;
    });
    return element('tr', '', ...drawn);
  });
  return element('table', '', element('thead', '', element('tr', '', ...headings)), element('tbody', '', ...lines));
}

/** How many rows there are, and how many are shown. */
export function describeRows({ rows, total }: Table): string {
  const size = rows.length < total ? `the first ${rows.length} of ${counted(total, 'row')}` : counted(total, 'row');
  return rows.flat().some((cell) => cell?.exact !== undefined) ? `${size}; ≈ marks a rounded number` : size;
}
