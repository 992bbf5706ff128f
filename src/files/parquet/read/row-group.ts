import { type Read, readerOf } from './assemble.js';
import type { RowColumn } from './columns.js';
import { LeafCursor } from './cursor.js';
import { ensure, explained } from './faults.js';
import type { Chunk, ParquetFile, RowGroup } from './open-file.js';
import { Pages } from './pages.js';
import type { FileType } from './schema.js';

export type Row = Record<string, unknown>;

/** What a run makes of each row of a file. */
export interface RowLayout {
  /** A copy has each field as its own already, so assigning to one named `__proto__` is safe. */
  readonly template: Row;
  readonly columns: readonly (RowColumn & { readonly type: FileType })[];
}

interface Field {
  readonly name: string;
  readonly cursors: readonly LeafCursor[];
  readonly read: Read;
}

/** Few enough that a batch is freed by the cheap, minor garbage collections. */
const BATCH_ROWS = 512;

/** The rows of a group, in batches. Those ahead of a bad one are given before it is thrown. */
export async function* readGroup(
  file: ParquetFile,
  group: RowGroup,
  { template, columns }: RowLayout,
  rowsBefore: number,
): AsyncGenerator<Row[]> {
  const fields = columns.map((column) => fieldOf(file, group, column));
  let field: Field | undefined;
  let rows: Row[] = [];
  let done = 0;
  try {
    while (done < group.rowCount) {
      let end = Math.min(done + BATCH_ROWS, group.rowCount);
      for (field of fields) {
        for (const cursor of field.cursors) {
          if (cursor.loadedRows <= done) await cursor.loadPast(done);
          end = Math.min(end, cursor.loadedRows);
        }
      }
      for (; done < end; done++) {
        const row = { ...template };
        for (field of fields) row[field.name] = field.read();
        rows.push(row);
      }
      const batch = rows;
      rows = [];
      yield batch;
    }
    for (field of fields) for (const { isAtEnd } of field.cursors) ensure(isAtEnd, 'a column has too many rows');
  } catch (error) {
    if (rows.length > 0) yield rows;
    throw explained(error, { file: file.input.name, column: field?.name }, rowsBefore + done + 1);
  }
}

function fieldOf(file: ParquetFile, group: RowGroup, column: RowLayout['columns'][number]): Field {
  const { name, type, check } = column;
  const cursors = new Map(
    type.leaves.map((leaf) => {
      const pages = new Pages(file, group.chunks[leaf.index] as Chunk, leaf, column.converterOf(leaf));
      return [leaf, new LeafCursor(leaf, pages)];
    }),
  );
  const read = readerOf(type, (leaf) => cursors.get(leaf) as LeafCursor);
  return { name, cursors: [...cursors.values()], read: check ? () => check(read()) : read };
}
