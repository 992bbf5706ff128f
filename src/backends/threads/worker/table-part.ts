import type { Column } from '../../../columns/column.js';
import { attachStore } from '../../../columns/store-of.js';
import type { InputPart, TableOutline } from '../transfer/messages.js';
import { restoreBareObjects } from '../transfer/prepare.js';

/** A part of a table, as a table of its own for the ordinary backends. */
export function tableOfPart(part: InputPart & { kind: 'table' }, { texts, fields }: TableOutline): object {
  restoreBareObjects(part);
  const { length, layoutCodes: codes } = part;
  const columns = part.columns.map((column, place) => {
    const dictionary = texts[place];
    return (dictionary === undefined ? column : { ...column, dictionary }) as Column;
  });
  const table = { length };
  attachStore(table, { length, columns, layouts: codes && fields && { codes, fields } });
  return table;
}
