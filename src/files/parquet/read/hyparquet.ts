// Loaded by the first run that reads Parquet. It imports nothing of Quern's, or a bundler would keep all of that too.
//
// These are hyparquet's parts, and not its reader of rows, which holds a whole row group as objects, rounds decimals
// and times, and gives a map as an object. They may change in any release, so package.json names an exact version.
export { parquetHeader } from 'hyparquet/src/column.js';
export { parseFloat16 } from 'hyparquet/src/convert.js';
export { readDataPage } from 'hyparquet/src/datapage.js';
export { parquetMetadata, parquetSchema } from 'hyparquet/src/metadata.js';
export { readPlain } from 'hyparquet/src/plain.js';
export { snappyUncompress } from 'hyparquet/src/snappy.js';
export { deserializeTCompactProtocol, readVarInt } from 'hyparquet/src/thrift.js';
