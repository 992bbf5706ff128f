import { ensure } from './faults.js';
import { type Hyparquet, viewOf } from './open-file.js';

const CUT_SHORT = 'a page is cut short';
/** A writer may fill its last run up to a multiple of eight. */
const MAX_PADDING = 7;

/**
 * Fills `output` from runs that are repeated or bit-packed, as levels and a dictionary's keys are. hyparquet's decoder
 * trusts the length of a run, so that one damaged byte could fill the memory.
 */
export function readRuns<Output extends Uint8Array | Uint32Array>(
  bytes: Uint8Array,
  width: number,
  output: Output,
  { readVarInt }: Hyparquet,
): Output {
  ensure(width <= output.BYTES_PER_ELEMENT * 8, 'a page has an impossible width');
  if (width === 0) return output;
  const reader = { view: viewOf(bytes), offset: 0 };
  for (let filled = 0; filled < output.length; ) {
    const header = readVarInt(reader) >>> 0;
    const left = output.length - filled;
    const isPacked = header % 2 === 1;
    const length = (header >>> 1) * (isPacked ? 8 : 1);
    const used = Math.min(length, left);
    const start = reader.offset;
    ensure(start + Math.ceil(((isPacked ? used : 1) * width) / 8) <= bytes.length, CUT_SHORT);
    if (isPacked) {
      for (let nth = 0; nth < used; nth++) output[filled + nth] = bitsAt(bytes, start, nth * width, width);
    } else {
      ensure(length <= left + MAX_PADDING, 'a page has more values than it says');
      output.fill(bitsAt(bytes, start, 0, width), filled, filled + used);
    }
    reader.offset += Math.ceil(((isPacked ? length : 1) * width) / 8);
    filled += used;
  }
  return output;
}

function bitsAt(bytes: Uint8Array, start: number, firstBit: number, width: number): number {
  let at = start + Math.floor(firstBit / 8);
  const skipped = firstBit % 8;
  let value = (bytes[at] as number) >>> skipped;
  for (let taken = 8 - skipped; taken < width; taken += 8) value |= (bytes[++at] as number) << taken;
  return (value & (-1 >>> (32 - width))) >>> 0;
}
