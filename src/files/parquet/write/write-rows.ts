import type { CompressionCodec } from 'hyparquet';
import { QuernError } from '../../../errors.js';
import type { AsyncQuery } from '../../../query/types/query.js';
import type { DeclaredColumn } from '../../../values/columns.js';
import { RowBuffer } from './row-buffer.js';
import { finalSchema } from './schema.js';

export interface Compression {
  readonly codec: CompressionCodec;
  /** The writer has snappy itself. */
  readonly compress?: (bytes: Uint8Array) => Uint8Array;
}

/** Writes a query's rows as Parquet, a row group at a time, and gives their number. */
export async function writeRows(
  query: AsyncQuery<unknown>,
  declared: readonly DeclaredColumn[] | undefined,
  { codec, compress }: Compression,
  append: (bytes: Uint8Array) => Promise<void>,
): Promise<number> {
  const { ByteWriter, ParquetWriter } = await import('./hyparquet-writer.js');
  const buffer = new RowBuffer(declared);
  const output = new ByteWriter();
  const compressors = compress && { [codec]: compress };
  const writer = new ParquetWriter({ writer: output, schema: buffer.schema(), codec, compressors });

  const send = async (): Promise<void> => {
    await append(output.getBytes());
    output.index = 0;
  };
  const writeGroup = async (): Promise<void> => {
    const rowGroupSize = buffer.held;
    const columnData = buffer.take();
    if (columnData.length === 0) {
      throw new QuernError('BAD_ROW', 'writeParquet: the rows have no fields, so they would be lost. Give them one.');
    }
    writer.schema = buffer.schema();
    await writer.write({ columnData, rowGroupSize });
    await send();
  };

  // It returns a promise only when it writes, so the other rows do not wait.
  const add = (row: unknown): Promise<void> | undefined => (buffer.add(row) ? writeGroup() : undefined);
  await query.forEach(add);
  if (buffer.held > 0) await writeGroup();

  // A leaf that had only nulls at first has learnt its type since.
  const types = writer.schema.flatMap(({ type }) => type ?? []);
  for (const { columns } of writer.row_groups) {
    for (const [index, { meta_data: chunk }] of columns.entries()) if (chunk) chunk.type = types[index] ?? chunk.type;
  }
  writer.schema = finalSchema(writer.schema);
  await writer.finish();
  await send();
  return buffer.count;
}
