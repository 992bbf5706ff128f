// Files that neither DuckDB nor writeParquet would write.
import { ByteWriter, ParquetWriter } from 'hyparquet-writer';

/** `change` may alter the writer's record of the file before the footer is made from it. */
export function crafted(
  elements,
  columnData,
  { change = (_writer) => {}, rowGroupSize = 1000, pageSize = 1e6, ...options } = {},
) {
  const output = new ByteWriter();
  const schema = [{ name: 'root', num_children: columnData.length }, ...elements];
  const writer = new ParquetWriter({ writer: output, schema, ...options });
  writer.write({ columnData, rowGroupSize, pageSize });
  change(writer);
  writer.finish();
  return output.getBytes();
}

export const chunksOf = (writer) => writer.row_groups.flatMap(({ columns }) => columns.map((chunk) => chunk.meta_data));

export const TEXT = { name: 'v', type: 'BYTE_ARRAY', converted_type: 'UTF8', repetition_type: 'OPTIONAL' };
export const DOUBLE = { name: 'v', type: 'DOUBLE', repetition_type: 'OPTIONAL' };
