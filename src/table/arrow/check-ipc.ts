// flechette trusts its input. It takes a cut stream for a shorter one, reads past a buffer into its neighbour, and sets
// out to build whatever length a damaged header gives. So the headers are checked before it sees them.
import { Type } from '@uwdata/flechette';
import { ensure } from './damage.js';
import { FlatTable } from './flat-table.js';

/** What the headers say of the data. */
export interface Contents {
  rows: number;
  isBigEndian: boolean;
  /** Arrow's number for the compression, if there is any. */
  codec: number | undefined;
}

// The slots of the objects in Arrow's Message.fbs, Schema.fbs and File.fbs.
const MESSAGE = { headerType: 1, header: 2, bodyLength: 3, metadata: 4 };
const SCHEMA = { endianness: 0, fields: 1, metadata: 2 };
const FIELD = { name: 0, typeId: 2, type: 3, children: 5, metadata: 6 };
const BATCH = { length: 0, nodes: 1, buffers: 2, compression: 3, variadicCounts: 4 };
const FOOTER = { schema: 1, dictionaries: 2, batches: 3, metadata: 4 };
const UNION_TYPE_IDS = 1;
const DICTIONARY_DATA = 1;
const COMPRESSION_CODEC = 0;

const HEADER_TYPES = { schema: 1, dictionary: 2, batch: 3 };
const MAGIC = 'ARROW1';
const FILE_HEAD_BYTES = 8;
const CONTINUATION = -1;
const CUT = 'it ends too soon';

export function checkIpc(bytes: Uint8Array): Contents {
  const contents: Contents = { rows: 0, isBigEndian: false, codec: undefined };
  if (hasMagicAt(bytes, 0)) checkFile(bytes, contents);
  else checkStream(bytes, contents);
  return contents;
}

function hasMagicAt(bytes: Uint8Array, position: number): boolean {
  return String.fromCharCode(...bytes.subarray(position, position + MAGIC.length)) === MAGIC;
}

function int32At(bytes: Uint8Array, position: number): number {
  ensure(position >= 0 && position + 4 <= bytes.length, CUT);
  return new DataView(bytes.buffer, bytes.byteOffset).getInt32(position, true);
}

function checkStream(bytes: Uint8Array, contents: Contents): void {
  let message = checkMessage(bytes, 0, contents);
  ensure(message.type === HEADER_TYPES.schema, 'it does not start with a schema');
  while (message.type !== undefined) {
    ensure(message.end < bytes.length, `${CUT}, without the mark that ends a stream`);
    message = checkMessage(bytes, message.end, contents);
    ensure(message.type !== HEADER_TYPES.schema, 'it has a second schema');
  }
  const isPadding = bytes.subarray(message.end).every((byte) => byte === 0);
  ensure(isPadding, 'more follows the end of the stream');
}

function checkFile(bytes: Uint8Array, contents: Contents): void {
  const footerEnd = bytes.length - MAGIC.length - 4;
  ensure(footerEnd > 0 && hasMagicAt(bytes, footerEnd + 4), CUT);
  const footerStart = footerEnd - int32At(bytes, footerEnd);
  ensure(footerStart > 0 && footerStart < footerEnd, 'its footer has an impossible length');
  const footer = FlatTable.root(bytes.subarray(footerStart, footerEnd));
  checkSchema(footer.table(FOOTER.schema), contents);
  footer.tables(FOOTER.metadata);

  let lastEnd: number | undefined;
  const checkBlocks = (slot: number, type: number): void => {
    for (const block of footer.items(slot, 24)) {
      const message = checkMessage(bytes, footer.int64At(block), contents);
      ensure(message.type === type, 'its footer points to no batch');
      lastEnd = Math.max(lastEnd ?? 0, message.end);
    }
  };
  checkBlocks(FOOTER.dictionaries, HEADER_TYPES.dictionary);
  checkBlocks(FOOTER.batches, HEADER_TYPES.batch);

  // A damaged count in the footer would pass for a shorter file, were it not for the batches that are left over.
  let rest = lastEnd ?? FILE_HEAD_BYTES;
  while (rest + 8 <= footerStart) {
    const word = int32At(bytes, rest);
    if (word !== 0 && word !== CONTINUATION) break;
    const { type, end } = checkMessage(bytes, rest, { ...contents });
    ensure(type !== HEADER_TYPES.batch, 'its footer leaves out a batch');
    rest = end;
  }
}

/** The mark that ends a stream has no type. */
function checkMessage(bytes: Uint8Array, start: number, contents: Contents): { type?: number; end: number } {
  const headerStart = start + (int32At(bytes, start) === CONTINUATION ? 8 : 4);
  const bodyStart = headerStart + (int32At(bytes, headerStart - 4) >>> 0);
  if (bodyStart === headerStart) return { end: headerStart };
  ensure(bodyStart <= bytes.length, CUT);

  const message = FlatTable.root(bytes.subarray(headerStart, bodyStart));
  const type = message.uint8(MESSAGE.headerType);
  const header = message.table(MESSAGE.header);
  const bodyLength = message.int64(MESSAGE.bodyLength);
  ensure(bodyLength >= 0 && bodyStart + bodyLength <= bytes.length, CUT);
  message.tables(MESSAGE.metadata);

  if (type === HEADER_TYPES.schema) checkSchema(header, contents);
  else if (type === HEADER_TYPES.dictionary) checkBatch(header?.table(DICTIONARY_DATA), bodyLength, contents);
  else contents.rows += checkBatch(type === HEADER_TYPES.batch ? header : undefined, bodyLength, contents);
  return { type, end: bodyStart + bodyLength };
}

function checkSchema(schema: FlatTable | undefined, contents: Contents): void {
  ensure(schema !== undefined, 'it has no schema');
  contents.isBigEndian = schema.uint8(SCHEMA.endianness) !== 0;
  schema.tables(SCHEMA.metadata);
  const fields = schema.tables(SCHEMA.fields);
  for (const field of fields) {
    field.vector(FIELD.name, 1);
    field.tables(FIELD.metadata);
    if (field.uint8(FIELD.typeId) === Type.Union) field.table(FIELD.type)?.vector(UNION_TYPE_IDS, 4);
    for (const child of field.tables(FIELD.children)) fields.push(child);
  }
}

/** Gives the number of rows. */
function checkBatch(batch: FlatTable | undefined, bodyLength: number, contents: Contents): number {
  ensure(batch !== undefined, 'a message holds no batch of rows');
  for (const item of batch.items(BATCH.buffers, 16)) {
    const [offset, length] = [batch.int64At(item), batch.int64At(item + 8)];
    ensure(offset >= 0 && length >= 0 && offset + length <= bodyLength, 'a buffer lies outside its batch');
  }
  const bufferCount = batch.vector(BATCH.buffers, 16).count;
  for (const item of batch.items(BATCH.variadicCounts, 8)) {
    ensure(batch.int64At(item) <= bufferCount, 'a column has more buffers than its batch');
  }
  contents.codec ??= batch.table(BATCH.compression)?.uint8(COMPRESSION_CODEC);
  const rows = batch.int64(BATCH.length);
  // The length is written twice, and a dictionary's is used before any buffer is looked at.
  const nodes = batch.vector(BATCH.nodes, 16);
  const agrees = nodes.count === 0 || batch.int64At(nodes.start) === rows;
  ensure(agrees && rows >= 0 && rows < 2 ** 32, 'a batch has an impossible length');
  return rows;
}
