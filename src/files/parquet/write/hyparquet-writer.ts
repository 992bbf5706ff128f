// Loaded by the first call that writes Parquet. Like the reader's, it imports nothing of Quern's.
export { ByteWriter } from 'hyparquet-writer/src/bytewriter.js';
export { ParquetWriter } from 'hyparquet-writer/src/parquet-writer.js';
