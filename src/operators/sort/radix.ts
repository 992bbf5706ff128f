/** An unsigned integer of at most 32 bits for each row, by which rows sort in ascending order. */
export interface Word {
  /** Signed only because engines handle that type faster. */
  readonly codes: Int32Array;
  /** How many of the low bits are in use. */
  readonly bits: number;
}

/** More buckets than this stop fitting the processor's nearest cache. */
const MAX_DIGIT_BITS = 12;

/** The indexes of the rows in the stable order of their words, of which the first counts most. */
export function radixSort(words: readonly Word[], size: number): Int32Array {
  const widestDigit = Math.min(MAX_DIGIT_BITS, bitsFor(size));
  // One allocation, since each costs as much as sorting dozens of rows.
  const memory = new Int32Array(2 * size + (1 << widestDigit));
  let order = memory.subarray(0, size);
  let spare = memory.subarray(size, 2 * size);
  const buckets = memory.subarray(2 * size);
  for (let index = 0; index < size; index++) order[index] = index;

  for (const { codes, bits } of words.toReversed()) {
    const digitBits = Math.ceil(bits / Math.ceil(bits / widestDigit));
    const mask = (1 << digitBits) - 1;
    for (let shift = 0; shift < bits; shift += digitBits) {
      if (!findBucketStarts(codes, shift, mask, buckets)) continue;
      distribute(order, spare, codes, shift, mask, buckets);
      [order, spare] = [spare, order];
    }
  }
  return order;
}

/** How many bits an unsigned 32-bit integer needs. */
export function bitsFor(greatest: number): number {
  return 32 - Math.clz32(greatest);
}

/** Fills `buckets` with the position at which each digit's rows start. False if all rows have the same digit. */
function findBucketStarts(codes: Int32Array, shift: number, mask: number, buckets: Int32Array): boolean {
  buckets.fill(0, 0, mask + 1);
  for (let row = 0; row < codes.length; row++) {
    (buckets[((codes[row] as number) >>> shift) & mask] as number)++;
  }
  for (let digit = 0, start = 0; digit <= mask; digit++) {
    const count = buckets[digit] as number;
    if (count === codes.length) return false;
    buckets[digit] = start;
    start += count;
  }
  return true;
}

function distribute(
  from: Int32Array,
  to: Int32Array,
  codes: Int32Array,
  shift: number,
  mask: number,
  buckets: Int32Array,
): void {
  for (let position = 0; position < from.length; position++) {
    const row = from[position] as number;
    to[(buckets[((codes[row] as number) >>> shift) & mask] as number)++] = row;
  }
}
