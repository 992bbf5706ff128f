// The public types reach this file, so it names none of Node's own, which a user's project may lack.

/** Small enough that a chunk's rows die young. */
export const DEFAULT_CHUNK_BYTES = 64 * 1024;

/** How to read a file as text. It is plain data, so it can be posted to a worker. */
export interface FileSettings {
  readonly file: string;
  /** A canonical name, or `undefined` to go by the file's first bytes. */
  readonly encoding: string | undefined;
  readonly maxLineLength: number;
  readonly chunkBytes: number;
  /** Set where a run opens the path many times. It must then lead to the same file each time. */
  readonly inode?: number | undefined;
}

/**
 * How far a reader has come. For a compressed file, both count compressed bytes.
 * @example const percent = ({ bytesRead, totalBytes }: FileProgress) => (100 * bytesRead) / (totalBytes ?? Infinity);
 */
export interface FileProgress {
  readonly bytesRead: number;
  /** The file's size, or `undefined` for a pipe. */
  readonly totalBytes: number | undefined;
}

/** What belongs to one run of a reader. */
export interface ReadRun {
  readonly signal?: AbortSignal | undefined;
  readonly onProgress?: ((progress: FileProgress) => void) | undefined;
}
