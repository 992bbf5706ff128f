import type { PageHeader } from 'hyparquet';
import { joinBytes } from '../../input/bytes.js';
import { checksumOf } from './checksum.js';
import { Damage, ensure } from './faults.js';
import { type Chunk, type ParquetFile, viewOf } from './open-file.js';

/** Small pages are fetched together. */
const MIN_READ_BYTES = 64 * 1024;

/** The pages of a chunk, still compressed. It fetches them as they are asked for, since a row group may be huge. */
export class StoredPages {
  private held: Uint8Array = new Uint8Array();
  private position: number;

  constructor(
    private readonly file: ParquetFile,
    private readonly chunk: Chunk,
  ) {
    this.position = chunk.start;
  }

  async next(): Promise<{ header: PageHeader; bytes: Uint8Array }> {
    const header = await this.readHeader();
    const size = header.compressed_page_size;
    ensure(size >= 0 && header.uncompressed_page_size >= 0, 'a page has the wrong size');
    ensure(size <= this.held.length + this.chunk.end - this.position, 'a page is cut short');
    if (size > this.held.length) await this.fetch(size - this.held.length);
    const bytes = this.take(size);
    ensure(header.crc === undefined || header.crc === checksumOf(bytes), 'a page does not match its checksum');
    return { header, bytes };
  }

  /** Only reading a header tells how long it is. */
  private async readHeader(): Promise<PageHeader> {
    if (this.held.length === 0) await this.fetch(0);
    while (true) {
      try {
        const reader = { view: viewOf(this.held), offset: 0 };
        const header = this.file.library.parquetHeader(reader);
        this.take(reader.offset);
        return header;
      } catch (cause) {
        if (this.position === this.chunk.end) throw new Damage('the header of a page cannot be decoded', { cause });
      }
      await this.fetch(this.held.length);
    }
  }

  private take(size: number): Uint8Array {
    const taken = this.held.subarray(0, size);
    // An empty view would keep its whole buffer.
    this.held = size === this.held.length ? new Uint8Array() : this.held.subarray(size);
    return taken;
  }

  private async fetch(size: number): Promise<void> {
    const end = Math.min(this.position + Math.max(size, MIN_READ_BYTES), this.chunk.end);
    const bytes = await this.file.ranges.read(this.position, end);
    ensure(bytes.length === end - this.position, 'it became shorter while it was read');
    this.position = end;
    this.held = this.held.length === 0 ? bytes : joinBytes([this.held, bytes]);
  }
}
