import { ensure } from './damage.js';

const OUTSIDE = 'a header points outside itself';

/** One header's bytes. Offsets may lead to one object many times, so the visits are counted. */
interface Header {
  readonly view: DataView;
  visitsLeft: number;
}

/** An object of the FlatBuffers in which Arrow writes its headers. Every read is checked against the header's end. */
export class FlatTable {
  static root(bytes: Uint8Array): FlatTable {
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    ensure(bytes.length >= 4, OUTSIDE);
    return new FlatTable({ view, visitsLeft: bytes.length }, view.getUint32(0, true));
  }

  private readonly slots: number;

  private constructor(
    private readonly header: Header,
    private readonly position: number,
  ) {
    ensure(header.visitsLeft-- > 0, 'a header repeats itself');
    this.slots = position - this.int32At(position);
  }

  int32At(position: number): number {
    return this.header.view.getInt32(this.within(position, 4), true);
  }

  int64At(position: number): number {
    return Number(this.header.view.getBigInt64(this.within(position, 8), true));
  }

  uint8(slot: number): number {
    const position = this.positionOf(slot);
    return position === undefined ? 0 : this.header.view.getUint8(this.within(position, 1));
  }

  int64(slot: number): number {
    const position = this.positionOf(slot);
    return position === undefined ? 0 : this.int64At(position);
  }

  table(slot: number): FlatTable | undefined {
    const position = this.positionOf(slot);
    return position === undefined ? undefined : new FlatTable(this.header, this.follow(position));
  }

  tables(slot: number): FlatTable[] {
    return this.items(slot, 4).map((position) => new FlatTable(this.header, this.follow(position)));
  }

  /** The position of each item of a vector. */
  items(slot: number, itemSize: number): number[] {
    const { start, count } = this.vector(slot, itemSize);
    return Array.from({ length: count }, (_, nth) => start + nth * itemSize);
  }

  vector(slot: number, itemSize: number): { start: number; count: number } {
    const position = this.positionOf(slot);
    if (position === undefined) return { start: 0, count: 0 };
    const head = this.follow(position);
    const count = this.int32At(head) >>> 0;
    return { start: this.within(head + 4, count * itemSize), count };
  }

  private positionOf(slot: number): number | undefined {
    const entry = 4 + 2 * slot;
    if (entry >= this.int16At(this.slots)) return undefined;
    const offset = this.int16At(this.slots + entry);
    return offset === 0 ? undefined : this.position + offset;
  }

  private int16At(position: number): number {
    return this.header.view.getInt16(this.within(position, 2), true);
  }

  private follow(position: number): number {
    return position + (this.int32At(position) >>> 0);
  }

  private within(position: number, size: number): number {
    ensure(position >= 0 && position + size <= this.header.view.byteLength, OUTSIDE);
    return position;
  }
}
