// Checked access to the buffers of a chunk.
import type { Chunk } from './chunks.js';
import { ensure } from './damage.js';

const SHORT = 'a buffer is too short';

interface ViewType<View> {
  readonly BYTES_PER_ELEMENT: number;
  new (buffer: ArrayBufferLike, byteOffset: number, length: number): View;
}

/** The first `count` values, seen as this type of array. */
export function valuesAs<View>({ values }: Chunk, type: ViewType<View>, count: number): View {
  if (count === 0) return new type(new ArrayBuffer(0), 0, 0);
  ensure(values !== undefined && values.byteLength >= count * type.BYTES_PER_ELEMENT, SHORT);
  return new type(values.buffer, values.byteOffset, count);
}

/** The values, in the type of array that the library chose. */
export function ownValues({ values, length }: Chunk): ArrayBufferView & ArrayLike<number | bigint> {
  ensure(values !== undefined && values.length >= length, SHORT);
  return (values as unknown as Uint8Array).subarray(0, length);
}

export function bitReader(bitmap: Uint8Array | undefined, { firstBit, length }: Chunk): (position: number) => boolean {
  ensure(bitmap !== undefined && bitmap.length * 8 >= firstBit + length, SHORT);
  return (position) => {
    const bit = firstBit + position;
    return (((bitmap[bit >>> 3] as number) >> (bit & 7)) & 1) === 1;
  };
}

/** Tells the rows that are not null. There is none for a chunk without nulls. */
export function validityOf(chunk: Chunk): ((position: number) => boolean) | undefined {
  return chunk.nullCount === 0 ? undefined : bitReader(chunk.validity, chunk);
}

/** Reads where each value of variable size starts and ends, among `total` bytes or items. */
export function rangeReader<Value>(
  { offsets, sizes, length }: Chunk,
  total: number,
  read: (start: number, end: number) => Value,
): (position: number) => Value {
  ensure(offsets !== undefined && offsets.length >= (sizes === undefined ? length + 1 : length), SHORT);
  return (position) => {
    const start = Number(offsets[position]);
    const end = sizes === undefined ? Number(offsets[position + 1]) : start + Number(sizes[position]);
    ensure(start >= 0 && start <= end && end <= total, 'a value lies outside its buffer');
    return read(start, end);
  };
}

/** A view has 16 bytes: the length, and then up to 12 bytes of the value or where to find it. */
const VIEW_BYTES = 16;
const MAX_INLINE_BYTES = 12;

export function viewReader(chunk: Chunk): (position: number) => Uint8Array {
  const bytes = valuesAs<Uint8Array>(chunk, Uint8Array, chunk.length * VIEW_BYTES);
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  return (position) => {
    const start = position * VIEW_BYTES;
    const length = view.getUint32(start, true);
    if (length <= MAX_INLINE_BYTES) return bytes.subarray(start + 4, start + 4 + length);
    const buffer = chunk.data?.[view.getUint32(start + 8, true)];
    const offset = view.getUint32(start + 12, true);
    ensure(buffer !== undefined && offset + length <= buffer.length, 'a value lies outside its buffer');
    return buffer.subarray(offset, offset + length);
  };
}
